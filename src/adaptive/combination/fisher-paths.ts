// The trials still running under the null in Fisher's product test, exactly.
// The score s = −Σ log pⱼ adds unit exponentials, so its sub-density is e⁻ˢ g(s), with g a piecewise polynomial:
//   gₖ(s) = ∫ gₖ₋₁(u) du over u < s − aₖ, for s < bₖ,
// where stage k rejects if s ≥ bₖ, and otherwise accepts if its own term is at most aₖ. This is Wassmer's (1999)
// recursion, without its condition that critical values fall. Every coefficient is positive, so nothing cancels.

import { sum } from '../../numerics/arrays.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { SMALLEST_SPEND } from '../../sequential/solve.ts';

/** g(s) = Σⱼ derivativesⱼ (s − start)ʲ / j! from `start` to `end`. */
export interface Piece {
  start: number;
  end: number;
  derivatives: number[];
}

/** Undefined before the first stage, when every trial has the score 0. */
export type FisherPaths = readonly Piece[] | undefined;

/** Beyond this score every probability here is below the smallest double. */
const LARGEST_SCORE = 1500;

/** The polynomial at `offset` from the piece's start, integrated from there `times` times. */
export function polynomial({ derivatives }: Piece, offset: number, times: 0 | 1): number {
  let value = 0;
  for (let j = derivatives.length - 1; j >= 0; j--)
    value = derivatives[j] + (value * offset) / (j + 1 + times);
  return times === 0 ? value : value * offset;
}

/** ∫ g from `lower` to `upper`. */
function volume(pieces: readonly Piece[], lower: number, upper: number): number {
  const upTo = (piece: Piece, score: number): number =>
    polynomial(piece, Math.max(0, Math.min(score, piece.end) - piece.start), 1);
  return sum(pieces.map((piece) => upTo(piece, upper) - upTo(piece, lower)));
}

/** P(still running, with a score above `lower`). */
function runningAbove(paths: FisherPaths, lower: number): number {
  if (!paths) return lower <= 0 ? 1 : 0;
  return sum(
    paths.map((piece) => {
      const degree = piece.derivatives.length - 1;
      const from = Math.max(lower, piece.start);
      // A gamma density of this degree has nothing left past that length.
      const to = Math.min(piece.end, from + 45 + 3 * degree);
      if (!(to > from)) return 0;
      const density = (s: number): number => Math.exp(-s) * polynomial(piece, s - piece.start, 0);
      return integrate(density, from, to, 20 + 4 * Math.ceil(degree / 8), Math.ceil((to - from) / 16));
    }),
  );
}

/** P(still running, and the next stage takes the score to `rejectAt` or its own term is above `acceptAt`). */
function chanceNotAccepted(paths: FisherPaths, rejectAt: number, acceptAt: number): number {
  if (!paths) return Math.exp(-Math.max(0, Math.min(rejectAt, acceptAt)));
  const passing = Math.exp(-acceptAt);
  if (rejectAt > LARGEST_SCORE) return passing * runningAbove(paths, 0);
  // From a score u the chance is max(e⁻ᵃ, eᵘ⁻ᵇ), and at most 1.
  const turn = rejectAt - acceptAt;
  const far = passing > 0 ? passing * (runningAbove(paths, 0) - runningAbove(paths, turn)) : 0;
  return far + Math.exp(Math.log(volume(paths, turn, rejectAt)) - rejectAt) + runningAbove(paths, rejectAt);
}

/** The paths that go on after one more stage. */
function advanceFisher(paths: FisherPaths, rejectAt: number, acceptAt: number): FisherPaths {
  const pieces: Piece[] = [];
  let below = paths ? 0 : 1;
  let reached = acceptAt;
  for (const piece of paths ?? []) {
    reached = piece.end + acceptAt;
    pieces.push({ start: piece.start + acceptAt, end: reached, derivatives: [below, ...piece.derivatives] });
    below += polynomial(piece, piece.end - piece.start, 1);
  }
  pieces.push({ start: reached, end: Infinity, derivatives: [below] });
  const limit = Math.min(rejectAt, LARGEST_SCORE);
  return pieces
    .filter(({ start }) => start < limit)
    .map((piece) => ({ ...piece, end: Math.min(piece.end, limit) }));
}

/** How stage k moves the score under the null. `acceptAt` is on that stage's own −log p; Infinity counts rejections alone. */
export interface FisherLaw {
  /** A stage that is to spend less than this has no bound. */
  smallestSpend: number;
  runningAbove(paths: FisherPaths, lower: number): number;
  notAccepted(paths: FisherPaths, k: number, rejectAt: number, acceptAt: number): number;
  advance(paths: FisherPaths, k: number, rejectAt: number, acceptAt: number): FisherPaths;
}

export const UNWEIGHTED: FisherLaw = {
  smallestSpend: SMALLEST_SPEND,
  runningAbove,
  notAccepted: (paths, _, rejectAt, acceptAt) => chanceNotAccepted(paths, rejectAt, acceptAt),
  advance: (paths, _, rejectAt, acceptAt) => advanceFisher(paths, rejectAt, acceptAt),
};
