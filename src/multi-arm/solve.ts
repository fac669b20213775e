// The bounds and size of a multi-arm design: the size that gives the power, or the power that a stated size gives.

import type { MultiArmSpec } from '../../schemas/multi-arm/design.ts';
import { withDrift } from '../design/bounds/alternative.ts';
import { boundPlanner } from '../design/bounds/planner.ts';
import { checkStatedSize, givenSize } from '../design/planning/sizing.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { Refusal } from '../refusal.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { familywiseControl, refinedRoot } from './familywise-bounds.ts';
import { ROUGH, type SharedControl } from './lattice.ts';
import { HIGHEST_POWER } from './normalise.ts';
import type { Drifts } from './outcomes.ts';
import { powerOf } from './power.ts';
import { LARGEST_DRIFT, type Sizing, subjectsPerComparison, unreachablePower } from './sizes.ts';

export interface SolvedMultiArm {
  boundary: Boundary;
  drifts: Drifts;
  power: number;
  /** Of one comparison, in the endpoint's unit. */
  fixedSize: number;
  maxSize: number;
}

export interface MultiArmProblem {
  spec: MultiArmSpec;
  endpoint: Endpoint;
  control: SharedControl;
  sizing: Sizing;
}

type Evaluate = (
  control: SharedControl,
  drifts: Drifts,
) => Pick<SolvedMultiArm, 'boundary' | 'drifts' | 'power'>;

/** Bounds that do not depend on the drift are solved once for each accuracy. */
function evaluator({ spec, endpoint }: MultiArmProblem, sizeAt: (drift: number) => number): Evaluate {
  const planners = new Map<number, (drift: number) => Boundary>();
  const plan = (control: SharedControl): ((drift: number) => Boundary) => {
    const planner = boundPlanner(spec, familywiseControl(control));
    let boundary: Boundary | undefined;
    return (drift) => {
      if (planner.usesDrift || !boundary)
        boundary = planner.boundsAt(withDrift(drift, () => ({ endpoint, maxSize: sizeAt(drift) }))).boundary;
      return boundary;
    };
  };
  return (control, drifts) => {
    const boundsAt = planners.get(control.accuracy) ?? plan(control);
    planners.set(control.accuracy, boundsAt);
    const boundary = boundsAt(drifts.lead);
    return { boundary, drifts, power: powerOf(control, boundary, drifts, spec.powerFor) };
  };
}

function solveForPower(problem: MultiArmProblem): SolvedMultiArm {
  const { spec, control, sizing } = problem;
  const fixedSize = sizing.oneLookSize(spec.power);
  const fixed = sizing.driftsAt(fixedSize, 1);
  const sizeAt = (drift: number): number => fixedSize * (drift / fixed.lead) ** 2;
  const evaluate = evaluator(problem, sizeAt);
  let solved!: ReturnType<Evaluate>;
  const excess = (at: SharedControl, lead: number): number => {
    try {
      solved = evaluate(at, { lead, others: (lead * fixed.others) / fixed.lead });
    } catch (error) {
      // A binding shape rises with the drift, and at too high a one no constant gives α.
      if (error instanceof Refusal && error.faults[0].pointer === '/futility') return Infinity;
      throw error;
    }
    return upperQuantile(spec.power) - upperQuantile(solved.power);
  };
  const search = {
    sought: 'the drift',
    start: fixed.lead * 1.02,
    lower: 0,
    upper: LARGEST_DRIFT,
    failure: (): Refusal => unreachablePower(spec),
  };
  // Even the rough search must be able to see 1 − power.
  refinedRoot(control, excess, search, Math.max(ROUGH, 4 - Math.log(1 - spec.power)));
  return { ...solved, fixedSize, maxSize: sizeAt(solved.drifts.lead) };
}

function solveForSize(problem: MultiArmProblem, maxSize: number): SolvedMultiArm {
  const { spec, endpoint, control, sizing } = problem;
  const { tooSmall } = checkStatedSize(spec, endpoint, sizing.driftsAt(maxSize, 1).lead);
  const evaluate = evaluator(problem, () => maxSize);
  let solved: SolvedMultiArm | undefined;
  // The inflation factor depends on the power attained, and for some tests the drift depends a little on it.
  const mismatch = (logFactor: number): number => {
    const drifts = sizing.driftsAt(maxSize, Math.exp(logFactor));
    if (!solved || Math.abs(drifts.lead - solved.drifts.lead) > 1e-12) {
      const found = evaluate(control, drifts);
      if (found.power < 1.001 * spec.alpha) throw tooSmall();
      solved = { ...found, fixedSize: sizing.oneLookSize(Math.min(found.power, HIGHEST_POWER)), maxSize };
    }
    return logFactor - Math.log(maxSize / solved.fixedSize);
  };
  findRoot(mismatch, { sought: 'the inflation factor', start: 0, tolerance: 1e-6, residual: 1e-5 });
  return solved as SolvedMultiArm;
}

export function solveMultiArm(problem: MultiArmProblem): SolvedMultiArm {
  const { spec, endpoint } = problem;
  const given = givenSize(spec, endpoint);
  if (given === undefined) return solveForPower(problem);
  return solveForSize(
    problem,
    spec.maxSampleSize ? given / subjectsPerComparison(endpoint, spec.treatments) : given,
  );
}
