// An intersection whose p-value is capped at 1 has z = −∞, from which an inverse normal test never recovers.
import type { ClosedTestAnswer } from '../../../schemas/adaptive/closed-tests.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { CombinationTest } from '../combination/combination.ts';

/**
 * `rows` is indexed by set. It is said once, for the largest set, and only where it costs something: the set holds
 * every hypothesis, or one that went on or passed its own test.
 */
export function cappedPWarnings(
  test: CombinationTest,
  rows: ClosedTestAnswer['intersections'],
  statistics: readonly { z: readonly number[] }[],
): Warning[] {
  if (test.method !== 'inverse-normal') return [];
  for (let set = rows.length - 1; set > 0; set--) {
    const { stages, hypotheses, rejected } = rows[set];
    const k = rejected ? -1 : stages.findIndex((stage) => stage?.p === 1);
    if (k < 0) continue;
    const members = [...statistics.keys()].filter((i) => (set >> i) & 1 && k < statistics[i].z.length);
    if (members.length < 2 || members.some((i) => statistics[i].z[k] === -Infinity)) continue;
    const everyHypothesis = set === rows.length - 1 && k < test.stages - 1;
    if (!everyHypothesis && !members.some((i) => statistics[i].z.length > k + 1 || rows[1 << i].rejected))
      continue;
    const message = `At stage ${k + 1} the adjusted p-value of the intersection of ${hypotheses.join(', ')} is capped at 1. The inverse normal combination then cannot reject any of them, whatever the other stages show. Simes's and Dunnett's tests, or Fisher's combination, do not have this property.`;
    return [{ code: 'extreme-p', message }];
  }
  return [];
}
