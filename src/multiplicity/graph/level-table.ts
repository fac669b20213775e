// The table for an analysis plan: each hypothesis's bounds at every level that it can reach.
import type { Warning } from '../../../schemas/common.ts';
import type { LevelBounds, SequentialGraphRequest } from '../../../schemas/multiplicity/sequential-graph.ts';
import { upperTail } from '../../numerics/normal.ts';
import { quoted } from '../../refusal.ts';
import type { Graph } from './graph.ts';
import { boundsAtLevel, interimError } from './level-bounds.ts';
import { reachableWeights } from './reachable.ts';
import type { ReadHypothesis } from './read-hypothesis.ts';

export interface LevelTable {
  levels: LevelBounds[][];
  warnings: Warning[];
}

function looksAt({ test, analyses }: ReadHypothesis, level: number): LevelBounds['looks'] {
  const bounds = boundsAtLevel(test, level);
  const spent = bounds.spent();
  return bounds.z.map((z, k) => ({
    look: analyses[k] + 1,
    fraction: test.fractions[k],
    efficacy: z === Infinity ? null : { z, p: upperTail(z), spent: spent[k] },
  }));
}

/** With more than `limit` rows the table is left out, with a warning. */
export function levelTable(
  { alpha, hypotheses }: SequentialGraphRequest,
  graph: Graph,
  read: readonly ReadHypothesis[],
  limit: number,
): LevelTable {
  const reachable = reachableWeights(graph, limit);
  if (!reachable) {
    const message = `The hypotheses can reach more than ${limit} levels in all, so the table of bounds is left out. The decisions are complete.`;
    return { levels: read.map(() => []), warnings: [{ code: 'too-many-levels', message }] };
  }
  const warnings = reachable.flatMap((rows, i): Warning[] => {
    const needed = interimError(read[i].test);
    if (!rows.some(({ weight }) => weight * alpha <= needed)) return [];
    const message = `The interim bounds of ${hypotheses[i].name} alone spend ${quoted(needed)}, so at a smaller level it has no bounds and is not tested. Raise z, or use a spending family.`;
    return [{ code: 'level-too-small', message }];
  });
  const levels = reachable.map((rows, i) =>
    rows.map(({ weight, after }) => ({
      weight,
      level: weight * alpha,
      after: after.map((j) => hypotheses[j].name),
      looks: looksAt(read[i], weight * alpha),
    })),
  );
  return { levels, warnings };
}
