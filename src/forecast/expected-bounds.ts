// The bounds that a look would have at each target of a forecast.
import type { ForecastTarget } from '../../schemas/forecast/forecast.ts';
import { last } from '../numerics/arrays.ts';
import { Refusal } from '../refusal.ts';
import type { DesignToForecast, ForecastPlan } from './plan.ts';

type ExpectedBounds = Pick<ForecastTarget, 'look' | 'final' | 'efficacy' | 'futility'>;

/** The looks that the design's boundaries give for these counts, which follow any that were issued. */
export type BoundsAt = (counts: readonly number[], final: boolean) => readonly ExpectedBounds[];

/**
 * The counts of the looks after those recorded. A target takes the place of the planned look nearest to it. Every
 * other planned look before the last target is taken to happen, since without it the bounds would be too low.
 */
function looksAssumed(
  { issued }: DesignToForecast,
  { counts, unit }: ForecastPlan,
  ahead: readonly number[],
  reached: number,
): number[] {
  const replaced = ahead.map((target) =>
    counts.reduce((best, count) => (Math.abs(count - target) < Math.abs(best - target) ? count : best)),
  );
  const recorded = issued?.at(-1)?.[unit] ?? 0;
  const passed = (count: number): boolean => !issued && count <= reached && count < ahead[0];
  const kept = counts
    .slice(issued?.length ?? 0, -1)
    .filter((count) => count > recorded && count < last(ahead))
    .filter((count) => passed(count) || !replaced.includes(count));
  return [...kept, ...ahead].sort((a, b) => a - b);
}

/** By target. */
export function expectedBounds(
  design: DesignToForecast,
  plan: ForecastPlan,
  targets: readonly number[],
  reached: number,
  boundsAt: BoundsAt,
): Map<number, ExpectedBounds> {
  const recorded = design.issued?.at(-1)?.[plan.unit] ?? 0;
  const ahead = targets.filter((target, i) => target > recorded && (targets[i - 1] ?? 0) < last(plan.counts));
  if (ahead.length === 0) return new Map();
  const counts = looksAssumed(design, plan, ahead, reached);
  const scales = (bound: ExpectedBounds['efficacy']): ExpectedBounds['efficacy'] =>
    bound && { z: bound.z, count: bound.count, p: bound.p, effect: bound.effect };
  try {
    const looks = boundsAt(counts, last(ahead) >= last(plan.counts)).slice(-counts.length);
    return new Map(
      looks.map(({ look, final, efficacy, futility }, i) => [
        counts[i],
        { look, final, efficacy: scales(efficacy), futility: scales(futility) },
      ]),
    );
  } catch (error) {
    // A target need not be a possible look; its date is still wanted.
    if (error instanceof Refusal) return new Map();
    throw error;
  }
}
