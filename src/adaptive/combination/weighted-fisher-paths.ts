// The trials still running under the null when the product is p₁^w₁ p₂^w₂ …, so that the score adds exponentials of
// different means. A stage of weight w smooths the sub-density f into H, where w H′ = f − H. Both are held as Taylor
// series on short pieces, which needs no difference of weights and so holds for weights that are almost equal.
import { sum } from '../../numerics/arrays.ts';
import { type FisherLaw, type FisherPaths, type Piece, polynomial, UNWEIGHTED } from './fisher-paths.ts';

/** On a piece as long as twice the smallest weight, the last term is 2²⁴ / 24!. */
const TERMS = 24;

/** Scores are followed to this many times the largest weight, where their chance is below 1e-36. */
const DEPTH = 115;

function massAbove(paths: FisherPaths, lower: number): number {
  if (!paths) return lower <= 0 ? 1 : 0;
  return sum(
    paths.map((piece) => {
      if (piece.end <= lower) return 0;
      const from = Math.max(0, lower - piece.start);
      return polynomial(piece, piece.end - piece.start, 1) - polynomial(piece, from, 1);
    }),
  );
}

/** H from the lowest score up to `top` at least. */
function smoothed(paths: FisherPaths, weight: number, top: number, length: number): Piece[] {
  const pieces: Piece[] = [];
  let value = paths ? 0 : 1 / weight;
  let reached = 0;
  const add = (start: number, end: number, source: readonly number[]): void => {
    const derivatives = [value];
    for (let j = 0; j < TERMS; j++) derivatives.push(((source[j] ?? 0) - derivatives[j]) / weight);
    const piece = { start, end, derivatives };
    pieces.push(piece);
    value = polynomial(piece, end - start, 0);
    reached = end;
  };
  for (const { start, end, derivatives } of paths ?? []) if (start < top) add(start, end, derivatives);
  while (reached < top) add(reached, reached + length, []);
  return pieces;
}

/** Without weights, or with weights of 1, the exact polynomials serve. */
export function fisherLaw(weights?: readonly number[]): FisherLaw {
  if (!weights || weights.every((weight) => weight === 1)) return UNWEIGHTED;
  const length = 2 * Math.min(...weights);
  const largest = DEPTH * Math.max(...weights);
  return {
    smallestSpend: 1e-30,
    runningAbove: massAbove,
    // From a score u the chance is max(e⁻ᵃ, exp((u − b) / w)), and at most 1.
    notAccepted(paths, k, bound, acceptAt): number {
      const weight = weights[k];
      if (!paths) return Math.exp(-Math.max(0, Math.min(bound / weight, acceptAt)));
      const passing = Math.exp(-acceptAt);
      if (bound === Infinity) return passing * massAbove(paths, 0);
      const rejectAt = Math.min(bound, largest);
      const pieces = smoothed(paths, weight, rejectAt, length);
      const at = (score: number): number => {
        const piece = pieces.findLast(({ start }) => start < score);
        return piece ? polynomial(piece, score - piece.start, 0) : 0;
      };
      const turn = rejectAt - weight * acceptAt;
      const far = passing * (massAbove(paths, 0) - massAbove(paths, turn) - weight * at(turn));
      return far + weight * at(rejectAt) + massAbove(paths, rejectAt);
    },
    advance(paths, k, rejectAt, acceptAt): FisherPaths {
      const shift = weights[k] * acceptAt;
      const limit = Math.min(rejectAt, largest);
      const passing = Math.exp(-acceptAt);
      return smoothed(paths, weights[k], limit - shift, length).map(({ start, end, derivatives }) => ({
        start: start + shift,
        end: Math.min(end + shift, limit),
        derivatives: derivatives.map((value) => value * passing),
      }));
    },
  };
}
