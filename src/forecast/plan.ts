// What a forecast needs of a design: the counts at its looks, and its starting belief.

import type { ForecastOptions } from '../../schemas/forecast/forecast.ts';
import { daysIn } from '../data/values/time-units.ts';
import type { AccrualPeriod, Endpoint } from '../endpoints/endpoint.ts';
import { EXHAUSTED } from '../endpoints/survival/hazard-curve.ts';
import { last } from '../numerics/arrays.ts';
import { invalid, noAnswer } from '../refusal.ts';
import type { StartingBelief } from './belief.ts';
import { EDGES, WIDTHS } from './time-grid.ts';

export type Unit = 'events' | 'sampleSize';

type Counts = Partial<Record<Unit, number>>;

/** A stored design of any kind that has a list of looks. `issued` is a trial's record of them. */
export interface DesignToForecast {
  looks: readonly Counts[];
  rounded?: { looks: readonly Counts[] };
  accrual?: readonly AccrualPeriod[];
  issued?: readonly (Counts & { final?: boolean; date?: string })[];
}

export interface ForecastPlan {
  unit: Unit;
  /** At each planned look, in whole numbers. */
  counts: number[];
  subjects?: number;
  belief: StartingBelief;
}

const TARGET_FIELDS = { events: 'events', sampleSize: 'sampleSizes' } as const;

export function noLookLeft(): Error {
  return noAnswer('', 'The record has the final look, so no look is left to forecast.');
}

function beliefOf(
  { accrual }: DesignToForecast,
  endpoint: Endpoint | undefined,
  unitDays: number,
): StartingBelief {
  const pooled = endpoint?.calendar?.pooled?.();
  // Far out, where nobody is left, the last hazard runs on.
  const levels = pooled && EDGES.map((days) => -Math.log(Math.max(1e-300, pooled.survival(days / unitDays))));
  const known = levels?.findLastIndex((level) => level < EXHAUSTED) ?? 0;
  const hazardIn = (bin: number): number =>
    levels ? Math.max(0, levels[bin + 1] - levels[bin]) / WIDTHS[bin] : 0;
  return {
    eventHazards: levels && WIDTHS.map((_, bin) => hazardIn(Math.min(bin, Math.max(0, known - 1)))),
    accrual: accrual?.map(({ duration, rate }) => ({ duration: duration * unitDays, rate: rate / unitDays })),
    dropoutHazard: (pooled?.dropoutHazard ?? 0) / unitDays,
    followUpDays: (pooled?.maxFollowUp ?? Infinity) * unitDays,
  };
}

export function forecastPlan(
  design: DesignToForecast,
  endpoint: Endpoint | undefined,
  options: ForecastOptions,
): ForecastPlan {
  const looks = design.rounded?.looks ?? design.looks;
  const unit = last(looks).events === undefined ? 'sampleSize' : 'events';
  if (last(looks)[unit] === undefined || (endpoint && endpoint.unit !== unit)) {
    throw noAnswer(
      '',
      'The looks of this design fall at amounts of information, not at counts of subjects or events, so their dates cannot be forecast.',
    );
  }
  if (last(design.issued ?? [])?.final) throw noLookLeft();
  const stray = (
    unit === 'events' ? (['sampleSizes', 'responseDays'] as const) : (['events', 'subjects'] as const)
  ).find((field) => options[field] !== undefined);
  if (stray) {
    throw invalid(
      `/${stray}`,
      `${stray} does not apply to a design sized in ${unit === 'events' ? 'events' : 'subjects'}. Its targets are listed in ${TARGET_FIELDS[unit]}.`,
    );
  }
  const subjects = last(looks).sampleSize;
  return {
    unit,
    counts: looks.map((look) => Math.ceil(look[unit] ?? 0)),
    subjects: options.subjects ?? (subjects && Math.ceil(subjects)),
    belief: beliefOf(design, endpoint, daysIn(options.designTimeUnit ?? 'months') ?? 1),
  };
}

/** Those asked for, or else the looks that a trial's record lacks, or that the count so far has not reached. */
export function targetsOf(
  { issued }: DesignToForecast,
  { unit, counts }: ForecastPlan,
  options: ForecastOptions,
  reached: number,
): number[] {
  const field = TARGET_FIELDS[unit];
  const asked = options[field];
  const falling = asked?.findIndex((target, i) => i > 0 && target <= asked[i - 1]) ?? -1;
  if (falling > 0)
    throw invalid(
      `/${field}/${falling}`,
      `${field} must increase, but ${asked?.[falling]} follows ${asked?.[falling - 1]}.`,
    );
  const past = issued ? (last(issued)?.[unit] ?? 0) : reached;
  return (
    asked ??
    counts.filter((count, k) => k === counts.length - 1 || (count > past && k >= (issued?.length ?? 0)))
  );
}
