// The mean and variance of a difference between Kaplan-Meier curves: in restricted means, or at a milestone.
import { zeros } from '../../numerics/arrays.ts';
import { integrate } from '../../numerics/quadrature.ts';
import type { AccrualPeriod } from '../endpoint.ts';
import type { HazardCurve } from './hazard-curve.ts';
import type { TestMoments } from './moments.ts';
import { ARMS, type Population } from './population.ts';
import { type ArmAtRisk, type RiskTable, riskTable } from './risk-table.ts';
import { type CurveTest, nullDifference } from './weights.ts';

/** The figure that the test compares, and A(t): how much it falls with the cumulative hazard at each node. */
function figureOf(
  test: CurveTest,
  curve: HazardCurve,
  { time, width }: RiskTable,
): { value: number; slope: Float64Array } {
  const survival = (at: number): number => Math.exp(-curve.cumulative(at));
  const slope = zeros(time.length);
  if (test.name === 'milestone')
    return { value: survival(test.time), slope: slope.fill(survival(test.time)) };
  let [area, value] = [0, 0];
  for (let i = time.length - 1; i >= 0; i--) {
    area += integrate(survival, time[i], i + 1 < time.length ? time[i + 1] : test.time, 2);
    slope[i] = area;
    value += width[i] * survival(time[i]);
  }
  return { value, slope };
}

/**
 * One arm's estimate has the variance V = ∫ A² λ / y. An event at s moves it by −A / y, and its estimated V by
 * k = (A² / y − 2 A ∫₀ˢ A λ / y − ∫ₛ A² λ / y) / y. That gives their covariance, and the variance of V.
 */
function armMoments({ width }: RiskTable, { atRisk, hazard }: ArmAtRisk, slope: Float64Array): number[] {
  const rate = (i: number): number => (atRisk[i] > 1e-150 ? (width[i] * hazard[i]) / atRisk[i] : 0);
  let variance = 0;
  for (let i = 0; i < width.length; i++) variance += slope[i] * slope[i] * rate(i);
  let [before, after, covariance, ofVariance] = [0, variance, 0, 0];
  for (let i = 0; i < width.length; i++) {
    if (rate(i) === 0) continue;
    const step = slope[i] * rate(i);
    const moved = slope[i] * (slope[i] / atRisk[i] - 2 * before - step / 2) - after;
    covariance -= step * moved;
    ofVariance += rate(i) * moved * moved;
    before += step;
    after -= slope[i] * step;
  }
  return [variance, covariance, ofVariance];
}

/** Strata are weighted by their shares. `date` lies after the test's time. */
export function curveMoments(
  test: CurveTest,
  population: Population,
  accrual: readonly AccrualPeriod[],
  date: number,
): TestMoments {
  const { shares } = population;
  let [effect, variance, covariance, ofVariance, nullVariance] = [0, 0, 0, 0, 0];
  for (const stratum of population.strata) {
    const { share } = stratum;
    const table = riskTable(population, stratum, accrual, date, { until: test.time });
    const figures = ARMS.map((arm) => figureOf(test, stratum[arm], table));
    for (const [j, arm] of ARMS.entries()) {
      const sign = 2 * j - 1;
      const own = armMoments(table, table[arm], figures[j].slope);
      effect += sign * share * figures[j].value;
      variance += share ** 2 * own[0];
      covariance += sign * share ** 3 * own[1];
      ofVariance += share ** 4 * own[2];
    }
    const { width, control, treatment } = table;
    for (let i = 0; i < width.length; i++) {
      if (!(control.atRisk[i] > 1e-150 && treatment.atRisk[i] > 1e-150)) continue;
      const [left0, left1] = [shares.control * control.survival[i], shares.treatment * treatment.survival[i]];
      const slope = shares.control * figures[0].slope[i] + shares.treatment * figures[1].slope[i];
      const density = left0 * control.hazard[i] + left1 * treatment.hazard[i];
      const unseen = control.survival[i] / control.atRisk[i] + treatment.survival[i] / treatment.atRisk[i];
      nullVariance += width[i] * ((share * slope) / (left0 + left1)) ** 2 * density * unseen;
    }
  }
  const information = nullVariance > 0 ? 1 / nullVariance : 0;
  // As a score, the estimate is divided by its variance. That leaves z, and so c, on the same scale.
  const spread = (c: number): number =>
    (variance - 2 * (c / variance) * covariance + (c / variance) ** 2 * ofVariance) / variance ** 2;
  return {
    components: [
      variance > 0
        ? { score: (effect - nullDifference(test)) / variance, variance: 1 / variance, spread }
        : { score: 0, variance: 0, spread },
    ],
    covariance: [[information]],
    precision: information,
    effect,
  };
}
