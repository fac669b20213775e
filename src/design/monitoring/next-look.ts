// Which planned look a running trial comes to next.
import type { NextLook } from '../../../schemas/trials/trial.ts';
import { SMALLEST_GAP } from '../looks.ts';

type Size = Pick<NextLook, 'fraction' | 'information' | 'sampleSize' | 'events' | 'time'>;

export interface PlannedLooks {
  looks: readonly Size[];
  rounded?: { looks: readonly Size[] };
}

/** The first that is numbered after `passed` and lies beyond the `latest` look, or else the final one. */
export function nextPlannedLook(
  { looks, rounded }: PlannedLooks,
  passed: number,
  latest?: object,
): Size & { final: boolean } {
  const extent = ({ fraction, events, sampleSize }: Size = {}): number =>
    fraction ?? events ?? sampleSize ?? 0;
  const reached = extent(latest);
  const ahead = looks.findIndex((look, k) => k >= passed && extent(look) >= reached + SMALLEST_GAP / 2);
  const k = ahead < 0 ? looks.length - 1 : ahead;
  const { fraction, information, sampleSize, events, time } = { ...looks[k], ...rounded?.looks[k] };
  return { final: k === looks.length - 1, fraction, information, sampleSize, events, time };
}
