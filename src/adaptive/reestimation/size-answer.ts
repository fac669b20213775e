// A chosen size in whole numbers, and what a statistician should know about it.

import type { SampleSizeAnswer, SampleSizeRequest } from '../../../schemas/adaptive/sample-size.ts';
import type { Warning } from '../../../schemas/common.ts';
import { roundUp } from '../../design/planning/whole-arms.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { quoted } from '../../refusal.ts';
import type { StageResult } from '../stages/stage-statistic.ts';
import type { Interim, Reestimator } from './reestimator.ts';

type WholeStage = NonNullable<SampleSizeAnswer['rounded']>;

/** A variance this many times the endpoint's takes a power of 0.9 down to 0.75. */
const SUSPECT_VARIANCE_RATIO = 1.5;

/** The least that a statistic can be formed from: two subjects in each arm, or one event. */
export function smallestStage({ unit, shares }: Endpoint): number {
  if (unit !== 'sampleSize') return unit === 'events' ? 1 : 0;
  return 2 / Math.min(shares.control || 1, shares.treatment);
}

export function wholeStage(size: number, cap: number, { unit, shares }: Endpoint): WholeStage | undefined {
  if (unit === 'information') return undefined;
  const roundedBy = (round: (value: number) => number): WholeStage => {
    if (unit === 'events' || shares.control === 0) return { nextStageSize: round(size) };
    const [control, treatment] = [round(size * shares.control), round(size * shares.treatment)];
    return { nextStageSize: control + treatment, control, treatment };
  };
  const up = roundedBy(roundUp);
  return up.nextStageSize <= cap * (1 + 1e-11) ? up : roundedBy((value) => Math.floor(value * (1 + 1e-11)));
}

export function limitWarnings(reestimator: Reestimator, interim: Interim, size: number): Warning[] {
  const { minStageSize, rule } = reestimator.rule;
  if (rule === 'promising-zone' && size === reestimator.stageOf(reestimator.plannedSize, interim)) return [];
  if (size >= reestimator.cap(interim)) {
    return [
      {
        code: 'size-capped',
        message: `The next stage is held at its cap of ${quoted(size)}, so the rule's aim may not be met.`,
      },
    ];
  }
  if (size > minStageSize) return [];
  const needed =
    interim.stage > 0 ? ' A combination test still needs this stage, and gives it its planned weight.' : '';
  const message = `The rule asks for no more than the floor of ${quoted(size)}.${needed}`;
  return [{ code: 'size-at-floor', message }];
}

export function assumptionWarnings(
  { nuisance }: SampleSizeRequest,
  { scale }: Endpoint,
  effect: number,
): Warning[] {
  const warnings: Warning[] = [];
  if (scale.toTheta(effect) <= 0) {
    const message = `The estimated ${scale.name}, ${quoted(effect)}, does not favour the treatment, so under it a larger stage gains nothing.`;
    warnings.push({ code: 'unfavourable-trend', message });
  }
  if (nuisance?.blindedSd !== undefined && scale.nullEffect !== 0) {
    const message =
      'With a margin, a blinded variance depends on the true effect, and a test that pools the stages can exceed alpha a little. A combination test does not.';
    warnings.push({ code: 'blinded-with-margin', message });
  }
  return warnings;
}

/** Sizes and powers rest on the endpoint's variance, which stages with both a size and a standard error can belie. */
export function varianceWarnings(stages: readonly StageResult[], endpoint: Endpoint): Warning[] {
  const size = sum(stages.map(({ size }) => size ?? Number.NaN));
  const information = sum(stages.map(({ information }) => information ?? Number.NaN));
  const ratio = endpoint.informationAt(size) / information;
  if (!(Math.max(ratio, 1 / ratio) > SUSPECT_VARIANCE_RATIO)) return [];
  const message = `The stages show ${quoted(ratio)} times the variance that the endpoint gives for their size, and the answer rests on the endpoint's. To use the observed standard deviation or rate, send it in nuisance.`;
  return [{ code: 'variance-differs', message }];
}
