// The bounds of a simulated trial at each look, from the code that monitors a real one.

import type { MOST_WEIGHTED_STAGES as SCHEMA_LIMIT } from '../../../schemas/adaptive/combination.ts';
import type { CombinationTest } from '../../adaptive/combination/combination.ts';
import { FisherTest } from '../../adaptive/combination/fisher.ts';
import { solveFisher } from '../../adaptive/combination/fisher-bounds.ts';
import { LARGEST_WEIGHT_RATIO } from '../../adaptive/combination/fisher-weights.ts';
import { InverseNormalTest } from '../../adaptive/combination/inverse-normal.ts';
import { futilitySidesOf } from '../../design/bounds/families.ts';
import { checkAlphaLeft, meetingLook } from '../../design/bounds/health.ts';
import { plannedSpendingTimes } from '../../design/bounds/spending-times.ts';
import { endingTimes } from '../../design/looks.ts';
import { observedBounds } from '../../design/monitoring/observed-bounds.ts';
import type { Timing } from '../../design/monitoring/timing.ts';
import { increments, last } from '../../numerics/arrays.ts';
import { invalid, noAnswer, Refusal } from '../../refusal.ts';
import { type Boundary, sliceLooks, withoutFutility } from '../../sequential/boundary.ts';
import { crossing } from '../../sequential/crossing.ts';
import type { TrialPlan } from './trial-plan.ts';

/** The compiler keeps this equal to the limit in the schema. */
const MOST_WEIGHTED_STAGES: typeof SCHEMA_LIMIT = 10;

/** The bounds up to some look: for a cumulative z, and as a test that combines stages. */
export interface LookBounds {
  boundary: Boundary;
  test: CombinationTest;
}

/** One more look without bounds, so that a combination test does not take the one before it for its last. */
function leftOpen({ sides, information, efficacy, futility }: Boundary): Boundary {
  return {
    sides,
    information: [...information, last(information) + 1],
    efficacy: [...efficacy, Infinity],
    futility: [...futility, -Infinity],
  };
}

/** Fisher's test with the same chances of stopping at each look under the null (Kelly and others 2005, 3.2). */
function matchingFisher(whole: Boundary, alpha: number, binding: boolean, weights?: number[]): FisherTest {
  const met = meetingLook(whole, whole.information.length - 1);
  const boundary = met < 0 ? whole : sliceLooks(whole, 0, met + 1);
  const obeying = crossing(boundary, 0);
  const { benefit } = binding ? obeying : crossing(withoutFutility(boundary), 0);
  // Where a binding bound has left less than the α still to spend, all but a sliver of it is spent.
  const spends = benefit.map((spend, k) => (boundary.efficacy[k] === -Infinity ? spend * (1 - 1e-6) : spend));
  try {
    const bounds = solveFisher({
      spends,
      acceptance: obeying.futility.map((spend) => ({ spend })),
      binding,
      weights,
    });
    return new FisherTest(bounds, alpha, binding, increments(boundary.information));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw noAnswer(
      '/analysis',
      'No Fisher test stops for futility as often as this design and still spends its alpha. Lower the futility bound, or use inverse-normal.',
    );
  }
}

/** The roots of the planned stage sizes, with one more for the look that `leftOpen` may add. */
function stageWeights({ model }: TrialPlan, fractions: readonly number[]): number[] {
  const roots = increments(fractions).map(Math.sqrt);
  if (
    model.informationTime !== 'planned' ||
    roots.length > MOST_WEIGHTED_STAGES ||
    Math.max(...roots) > LARGEST_WEIGHT_RATIO * Math.min(...roots)
  ) {
    throw invalid(
      '/analysis',
      `weighted-fisher needs planned information time and at most ${MOST_WEIGHTED_STAGES} stages, none over ${LARGEST_WEIGHT_RATIO ** 2} times another. Use inverse-normal.`,
    );
  }
  return [...roots, last(roots)].map((root) => root / roots[0]);
}

export class TrialBounds {
  /** For a trial that keeps to its planned looks. */
  readonly planned: LookBounds;
  private readonly plan: TrialPlan;
  /** Planned, at every look that a trial can have. They fix the weights of a combination. */
  private readonly fractions: number[];
  private readonly weights?: number[];
  /** By the look at which a trial on planned time is ended early. */
  private readonly endedEarly: LookBounds[] = [];

  constructor(plan: TrialPlan) {
    const { model, fractions, looks } = plan;
    const { sides, futility } = model.design.spec;
    if (model.analysis.endsWith('fisher') && sides === 2) {
      throw invalid(
        '/analysis',
        'Fisher’s test is one-sided, and the design has sides: 2. Use inverse-normal.',
      );
    }
    if (
      model.analysis !== 'group-sequential' &&
      (model.design.spec.harm || futilitySidesOf(model.design.spec))
    ) {
      throw invalid(
        '/analysis',
        `analysis is ${model.analysis}, but a combination test has no harm bound, and with two sides no futility bound in one direction. Use group-sequential.`,
      );
    }
    if (model.informationTime === 'slud-wei' && model.analysis !== 'group-sequential') {
      throw invalid(
        '/informationTime',
        'informationTime is slud-wei, but a combination test has fixed weights, which makes that the same as planned. Use planned.',
      );
    }
    const step = last(increments(fractions));
    this.plan = plan;
    this.fractions = Array.from(
      { length: looks },
      (_, k) => fractions[k] ?? last(fractions) + (k + 1 - fractions.length) * step,
    );
    if (model.analysis === 'weighted-fisher') this.weights = stageWeights(plan, this.fractions);
    this.planned = this.solve({ fractions, times: endingTimes(fractions) });
    if (futility?.binding)
      checkAlphaLeft(this.planned.boundary, () => (model.sizes ? '/sizes' : '/design/futility'));
  }

  /** On planned information time. */
  onPlan(k: number, final: boolean): LookBounds {
    if (!final || k === this.fractions.length - 1) return this.planned;
    const fractions = this.fractions.slice(0, k + 1);
    this.endedEarly[k] ??= this.solve({ fractions, times: endingTimes(fractions) });
    return this.endedEarly[k];
  }

  /** At the last of the `observed` fractions. A combination keeps its weights, and only spends by them. */
  observed(observed: readonly number[], final: boolean): LookBounds {
    const { analysis, informationTime } = this.plan.model;
    const planned = this.fractions.slice(0, observed.length);
    const times =
      informationTime === 'observed' ? observed : endingTimes(this.fractions).slice(0, observed.length);
    return this.solve({
      fractions: analysis === 'group-sequential' ? observed : planned,
      times: final ? endingTimes(times) : times,
    });
  }

  private solve(timing: Timing): LookBounds {
    const { design, analysis } = this.plan.model;
    const { alpha, futility } = design.spec;
    const binding = futility?.binding ?? false;
    const stated = plannedSpendingTimes(design);
    const times = stated ? timing.times.map((time, k) => (time === 1 ? 1 : stated[k])) : timing.times;
    const { boundary } = observedBounds(design, { ...timing, times });
    const whole = last(timing.times) === 1 ? boundary : leftOpen(boundary);
    const test = analysis.endsWith('fisher')
      ? matchingFisher(whole, alpha, binding, this.weights)
      : new InverseNormalTest(whole, alpha, binding);
    return { boundary, test };
  }
}
