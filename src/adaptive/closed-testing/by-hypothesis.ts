// What a closed-test request says of one hypothesis at one stage.
import type { ClosedHypothesis } from '../../../schemas/adaptive/closed-tests.ts';
import { invalid } from '../../refusal.ts';
import type { StageResult } from '../stages/stage-statistic.ts';

/** Each hypothesis's stages until it was dropped. */
export type StagesByHypothesis = readonly (readonly StageResult[])[];

/** The field of hypothesis i at stage k. */
export function stated(
  hypothesis: ClosedHypothesis,
  field: 'allocationRatio' | 'weights',
  i: number,
  k: number,
): number | undefined {
  const given = hypothesis[field];
  if (!Array.isArray(given)) return given;
  if (k < given.length) return given[k];
  throw invalid(
    `/hypotheses/${i}/${field}`,
    `${field} has ${given.length} entries, but ${hypothesis.name} takes part in stage ${k + 1}. Give one for each stage.`,
  );
}

/** The hypotheses that took part in stage k, as a bit mask. */
export function activeAt(stages: readonly { length: number }[], k: number): number {
  return stages.reduce((set, own, i) => (k < own.length ? set | (1 << i) : set), 0);
}
