// The chance of every count of successes among the trials still running, look by look.
import { sum } from '../numerics/arrays.ts';
import { binomialChances, convolveCounts, upperTails } from '../numerics/binomial.ts';
import type { Crossing } from '../sequential/crossing.ts';

/** In successes. A trial stops at or above `efficacy` (+Infinity for never), and at or below `futility` (−1). */
export interface CountLook {
  size: number;
  efficacy: number;
  futility: number;
}

export const NO_FUTILITY = -1;

/** `chances[s]` is the chance of still running, with s successes among `size`. */
export interface CountPaths {
  size: number;
  chances: Float64Array;
}

export const AT_START: CountPaths = { size: 0, chances: Float64Array.of(1) };

export function startingFrom(size: number, successes: number): CountPaths {
  return { size, chances: new Float64Array(size + 1).fill(1, successes, successes + 1) };
}

export function grown(paths: CountPaths, size: number, rate: number): CountPaths {
  return { size, chances: convolveCounts(paths.chances, binomialChances(size - paths.size, rate)) };
}

export function continuing(
  { size, chances }: CountPaths,
  { efficacy, futility }: Omit<CountLook, 'size'>,
): CountPaths {
  return {
    size,
    chances: chances
      .slice()
      .fill(0, 0, futility + 1)
      .fill(0, efficacy),
  };
}

export function atLeast({ chances }: CountPaths, successes: number): number {
  return sum(chances.subarray(Math.max(0, successes)));
}

export function atMost({ chances }: CountPaths, successes: number): number {
  return sum(chances.subarray(0, Math.max(0, successes + 1)));
}

/** The paths as they reach each look, before its bounds apply. */
export function reaching(looks: readonly CountLook[], rate: number, from = AT_START): CountPaths[] {
  let running = from;
  return looks.map((look) => {
    const reached = grown(running, look.size, rate);
    running = continuing(reached, look);
    return reached;
  });
}

export function countCrossing(looks: readonly CountLook[], rate: number, from = AT_START): Crossing {
  const paths = reaching(looks, rate, from);
  const final = looks.length - 1;
  return {
    benefit: paths.map((reached, k) => Math.min(1, atLeast(reached, looks[k].efficacy))),
    harm: paths.map(() => 0),
    futility: paths.map((reached, k) => Math.min(1, atMost(reached, looks[k].futility))),
    undecided: sum(continuing(paths[final], looks[final]).chances),
  };
}

export function rejectionChance(looks: readonly CountLook[], rate: number, from = AT_START): number {
  return Math.min(1, sum(countCrossing(looks, rate, from).benefit));
}

export function ignoringFutility(looks: readonly CountLook[]): CountLook[] {
  return looks.map((look) => ({ ...look, futility: NO_FUTILITY }));
}

/** P(at least this many successes) in a trial with one look. */
export function nominalTail(size: number, successes: number, rate: number): number {
  return Math.min(1, upperTails(binomialChances(size, rate))[successes]);
}
