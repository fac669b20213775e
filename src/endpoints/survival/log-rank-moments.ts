// The mean and variance of weighted log-rank scores under any hazards, from each subject's influence on them.
import { zeros } from '../../numerics/arrays.ts';
import type { AccrualPeriod } from '../endpoint.ts';
import { eventTable } from './incidence.ts';
import type { ScoreMoments, TestMoments } from './moments.ts';
import { pieceAt } from './piecewise.ts';
import type { Population } from './population.ts';
import type { RiskTable } from './risk-table.ts';
import type { WeightedTests } from './weights.ts';

/** A stratum at each node: the rate of events, the treatment's share of them under the null, and each weight. */
interface StratumTerms {
  table: RiskTable;
  events: Float64Array;
  share: Float64Array;
  weights: Float64Array[];
}

/**
 * The variance of U − c V, with U = ∫ w (p dN₀ − (1 − p) dN₁) and V = ∫ w² p (1 − p) dN. A subject adds a to it by
 * an event, and g for each unit of time at risk by moving p. With h = g + aλ and G = ∫ g, an arm of n subjects
 * has the variance ∫ a² yλ + 2 ∫ h G y − (∫ h y)² / n. Under the null h is 0.
 * A look that waits for its events comes earlier by each of them, which takes `perEvent` from a.
 */
function spreadIn(
  { table, events, share, weights }: StratumTerms,
  m: number,
  c: number,
  perEvent: number,
): number {
  const { width } = table;
  let total = 0;
  for (const treated of [false, true]) {
    const { subjects, atRisk, hazard } = treated ? table.treatment : table.control;
    let [passed, mean] = [0, 0];
    for (let i = 0; i < width.length; i++) {
      if (!(atRisk[i] > 0)) continue;
      const w = weights[m][i];
      const p = share[i];
      const a = w * (treated ? p - 1 : p) - c * w * w * p * (1 - p) - perEvent;
      const moved = (w * (1 - c * w * (1 - 2 * p)) * events[i] * p * (1 - p)) / atRisk[i];
      const g = treated ? moved : -moved;
      const hy = width[i] * (g + a * hazard[i]) * atRisk[i];
      total += width[i] * a * a * atRisk[i] * hazard[i] + 2 * hy * (passed + (width[i] * g) / 2);
      passed += width[i] * g;
      mean += hy;
    }
    if (subjects > 0) total -= (mean * mean) / subjects;
  }
  return total;
}

function scoreMoments(strata: readonly StratumTerms[], m: number, waits: boolean): ScoreMoments {
  let score = 0;
  let variance = 0;
  /** Their rates of growth with the date. */
  const slopes = { score: 0, variance: 0, events: 0 };
  for (const { table, events, share, weights } of strata) {
    const { width, growth, treatment } = table;
    for (let i = 0; i < width.length; i++) {
      const w = weights[m][i];
      const ofScore = width[i] * w * (share[i] * events[i] - treatment.atRisk[i] * treatment.hazard[i]);
      const ofVariance = width[i] * w * w * events[i] * share[i] * (1 - share[i]);
      score += ofScore;
      variance += ofVariance;
      slopes.score += growth[i] * ofScore;
      slopes.variance += growth[i] * ofVariance;
      slopes.events += growth[i] * width[i] * events[i];
    }
  }
  const spread = (c: number): number => {
    const perEvent = waits && slopes.events > 0 ? (slopes.score - c * slopes.variance) / slopes.events : 0;
    return strata.reduce((total, terms) => total + spreadIn(terms, m, c, perEvent), 0);
  };
  return { score, variance, spread };
}

export interface LogRankTests extends WeightedTests {
  /** Whether the weights are not constant. */
  rough: boolean;
  nullRatio: number;
  /** Whether the look waits for its events, and is not held to its date. */
  waits: boolean;
}

/** Each stratum is weighted by its own pooled survival. */
export function logRankMoments(
  { weights: functions, delay, rough, nullRatio, waits }: LogRankTests,
  population: Population,
  accrual: readonly AccrualPeriod[],
  date: number,
): TestMoments {
  const { shares } = population;
  const perEvent = shares.control * shares.treatment;
  const covariance = functions.map(() => functions.map(() => 0));
  let [weighed, logs] = [0, 0];
  const strata = population.strata.map((stratum): StratumTerms => {
    const table = eventTable(population, stratum, accrual, date, { kink: delay, rough });
    const { time, width, control, treatment } = table;
    const [events, share] = [zeros(time.length), zeros(time.length)];
    const weights = functions.map(() => zeros(time.length));
    const logRatios = stratum.ratios.map(({ rate }) => Math.log(rate));
    const atDelay =
      delay < Infinity
        ? shares.control * Math.exp(-stratum.control.cumulative(delay)) +
          shares.treatment * Math.exp(-stratum.treatment.cumulative(delay))
        : 0;
    for (let i = 0; i < time.length; i++) {
      events[i] = control.atRisk[i] * control.hazard[i] + treatment.atRisk[i] * treatment.hazard[i];
      if (!(events[i] > 0)) continue;
      share[i] = (nullRatio * treatment.atRisk[i]) / (control.atRisk[i] + nullRatio * treatment.atRisk[i]);
      const pooled = shares.control * control.survival[i] + shares.treatment * treatment.survival[i];
      const information = width[i] * events[i] * perEvent;
      for (let m = 0; m < functions.length; m++) {
        weights[m][i] = functions[m](pooled, atDelay);
        for (let j = 0; j <= m; j++) covariance[m][j] += information * weights[m][i] * weights[j][i];
      }
      weighed += information * weights[0][i];
      logs += information * weights[0][i] * logRatios[pieceAt(stratum.ratios, time[i])];
    }
    return { table, events, share, weights };
  });
  for (let m = 0; m < functions.length; m++) for (let j = 0; j < m; j++) covariance[j][m] = covariance[m][j];
  return {
    components: functions.map((_, m) => scoreMoments(strata, m, waits)),
    covariance,
    precision: weighed > 0 ? (weighed * weighed) / covariance[0][0] : 0,
    effect: weighed > 0 ? Math.exp(logs / weighed) : nullRatio,
  };
}
