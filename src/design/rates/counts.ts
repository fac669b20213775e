// The counts of events that an arm is likely to reach, and what the bounds of a look say of them.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { BinomialModel } from '../../endpoints/endpoint.ts';
import { binomialChances } from '../../numerics/binomial.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import type { LookRegions } from '../../sequential/regions.ts';

/** `chances[i]` is that of the count `from` + i. */
export interface Counts {
  from: number;
  chances: Float64Array;
}

/** A binomial distribution without the counts, at either end, whose chance is below `negligible`. */
export function likelyCounts(size: number, rate: number, negligible: number): Counts {
  const chances = binomialChances(size, rate);
  const from = chances.findIndex((chance) => chance >= negligible);
  return { from, chances: chances.slice(from, chances.findLastIndex((chance) => chance >= negligible) + 1) };
}

/** About how many counts `likelyCounts` keeps, found without the work. */
export function likelyWidth(size: number, rate: number, negligible: number): number {
  return Math.min(size + 1, 2 * upperQuantile(negligible) * Math.sqrt(size * rate * (1 - rate)) + 4);
}

/** Adds `weight` times `source`, moved up by `shift` places, to `target`. What falls outside it is dropped. */
export function addShifted(target: Float64Array, source: Float64Array, shift: number, weight: number): void {
  const end = Math.min(source.length, target.length - shift);
  for (let i = Math.max(0, -shift); i < end; i++) target[i + shift] += weight * source[i];
}

/** The parts of the z axis, in their order along it. A trial goes on in the two parts beside a futility region. */
const OUTCOMES = ['harm', 'continue', 'futility', 'continue', 'benefit'] as const;

/** Treatment counts from index `from` up to, not including, `to` that have one outcome. */
export interface Run {
  outcome: (typeof OUTCOMES)[number];
  from: number;
  to: number;
}

/** Counts that leave no statistic are taken as z = 0, as in a simulation. */
function partOf(z: number, { efficacy, harm, futility }: LookRegions): number {
  const value = z || 0;
  if (value >= efficacy) return 4;
  if (value <= harm) return 0;
  if (value < futility.lower) return 1;
  return value <= futility.upper ? 2 : 3;
}

/** The outcomes of `length` treatment counts, from those in `events` upwards, at the control count in `events`. */
export function runsOf(
  model: BinomialModel,
  regions: LookRegions,
  sizes: Arms,
  events: Arms,
  length: number,
): Run[] {
  const control = events.control / sizes.control;
  const partAt = (i: number): number =>
    partOf(model.test({ control, treatment: (events.treatment + i) / sizes.treatment }, sizes), regions);
  const runs: Run[] = [];
  const lastPart = model.monotone ? partAt(length - 1) : Number.NaN;
  for (let from = 0, part = partAt(0); from < length; ) {
    let [to, next] = [part === lastPart ? length : from + 1, lastPart];
    if (!model.monotone) {
      for (; to < length; to++) {
        next = partAt(to);
        if (next !== part) break;
      }
    } else if (to < length) {
      // Bisection for the first count in another part.
      for (let beyond = length - 1; to < beyond; ) {
        const middle = (to + beyond) >> 1;
        const found = partAt(middle);
        if (found === part) to = middle + 1;
        else [beyond, next] = [middle, found];
      }
    }
    runs.push({ outcome: OUTCOMES[part], from, to });
    [from, part] = [to, next];
  }
  return runs;
}

/** About how many multiplications `runsOf` takes. */
export function runsCost({ monotone, cost }: BinomialModel, length: number): number {
  return cost * (monotone ? 2 + 2 * Math.log2(length) : length);
}
