// A survival endpoint whose z has, at each look, the mean and variance of the test's own score.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { last } from '../../numerics/arrays.ts';
import type { DistributionByLook } from '../../sequential/distribution.ts';
import { type EffectScale, type Endpoint, effectScale, type LookPlan } from '../endpoint.ts';
import { SurvivalCalendar } from './calendar.ts';
import {
  averagedEffects,
  constantRatio,
  curveDifference,
  curveEffects,
  type Effects,
  nullRatioOf,
} from './effects.ts';
import { zMoments } from './moments.ts';
import { Plans } from './plans.ts';
import { benefitOf, checkEffectSeen, checkTest, reviewPlan } from './review.ts';
import type { Timeline } from './timeline.ts';
import { curveTestOf, nullDifference, testedAt } from './weights.ts';

/** What does not depend on how power is found. */
export type SurvivalBasics = Pick<
  Endpoint,
  'unit' | 'arms' | 'shares' | 'varianceRatio' | 'stagewise' | 'smallSize' | 'dropoutHazard' | 'population'
>;

export interface ScoreEndpoint extends Pick<Effects, 'populationAt'> {
  settled(maxSize: number): Endpoint & ScoreEndpoint;
}

const CURVE_EFFECTS = { rmst: 'difference in restricted means', milestone: 'difference in survival' };

function scaleOf(spec: SurvivalEndpoint, effect: number): EffectScale {
  const compared = curveTestOf(spec.test);
  if (compared)
    return effectScale(CURVE_EFFECTS[compared.name], false, effect, nullDifference(compared), 'test');
  const average = spec.test ? 'weighted hazard ratio' : 'average hazard ratio';
  return effectScale(
    constantRatio(spec) ? 'hazard ratio' : average,
    true,
    effect,
    spec.nullEffect,
    'hazardRatio',
  );
}

export function scoreEndpoint(
  spec: SurvivalEndpoint,
  timeline: Timeline,
  basics: SurvivalBasics,
): Endpoint & ScoreEndpoint {
  const { population } = timeline;
  const compared = curveTestOf(spec.test);
  const constant = constantRatio(spec);
  checkTest(spec, timeline);
  const nullRatio = compared ? nullRatioOf(compared, population) : spec.nullEffect;
  const { sign, fullRatio } = benefitOf(spec, population);
  const planning = new SurvivalCalendar(timeline, () => population);
  const plans = new Plans(spec, timeline, planning);

  /** Refuses a trial whose test would see no benefit. */
  const effectSeen = (maxSize: number): number => {
    const plan = plans.of(maxSize);
    checkEffectSeen(spec, plan, sign, planning.settle(Math.min(maxSize, planning.mostEvents())).end);
    return compared ? curveDifference(compared, population) : (constant ?? plan.course.test(plan.end).effect);
  };

  const withEffect = (designEffect: number): Endpoint & ScoreEndpoint => {
    const scale = scaleOf(spec, designEffect);
    const effects = compared
      ? curveEffects(population, compared, scale, nullRatio)
      : averagedEffects(population, scale);

    const zDistribution = (plan: LookPlan, effect: number): DistributionByLook => {
      const { course, looks } = plans.looks(plan, effects.populationAt(effect));
      const byLook = looks.map(({ moment, scale: times }) =>
        course.test(moment).components.map((component) => zMoments(component, times)),
      );
      const mean = byLook.map((all) => all.map((z) => (effect === scale.nullEffect ? 0 : sign * z.mean)));
      const sd = byLook.map((all) => all.map((z) => (effect === scale.nullEffect ? 1 : z.sd)));
      const first = { information: plan.fractions, mean: mean.map(([z]) => z), sd: sd.map(([z]) => z) };
      if (spec.test?.name !== 'max-combo') return first;
      const covariance = plans.covariance(plan);
      const tested = looks.map((_, k) => testedAt(spec.test, k === looks.length - 1));
      return { ...first, maximum: { mean, sd, covariance, tested } };
    };

    const standardError = (size: number, maxSize: number): number => {
      if (!spec.test) return plans.information(size, maxSize) ** -0.5;
      const { moment, scale: times } = plans.look(size, maxSize);
      return (times * plans.of(maxSize).course.test(moment).precision) ** -0.5;
    };
    const settled = (maxSize: number): Endpoint & ScoreEndpoint => withEffect(effectSeen(maxSize));
    return {
      ...basics,
      scale,
      singleDrift: false,
      informationFromData: spec.test !== undefined,
      weighted: spec.test && !compared,
      componentsAt: spec.test?.name === 'max-combo' ? (final) => testedAt(spec.test, final) : undefined,
      informationAt: (size, maxSize = size) => plans.information(size, maxSize),
      sizeAt: (information, maxSize) => plans.events(information, maxSize),
      zDistribution,
      effectAtZ: (z, size, maxSize) => scale.toEffect(z * standardError(size, maxSize)),
      zAtEffect: (effect, size, maxSize) => scale.toTheta(effect) / standardError(size, maxSize),
      fixedDrift(maxSize, effect, zAlpha): number {
        const { mean, sd = [1] } = zDistribution(
          { fractions: [1], maxSize, inflationFactor: 1, zAlpha },
          effect,
        );
        return zAlpha + (last(mean) - zAlpha) / last(sd);
      },
      get effectRange(): Endpoint['effectRange'] {
        return effects.range();
      },
      calendar: new SurvivalCalendar(timeline, effects.populationAt),
      sizedPlan: {
        sameDates: planning.fixedEnd !== undefined,
        singleDriftAdvice: constant && !spec.test ? ' Give method: schoenfeld.' : undefined,
        // Half of Schoenfeld's events if the full effect held throughout.
        leastSize: (drift) =>
          (drift / Math.log(fullRatio / nullRatio)) ** 2 /
          (2 * basics.shares.control * basics.shares.treatment),
        largestSize: () => planning.mostEvents(),
        settled,
        review: (fractions, maxSize) =>
          reviewPlan(spec, plans, { fractions, maxSize, inflationFactor: 1, zAlpha: 0 }, sign),
      },
      populationAt: effects.populationAt,
      settled,
    };
  };

  if (planning.fixedEnd !== undefined) return withEffect(effectSeen(1));
  // Until the size is known, so are neither the dates nor the average hazard ratio.
  return withEffect(compared ? effectSeen(Math.min(1e9, planning.mostEvents())) : fullRatio);
}
