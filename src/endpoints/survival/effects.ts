// What a true effect other than the design's means. The hazard ratios keep their shape: each is raised to one
// power, 0 at the null and 1 at the design effect.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { findRoot } from '../../numerics/roots.ts';
import { invalid, quoted } from '../../refusal.ts';
import type { EffectScale, Endpoint } from '../endpoint.ts';
import { curveMoments } from './curve-moments.ts';
import { type Population, ratiosOf, withRatiosChanged } from './population.ts';
import type { CurveTest } from './weights.ts';

export interface Effects {
  populationAt(effect: number): Population;
  range(): Endpoint['effectRange'];
}

/** A ratio is kept within this factor of 1, past which an arm has all the events or none. */
const EXTREME_RATIO = 1e6;

/** A margin that only a larger ratio reaches is a slip. */
const LARGEST_NULL_RATIO = 100;

/** The powers tried, in steps of a fifth on the log scale, for the range of a difference between curves. */
const POWER_STEPS = 24;

/** The hazard ratio, if it is the same at all times and in all strata. */
export function constantRatio(spec: SurvivalEndpoint): number | undefined {
  const [first, ...rest] = ratiosOf(spec).flat();
  return rest.every(({ rate }) => rate === first.rate) ? first.rate : undefined;
}

/** A search asks for one effect many times. */
function keepingLatest(
  design: Population,
  designEffect: number,
  make: Effects['populationAt'],
): Effects['populationAt'] {
  let latest = { effect: designEffect, population: design };
  return (effect) => {
    if (effect === designEffect) return design;
    if (effect !== latest.effect) latest = { effect, population: make(effect) };
    return latest.population;
  };
}

export function proportionalEffects(design: Population, designEffect: number): Effects['populationAt'] {
  return keepingLatest(design, designEffect, (effect) => withRatiosChanged(design, () => effect));
}

function raisedTo(design: Population, nullRatio: number, power: number): Population {
  return withRatiosChanged(design, (ratio) =>
    Math.min(EXTREME_RATIO, Math.max(1 / EXTREME_RATIO, nullRatio * (ratio / nullRatio) ** power)),
  );
}

/** The effect is an average hazard ratio, with the weights that it has under the design effect. */
export function averagedEffects(
  design: Population,
  { designEffect, nullEffect, toTheta }: EffectScale,
): Effects {
  return {
    populationAt: keepingLatest(design, designEffect, (effect) =>
      raisedTo(design, nullEffect, toTheta(effect) / toTheta(designEffect)),
    ),
    range: () => ({ lower: 0, upper: Infinity }),
  };
}

/** Treatment minus control, which does not depend on the accrual. */
export function curveDifference(test: CurveTest, population: Population): number {
  return curveMoments(test, population, [{ duration: test.time, rate: 1 }], 2 * test.time).effect;
}

/** The constant hazard ratio at which the difference is that of the null. */
export function nullRatioOf(test: CurveTest, population: Population): number {
  const { margin } = test;
  if (!margin) return 1;
  const lossAt = (log: number): number =>
    -curveDifference(
      test,
      withRatiosChanged(population, () => Math.exp(log)),
    );
  const upper = Math.log(LARGEST_NULL_RATIO);
  if (!(lossAt(upper) > margin)) {
    throw invalid(
      '/endpoint/test/margin',
      `margin is ${margin}, but even ${LARGEST_NULL_RATIO} times the hazard of control would lose only ${quoted(lossAt(upper))}. Give it ${test.name === 'rmst' ? 'in the unit of time' : 'as a share, such as 0.1'}.`,
    );
  }
  const search = { sought: 'the hazard ratio at the margin', start: 0.3, lower: 0, upper, tolerance: 1e-13 };
  return Math.exp(findRoot((log) => lossAt(log) / margin - 1, { ...search, residual: 1e-6 }));
}

/** The effect is a difference between the curves, over the range in which it grows with the power. */
export function curveEffects(
  design: Population,
  test: CurveTest,
  scale: EffectScale,
  nullRatio: number,
): Effects {
  const thetaAt = (power: number): number =>
    scale.toTheta(curveDifference(test, raisedTo(design, nullRatio, power)));
  const furthest = (from: number, sign: number): { power: number; theta: number } => {
    let reached = { power: from, theta: thetaAt(from) };
    for (let step = 1; step <= POWER_STEPS; step++) {
      const power = from + sign * Math.expm1(step / 5);
      const theta = thetaAt(power);
      if (!(sign * (theta - reached.theta) > 1e-9 * Math.abs(theta))) break;
      reached = { power, theta };
    }
    return reached;
  };
  let known: ReturnType<typeof furthest>[] | undefined;
  const ends = (): ReturnType<typeof furthest>[] => {
    known ??= [furthest(0, -1), furthest(1, 1)];
    return known;
  };
  const range = (): Endpoint['effectRange'] => {
    const effects = ends().map(({ theta }) =>
      scale.toEffect(theta * (1 + 1e-12) + Math.sign(theta || -1) * 1e-300),
    );
    return { lower: Math.min(...effects), upper: Math.max(...effects) };
  };
  const powerOf = (effect: number): number => {
    const target = scale.toTheta(effect) / scale.toTheta(scale.designEffect);
    if (target === 0) return 0;
    const { lower, upper } = range();
    if (!(effect > lower && effect < upper)) {
      throw invalid(
        '/effects',
        `An effect is ${effect}, but hazard ratios of this shape give a ${scale.name} between ${quoted(lower)} and ${quoted(upper)}.`,
      );
    }
    const [from, to] = target < 0 ? [ends()[0].power, 0] : target < 1 ? [0, 1] : [1, ends()[1].power];
    return findRoot((power) => thetaAt(power) / scale.toTheta(scale.designEffect) - target, {
      sought: 'the hazard ratios that give this effect',
      start: target > from && target < to ? target : (from + to) / 2,
      lower: from,
      upper: to,
      residual: 1e-7,
    });
  };
  return {
    populationAt: keepingLatest(design, scale.designEffect, (effect) =>
      raisedTo(design, nullRatio, powerOf(effect)),
    ),
    range,
  };
}
