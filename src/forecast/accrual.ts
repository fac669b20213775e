// Entries as a Poisson process: a shape over the calendar times a rate, whose posterior is a gamma distribution.
import type { Warning } from '../../schemas/common.ts';
import type { FittedModel } from '../../schemas/forecast/forecast.ts';
import type { AccrualPeriod } from '../endpoints/endpoint.ts';
import { last, sum } from '../numerics/arrays.ts';
import { conflicts, conflictWarning, DESIGN_WEIGHT } from './belief.ts';
import { DRAWS, deviates, gammaAt, STREAMS } from './posterior.ts';

/** Relative rates from the first entry on. The last runs for ever. */
export class AccrualShape {
  private readonly periods: readonly AccrualPeriod[];

  constructor(periods: readonly AccrualPeriod[]) {
    const open = periods.slice(0, periods.findLastIndex(({ rate }) => rate > 0) + 1);
    this.periods = [...open.slice(0, -1), { duration: Infinity, rate: last(open).rate }];
  }

  total(days: number): number {
    let [left, total] = [days, 0];
    for (const { duration, rate } of this.periods) {
      total += rate * Math.min(duration, left);
      left -= duration;
      if (left <= 0) break;
    }
    return total;
  }

  /** The inverse of `total`. */
  dayOf(total: number): number {
    let [left, days] = [total, 0];
    for (const { duration, rate } of this.periods) {
      if (rate > 0 && left <= rate * duration) return days + left / rate;
      left -= rate * duration;
      days += duration;
    }
    return days;
  }
}

export const STEADY = new AccrualShape([{ duration: Infinity, rate: 1 }]);

export interface AccrualFit {
  shape: AccrualShape;
  /** Days from the first entry to the cutoff. */
  elapsed: number;
  /** The multiple of the shape in each draw. */
  rates: number[];
  summary: FittedModel;
  warnings: Warning[];
}

interface Candidate {
  model: 'design' | 'constant' | 'piecewise';
  shape: AccrualShape;
  /** The day from which entries tell of the rate to come, and how many there have been since. */
  from: number;
  entries: number;
  /** The log likelihood, less the penalty of BIC. */
  score: number;
}

/** A change of rate is sought at these many dates, and needs this long after it. */
const CHANGE_DATES = 20;
const SHORTEST_PERIOD = 28;

/** A gap in which this many entries were due suggests that accrual has closed. */
const SUSPECT_GAP = 8;

/** `gap` is the days since the last entry, and `elapsed` those since the first. */
export function hasPaused(entered: number, elapsed: number, gap: number): boolean {
  return gap * entered > SUSPECT_GAP * (elapsed - gap);
}

const poissonFit = (count: number, exposure: number): number =>
  count > 0 ? count * Math.log(count / exposure) : 0;

function candidatesFrom(days: Float64Array, elapsed: number, planned?: AccrualShape): Candidate[] {
  const entries = days.length;
  const found: Candidate[] = [];
  if (planned) {
    const fit = sum(days.map((day) => Math.log(planned.total(day + 1) - planned.total(day))));
    // The design says what the data cannot, a rise in the rate still to come, so it wins near ties.
    found.push({
      model: 'design',
      shape: planned,
      from: 0,
      entries,
      score: fit + poissonFit(entries, planned.total(elapsed)) + 2,
    });
  }
  found.push({ model: 'constant', shape: STEADY, from: 0, entries, score: poissonFit(entries, elapsed) });
  for (let step = 1; step < CHANGE_DATES; step++) {
    const from = Math.round((step * elapsed) / CHANGE_DATES);
    if (Math.min(from, elapsed - from) < SHORTEST_PERIOD) continue;
    const before = days.findLastIndex((day) => day < from) + 1;
    const score =
      poissonFit(before, from) + poissonFit(entries - before, elapsed - from) - Math.log(entries) - 1;
    found.push({ model: 'piecewise', shape: STEADY, from, entries: entries - before, score });
  }
  return found;
}

const REASONS: Record<Candidate['model'], string> = {
  design: 'Entries follow the design’s pattern, scaled to the pace so far.',
  constant: 'Entries come at a constant rate, since nothing shows another pattern.',
  piecewise: 'The rate of entry has changed, so the recent rate is carried forward.',
};

/** `days` are the entries, in order and counted from the first; counts give only their number, and perhaps `lastDay`. */
export function fitAccrual(
  entered: number,
  elapsed: number,
  accrual?: AccrualPeriod[],
  days?: Float64Array,
  lastDay = days?.at(-1),
): AccrualFit {
  const ofDesign = accrual && new AccrualShape(accrual);
  const expected = ofDesign?.total(elapsed) ?? 0;
  const planned = ofDesign && expected > 0 && !conflicts(entered, expected) ? ofDesign : undefined;
  const warnings = ofDesign && !planned ? [conflictWarning('entries', entered, expected)] : [];
  const { model, shape, from, entries } = days
    ? candidatesFrom(days, elapsed, planned).reduce((best, next) => (next.score > best.score ? next : best))
    : {
        model: planned ? ('design' as const) : ('constant' as const),
        shape: planned ?? STEADY,
        from: 0,
        entries: entered,
      };
  const weight = model === 'design' ? DESIGN_WEIGHT : 0;
  // The first entry starts the clock, so it says nothing of the rate.
  const count = Math.max(1, entries - Number(from === 0) + weight);
  const exposure = shape.total(elapsed) - shape.total(from) + weight;
  const rates = Array.from(
    { length: DRAWS },
    (_, j) => gammaAt(count, deviates(STREAMS.accrualRate)[j]) / exposure,
  );
  const monthly = (count / exposure) * (shape.total(elapsed + 365.25 / 12) - shape.total(elapsed));
  const gap = lastDay === undefined ? 0 : elapsed - 1 - lastDay;
  if (hasPaused(entered, elapsed, gap)) {
    warnings.push({
      code: 'accrual-paused',
      message: `Nobody has entered for ${gap} days. If accrual has closed, send ${entered} as the planned total of subjects, or as the last of sampleSizes.`,
    });
  }
  const why = `${REASONS[model]} About ${Number(monthly.toPrecision(3))} subjects are expected in the next month.`;
  return { shape, elapsed, rates, summary: { model, why }, warnings };
}
