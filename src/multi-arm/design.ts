// From a normalised spec to a finished multi-arm design.

import type { Warning } from '../../schemas/common.ts';
import type { Sizes } from '../../schemas/design/design.ts';
import type { MultiArmPlan, MultiArmSpec } from '../../schemas/multi-arm/design.ts';
import { boundWarnings } from '../design/bounds/health.ts';
import { observedBounds } from '../design/monitoring/observed-bounds.ts';
import { spentByFormula } from '../design/planning/describe.ts';
import { checkUsable } from '../design/planning/design.ts';
import { requestWarnings } from '../design/planning/plausibility.ts';
import { atWholeNumbers, wholeSubjects } from '../design/planning/rounding.ts';
import { givenSize } from '../design/planning/sizing.ts';
import { wholeCounts } from '../design/planning/whole-arms.ts';
import { endpointOf } from '../endpoints/index.ts';
import { last, sum } from '../numerics/arrays.ts';
import { quoted } from '../refusal.ts';
import { driftOf } from '../sequential/distribution.ts';
import { approximationWarnings, describeLooks, expectedShares } from './describe.ts';
import { loadingOf } from './dunnett.ts';
import { familywiseBounds } from './familywise-bounds.ts';
import { HIGHEST_POWER } from './normalise.ts';
import { powerOf } from './power.ts';
import { ratesWarnings } from './rates/exact.ts';
import { sharedControl } from './shared-control.ts';
import { sizingOf, subjectsPerComparison, withinReach } from './sizes.ts';
import { type MultiArmProblem, solveMultiArm } from './solve.ts';

type Rounded = NonNullable<MultiArmPlan['rounded']>;

export function problemOf(spec: MultiArmSpec): MultiArmProblem {
  const endpoint = endpointOf(spec.endpoint);
  const control = sharedControl(spec);
  return { spec, endpoint, control, sizing: sizingOf(spec, endpoint, control) };
}

function roundedOf(
  { spec, endpoint, control, sizing }: MultiArmProblem,
  plan: MultiArmPlan,
  maxSize: number,
): Rounded | undefined {
  const sizes = spec.looks.map((fraction) => fraction * maxSize);
  const looks: Rounded['looks'] | undefined = plan.events
    ? wholeCounts(sizes, spec.maxEvents)?.map((events) => ({ events }))
    : wholeSubjects(endpoint, sizes, spec);
  if (!looks) return undefined;
  const lookPlan = { inflationFactor: plan.inflationFactor, zAlpha: sizing.critical };
  const { timing, distributionAt } = atWholeNumbers(looks, { endpoint, maxSize }, lookPlan);
  const { boundary } = observedBounds(plan, timing, familywiseBounds(control));
  const driftAt = (effect: number): number => withinReach(driftOf(distributionAt(effect)));
  const drifts = { lead: driftAt(endpoint.scale.designEffect), others: driftAt(spec.otherEffect) };
  // The bounds count on the planned correlation, but the power has that of the whole numbers.
  const { shares } = endpoint;
  const { control: onControl = shares.control, treatment = shares.treatment } = last(looks);
  const change = treatment / shares.treatment / (onControl / shares.control);
  const whole = { ...control, loading: loadingOf(change * endpoint.varianceRatio) };
  return {
    looks,
    power: powerOf(whole, boundary, drifts, spec.powerFor),
  };
}

function sizeWarnings({ endpoint }: MultiArmProblem, plan: MultiArmPlan, maxSize: number): Warning[] {
  const warnings: Warning[] = [];
  const first = (plan.looks.find((look) => look.efficacy || look.futility)?.fraction ?? 1) * maxSize;
  const units = plan.events ? 'events' : 'subjects';
  if (first < endpoint.smallSize) {
    const message = `At the first bound a comparison has ${quoted(first)} ${units}, where the normal approximation is doubtful. Check the error rates by simulation.`;
    warnings.push({ code: 'small-sample', message });
  }
  if (endpoint.unit !== 'information' && !plan.rounded) {
    const message = `An arm has too few ${units} to add a whole number at every look, so there is no rounded design.`;
    warnings.push({ code: 'not-rounded', message });
  }
  if (plan.power > HIGHEST_POWER + 1e-6) {
    const message = `The power is above ${HIGHEST_POWER}, so the fixed size and the inflation factor refer to that power.`;
    warnings.push({ code: 'over-powered', message });
  }
  return warnings;
}

export function planMultiArm(spec: MultiArmSpec): MultiArmPlan {
  const problem = problemOf(spec);
  const { endpoint, control } = problem;
  const { boundary, drifts, power, fixedSize, maxSize } = solveMultiArm(problem);
  checkUsable(spec, boundary, givenSize(spec, endpoint) !== undefined);
  const toDescribe = { boundary, drifts, ends: true, alphaSpent: spentByFormula(spec) };
  const { looks, underNull, underAlternative } = describeLooks(
    spec,
    control,
    { endpoint, maxSize },
    toDescribe,
  );
  const [ifNull, ifAlternative] = [underNull, underAlternative].map((outcome) =>
    expectedShares(outcome, spec.looks, endpoint.shares),
  );
  const sizes = (perUnit: number, of: 'comparison' | 'subjects'): Sizes => {
    const whole = perUnit * (of === 'subjects' ? subjectsPerComparison(endpoint, spec.treatments) : 1);
    return {
      fixed: whole * fixedSize,
      max: whole * maxSize,
      expectedNull: perUnit * maxSize * ifNull[of],
      expectedAlternative: perUnit * maxSize * ifAlternative[of],
    };
  };
  const powerAs = (counted: MultiArmSpec['powerFor']): number => {
    if (counted === spec.powerFor) return power;
    return counted === 'any'
      ? Math.min(1, sum(underAlternative.benefit))
      : powerOf(control, boundary, drifts, counted);
  };

  const plan: MultiArmPlan = {
    spec,
    treatments: spec.treatments,
    alpha: spec.alpha,
    power,
    powers: { best: powerAs('best'), arm: powerAs('arm'), any: powerAs('any') },
    correlation: Number((control.loading ** 2).toPrecision(14)),
    drift: drifts.lead,
    inflationFactor: maxSize / fixedSize,
    information: sizes(endpoint.informationAt(1), 'comparison'),
    sampleSize: endpoint.unit === 'sampleSize' ? sizes(1, 'subjects') : undefined,
    events: endpoint.unit === 'events' ? sizes(1, 'comparison') : undefined,
    looks,
    rounded: undefined,
    warnings: [...boundWarnings(spec, boundary, looks.length - 1), ...approximationWarnings(spec)],
  };
  if (endpoint.unit !== 'information') plan.rounded = roundedOf(problem, plan, maxSize);
  plan.warnings.push(...sizeWarnings(problem, plan, maxSize), ...requestWarnings(spec, endpoint, plan));
  if (endpoint.binomial) plan.warnings.push(...ratesWarnings(plan));
  return plan;
}
