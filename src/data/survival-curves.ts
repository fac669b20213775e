// Kaplan-Meier curves of the last look, with medians and numbers at risk, as the answer and the paper give them.
import type { SurvivalCurve, SurvivalCurves } from '../../schemas/analysis/survival-curves.ts';
import { type KaplanMeier, kaplanMeier, medianSurvival } from '../analysis/statistics/kaplan-meier.ts';
import type { SurvivalData } from '../analysis/statistics/log-rank.ts';
import { NOMINAL_Z } from '../analysis/statistics/look-statistic.ts';
import { medianInterval } from '../analysis/statistics/median-interval.ts';
import { TimeOrder } from '../analysis/statistics/time-order.ts';
import { sum } from '../numerics/arrays.ts';
import { inOwnUnit } from './subjects/cut.ts';
import type { TimeUnit } from './values/time-units.ts';

/** Steps that together are smaller than this are joined, and so are censorings nearer than this share of the axis. */
const FINEST = 0.002;

const MOST_INTERVALS = 9;

/** Round times from 0 up to the longest: quarters of a year for months and weeks. */
function timesUpTo(longest: number, unit?: string): number[] {
  const least = Math.max(longest / MOST_INTERVALS, 1e-9);
  const power = 10 ** Math.floor(Math.log10(least));
  const usual =
    least < 0.7 ? undefined : { months: [1, 2, 3, 6, 12, 24], weeks: [1, 2, 4, 8, 13, 26, 52] }[unit ?? ''];
  const steps = [...(usual ?? []), ...[1, 2, 2.5, 5, 10].map((multiple) => multiple * power)];
  const step = steps.find((candidate) => candidate >= least && candidate !== 2.5) ?? least;
  return Array.from({ length: Math.floor(longest / step + 1e-9) + 1 }, (_, i) =>
    Number((i * step).toPrecision(12)),
  );
}

function thinned({ steps }: KaplanMeier): SurvivalCurve['steps'] {
  let shown = 1;
  return steps.flatMap(({ time, survival }, j) => {
    if (shown - survival < FINEST && j < steps.length - 1) return [];
    shown = survival;
    return [{ time, survival }];
  });
}

function curveOf(
  data: SurvivalData,
  order: Uint32Array,
  arm: 0 | 1,
  times: readonly number[],
): SurvivalCurve {
  const curve = kaplanMeier(data, order, arm);
  const atRisk = times.map(() => 0);
  const censored: number[] = [];
  for (const subject of order) {
    if (data.treated[subject] !== arm) continue;
    const time = data.time[subject];
    for (let j = 0; j < times.length && times[j] <= time + 1e-9; j++) atRisk[j]++;
    if (!data.event[subject] && !(time - censored[censored.length - 1] <= FINEST * curve.longest))
      censored.push(time);
  }
  const { lower = null, upper = null } = medianInterval(curve, NOMINAL_Z);
  return {
    n: curve.subjects,
    events: sum(curve.steps.map(({ events }) => events)),
    median: { estimate: medianSurvival(curve) ?? null, lower, upper },
    longest: curve.longest,
    atRisk,
    steps: thinned(curve),
    censored,
  };
}

/** Strata and covariates play no part. */
export function survivalCurves(cut: SurvivalData, unit?: TimeUnit): SurvivalCurves {
  const data = inOwnUnit(cut, unit);
  const order = new TimeOrder(data.time.length).sort(data.time, 0, data.time.length);
  const times = timesUpTo(data.time[order[order.length - 1]], unit?.name);
  const together = { ...data, treated: new Uint8Array(order.length) };
  const followed = kaplanMeier({ ...together, event: data.event.map((event) => 1 - event) }, order, 0);
  return {
    timeUnit: unit?.name,
    times,
    control: data.treated.includes(0) ? curveOf(data, order, 0, times) : undefined,
    treatment: curveOf(data, order, 1, times),
    pooled: curveOf(together, order, 0, times),
    medianFollowUp: medianSurvival(followed) ?? null,
  };
}
