// The data of a simulated multi-arm trial, stage by stage: normal statistics, or binomial counts for rates.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import { countOf, firstOf } from '../../adaptive/closed-testing/intersections.ts';
import { type BoundScales, informationAt } from '../../design/bounds/scales.ts';
import type { BinomialModel, Endpoint } from '../../endpoints/endpoint.ts';
import { subjectsPerComparison } from '../../multi-arm/sizes.ts';
import type { Random } from '../../numerics/random.ts';
import type { Comparisons } from '../selection/comparisons.ts';

/** It keeps each arm's stage z and cumulative estimate in the trial's `Comparisons`. */
export interface ArmData {
  /** Draws stage k of the `active` arms at `factor` times its planned size, and gives the size that it adds. */
  draw(random: Random, k: number, active: number, factor: number): number;
  cumulativeZ(arm: number): number;
}

export function normalArms(arms: Comparisons, scales: BoundScales, shares: readonly number[]): ArmData {
  const { endpoint, maxSize } = scales;
  return {
    draw(random, k, active, factor): number {
      const share = shares[k] * factor;
      arms.draw(random, active, informationAt(scales, share));
      // Events and information count one comparison, as in the design.
      return (
        share *
        maxSize *
        (endpoint.unit === 'sampleSize' ? subjectsPerComparison(endpoint, countOf(active)) : 1)
      );
    },
    cumulativeZ: (arm) => arms.estimates[arm] * Math.sqrt(arms.information[arm]),
  };
}

/** Far below any difference between two estimates. It is added at random, so that a tie favours no arm. */
export const TIE_BREAK = 1e-12;

/** `sizes` are whole and cumulative. `untestable` is told of counts that leave no statistic, whose z is taken as 0. */
export function binomialArms(
  arms: Comparisons,
  { scale, informationOfArms }: Endpoint,
  model: BinomialModel,
  {
    sizes,
    effects,
    untestable,
  }: { sizes: readonly Arms[]; effects: readonly number[]; untestable: () => void },
): ArmData {
  const rates = effects.map(model.ratesAt);
  const total: Arms = { control: 0, treatment: 0 };
  const events = new Float64Array(effects.length);
  const cumulative = new Float64Array(effects.length);
  let controlEvents = 0;
  const zOf = (observed: Arms, among: Arms): number => {
    const z = model.test(observed, among);
    if (Number.isNaN(z)) untestable();
    return z || 0;
  };
  return {
    draw(random, k, active, factor): number {
      if (k === 0) {
        [total.control, total.treatment, controlEvents] = [0, 0, 0];
        events.fill(0);
      }
      const added = (arm: keyof Arms): number =>
        Math.max(1, Math.round(factor * (sizes[k][arm] - (k > 0 ? sizes[k - 1][arm] : 0))));
      const stage = { control: added('control'), treatment: added('treatment') };
      const onControl = random.binomial(stage.control, rates[0].control);
      controlEvents += onControl;
      total.control += stage.control;
      total.treatment += stage.treatment;
      for (let rest = active; rest !== 0; rest &= rest - 1) {
        const i = firstOf(rest);
        const onArm = random.binomial(stage.treatment, rates[i].treatment);
        events[i] += onArm;
        const observed = { control: controlEvents / total.control, treatment: events[i] / total.treatment };
        cumulative[i] = zOf(observed, total);
        arms.z[i] =
          k === 0
            ? cumulative[i]
            : model.test({ control: onControl / stage.control, treatment: onArm / stage.treatment }, stage) ||
              0;
        // A ratio of 0 or infinity has a one-step estimate.
        const theta = scale.toTheta(model.effectOf(observed));
        const estimate = Number.isFinite(theta)
          ? theta
          : cumulative[i] / Math.sqrt(informationOfArms?.(total) ?? 1);
        arms.estimates[i] = estimate + TIE_BREAK * random.uniform();
      }
      return stage.control + countOf(active) * stage.treatment;
    },
    cumulativeZ: (arm) => cumulative[arm],
  };
}
