// What a sequential graph costs, so that too large a one is refused before it is begun.
import { efficacyShapeOf } from '../../design/bounds/families.ts';
import { increments, sum } from '../../numerics/arrays.ts';
import { noAnswer } from '../../refusal.ts';
import type { LevelFreeTest } from './level-bounds.ts';
import type { ReadHypothesis } from './read-hypothesis.ts';

/** The work allowed for the decisions, and again for the table, in the units of `workOf`: a few seconds. */
const WORK_LIMIT = 1_000_000;
const ROW_LIMIT = 2000;

/** A repeated p-value takes about this many sets of bounds. */
const SEARCH_STEPS = 10;

/** The cost of one set of bounds. A look's grid grows as the gap beside it shrinks; a constant takes a search. */
function workOf({ efficacy, fractions, planned }: LevelFreeTest): number {
  const grids = (looks: readonly number[]): number =>
    sum(increments(looks).map((gap, k) => Math.sqrt(looks[k] / gap)));
  return grids(fractions) + (efficacyShapeOf(efficacy) ? 6 * grids(planned) : 0);
}

export function checkWork(read: readonly ReadHypothesis[]): void {
  const sets = ({ z }: ReadHypothesis): number => read.length + SEARCH_STEPS * z.length;
  const work = sum(read.map((hypothesis) => sets(hypothesis) * workOf(hypothesis.test)));
  if (work <= WORK_LIMIT) return;
  throw noAnswer(
    '/hypotheses',
    `These hypotheses need ${(work / WORK_LIMIT).toFixed(1)} times the work that one request may take. Use fewer looks, looks further apart, or spending families in place of classical ones.`,
  );
}

/** The most rows that the table of levels may have. */
export function rowLimit(read: readonly ReadHypothesis[]): number {
  return Math.min(ROW_LIMIT, Math.floor(WORK_LIMIT / Math.max(...read.map(({ test }) => workOf(test)))));
}
