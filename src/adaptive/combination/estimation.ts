// Intervals and the median-unbiased estimate, by testing every effect θ with the same combination (Jennison 2022, 4.3).
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { zFromT } from '../../numerics/student.ts';
import type { StageResult } from '../stages/stage-statistic.ts';
import { type CombinationTest, canStopAt, type ShiftedStage } from './combination.ts';

export type MeasuredStage = StageResult & { information: number };

export interface Limits {
  lower: number;
  upper: number;
}

export function isMeasured(stage: StageResult): stage is MeasuredStage {
  return stage.information !== undefined && Number.isFinite(stage.ratio);
}

/** The estimate of θ from all stages, each weighted by its information. */
export function pooledTheta(stages: readonly MeasuredStage[]): number {
  const scores = stages.map(({ ratio, information }) => ratio * Math.sqrt(information));
  return sum(scores) / sum(stages.map(({ information }) => information));
}

/** The θ at which `excess`, which rises with it, is zero. The search is in standard errors from the pooled estimate. */
function solveTheta(stages: readonly MeasuredStage[], excess: (shifted: ShiftedStage[]) => number): number {
  const centre = pooledTheta(stages);
  const error = 1 / Math.sqrt(sum(stages.map(({ information }) => information)));
  const shiftedBy = (theta: number): ShiftedStage[] =>
    stages.map(({ z, ratio, degrees, information, pivotAt }) => {
      const pivot = pivotAt?.(theta);
      if (pivot !== undefined) return { z, pivot, shift: z - pivot };
      const shift = theta * Math.sqrt(information);
      return { z, shift, pivot: degrees === undefined ? ratio - shift : zFromT(ratio - shift, degrees) };
    });
  const search = { sought: 'a confidence limit', start: 0, residual: 1e-5 };
  return centre + error * findRoot((x) => excess(shiftedBy(centre + error * x)), search);
}

function onScale({ toEffect }: EffectScale, lowest: number, highest: number): Limits {
  const ends = [toEffect(lowest), toEffect(highest)];
  return { lower: Math.min(...ends), upper: Math.max(...ends) };
}

/** For a trial that ended with the last of these stages. */
export function finalEstimates(
  test: CombinationTest,
  stages: readonly MeasuredStage[],
  scale: EffectScale,
): { interval: Limits; medianUnbiased: number } {
  const thetaAt = (z: number): number => solveTheta(stages, (shifted) => z - test.overallZ(shifted));
  const zAlpha = upperQuantile(test.alpha / test.sides);
  return {
    interval: onScale(scale, thetaAt(zAlpha), thetaAt(-zAlpha)),
    medianUnbiased: scale.toEffect(thetaAt(0)),
  };
}

/** Why `finalEstimates` is not exact under every adaptation, if it is not. */
export function approximation(test: CombinationTest, stages: readonly MeasuredStage[]): string | undefined {
  const passed = stages.slice(0, -1);
  const k = passed.length;
  const score = sum(stages.map(({ z }, j) => test.term(j, z)));
  const acceptedEarly =
    k > 0 && k < test.stages - 1 && test.decide(k, score, stages[k].z) === 'stop-futility';
  if (passed.some((_, j) => j > 0 && canStopAt(test, j)) || (test.method === 'fisher' && acceptedEarly)) {
    return 'take the stage sizes as fixed, and are approximate if those depended on earlier outcomes';
  }
  const studentised = passed.some(({ degrees }, j) => degrees !== undefined && canStopAt(test, j));
  return studentised
    ? 'treat the variance as known at the first stage’s bounds, which is approximate for a small stage'
    : undefined;
}

/**
 * The effects that neither the test nor its mirror image rejects at the last of these stages. `test` must not count
 * on a futility bound. Undefined where it has no bound, or where Fisher's stages conflict so much that no effect is left.
 * `adjusted` turns a stage's z into one that allows for other hypotheses.
 */
export function repeatedInterval(
  test: CombinationTest,
  stages: readonly MeasuredStage[],
  scale: EffectScale,
  adjusted: (k: number, z: number) => number = (_, z): number => z,
): Limits | undefined {
  const critical = test.criticalScore(stages.length - 1);
  if (critical === Infinity) return undefined;
  const limit = (side: 1 | -1): number =>
    solveTheta(
      stages,
      (shifted) =>
        side * (critical - sum(shifted.map(({ pivot }, j) => test.term(j, adjusted(j, side * pivot))))),
    );
  const [lowest, highest] = [limit(1), limit(-1)];
  return lowest <= highest ? onScale(scale, lowest, highest) : undefined;
}
