// The decision of a select-the-best trial from the selected arm's stages.
import type { Warning } from '../../../schemas/common.ts';
import type {
  SelectBest,
  SelectBestRequest,
  SelectedStage,
} from '../../../schemas/multiplicity/select-best.ts';
import { dunnettTail, loadingOf } from '../../multi-arm/dunnett.ts';
import { TAIL_END, upperQuantile } from '../../numerics/normal.ts';
import { invalid, quoted } from '../../refusal.ts';
import { type StagePlan, standardError } from './plan.ts';
import { pooledZ, selectionAdjustedP } from './selection.ts';

export type Outcome = Pick<SelectBest, 'decision' | 'z' | 'estimate' | 'p' | 'warnings'>;

/** A z this near a bound is on it: an estimate and its threshold are divided separately. */
const ON_BOUND = 1e-12;

/** A standard error this many times the planned one, or that share of it, is worth a warning. */
const ERROR_DRIFT = 1.1;

function zOf(stage: SelectedStage, at: string): number {
  const { p, z, estimate, standardError } = stage;
  const given = (['p', 'z', 'estimate', 'standardError'] as const).filter(
    (field) => stage[field] !== undefined,
  );
  if (given.length === 2 && estimate !== undefined && standardError !== undefined)
    return estimate / standardError;
  if (given.length === 1 && z !== undefined) return z;
  if (given.length === 1 && p !== undefined) return Math.max(-TAIL_END, Math.min(TAIL_END, upperQuantile(p)));
  throw invalid(
    at,
    `This stage gives ${given.join(' and ') || 'nothing'}. Give p, or z, or estimate with standardError.`,
  );
}

function errorWarnings(
  stages: readonly SelectedStage[],
  sd: number,
  { first, second }: StagePlan,
): Warning[] {
  return stages.flatMap(({ standardError: observed }, k) => {
    const planned = standardError(sd, k === 0 ? first : second);
    if (observed === undefined || Math.max(observed / planned, planned / observed) <= ERROR_DRIFT) return [];
    const message = `Stage ${k + 1} has a standard error of ${quoted(observed)}, where sd and perArm give ${quoted(planned)}. The decision goes by z, so the figures on the estimate's scale do not apply.`;
    return [{ code: 'standard-error-differs', message }];
  });
}

export function decide(
  { treatments, sd, stages = [] }: SelectBestRequest,
  plan: StagePlan,
  criticalZ: number,
): Outcome {
  const { first, second, futilityZ } = plan;
  const values = stages.map((stage, k) => zOf(stage, `/stages/${k}`));
  const warnings = errorWarnings(stages, sd, plan);
  if (values.length === 0) return { warnings };

  const afterFirst = { z: values[0], estimate: values[0] * standardError(sd, first) };
  if (values[0] < futilityZ - ON_BOUND) {
    if (values.length === 2) {
      const message =
        'The first stage is below the futility bound, on which the critical value counts, so the second stage is not analysed.';
      warnings.push({ code: 'stage-after-stop', message });
    }
    const p = dunnettTail(values[0], Array(treatments).fill(loadingOf(1)));
    return { decision: 'stop-futility', ...afterFirst, p, warnings };
  }
  if (values.length === 1) return { decision: 'continue', ...afterFirst, warnings };

  const z = pooledZ(values[0], values[1], second / first);
  return {
    decision: z >= criticalZ - ON_BOUND ? 'stop-efficacy' : 'stop-futility',
    z,
    estimate: z * standardError(sd, first + second),
    p: selectionAdjustedP({ treatments, futilityZ }, second / first, z),
    warnings,
  };
}
