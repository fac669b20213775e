// The looks and pipelines that a caller reports, as information fractions and spending times.
import type { DelayedBoundariesRequest, PipelineLook } from '../../../schemas/delayed/monitoring.ts';
import { type BoundScales, informationAt } from '../../design/bounds/scales.ts';
import { SAME_FRACTION, SMALLEST_GAP } from '../../design/looks.ts';
import { SAME_SIZE } from '../../design/monitoring/issued.ts';
import {
  END_TOLERANCE,
  fractionOf,
  LARGEST_FRACTION,
  timingOf,
} from '../../design/monitoring/observed-timing.ts';
import type { Timing } from '../../design/monitoring/timing.ts';
import { last } from '../../numerics/arrays.ts';
import { conflict, noAnswer, quoted } from '../../refusal.ts';
import { tooShort } from '../planning/pipelines.ts';
import { finalLook, type IssuedDelayedLook, type RunningDesign } from '../rule.ts';
import type { SpendingLook } from '../spending-bounds.ts';

export function timingOfLooks(looks: readonly SpendingLook[]): Timing {
  return { fractions: looks.map((look) => look.information), times: looks.map((look) => look.time) };
}

/** The pipeline of the planned interim look that lies nearest, as a share of the maximum. */
export function plannedPipeline({ looks }: RunningDesign, fraction: number): number {
  const distance = (look: { fraction: number }): number => Math.abs(look.fraction - fraction);
  const [nearest = last(looks)] = looks.slice(0, -1).sort((a, b) => distance(a) - distance(b));
  return nearest.withPipeline.fraction - nearest.fraction;
}

/** A pipeline is in its look's own measure. */
function sentPipeline(look: PipelineLook, scales: BoundScales): number | undefined {
  if (look.pipeline === undefined || look.fraction !== undefined) return look.pipeline;
  return look.pipeline / (look.information === undefined ? scales.maxSize : informationAt(scales, 1));
}

function checkStep(share: number, pointer: string, k: number): void {
  if (share >= 0 && share <= LARGEST_FRACTION && !tooShort(share)) return;
  throw noAnswer(
    pointer,
    `The pipeline of look ${k + 1} adds ${quoted(share)} of the maximum information. It can add 0, or from ${SMALLEST_GAP} to ${LARGEST_FRACTION}. Check its units.`,
  );
}

/** A look as the record has it. One by which recruitment was complete has no bounds to keep. */
function recordedLook(look: IssuedDelayedLook, sentShare: number | undefined, k: number): SpendingLook {
  const { fraction: information, spendingTime: time, decisionZ: decision } = look;
  const decidedAt = look.withPipeline.fraction;
  if (sentShare !== undefined && Math.abs((information + sentShare) / decidedAt - 1) > SAME_SIZE) {
    throw conflict(
      `/looks/${k}/pipeline`,
      `The pipeline of look ${k + 1} adds ${quoted(sentShare)} of the maximum information, but in the record it adds ${quoted(decidedAt - information)}. Leave it out, and the record’s is used.`,
    );
  }
  if (decision === null) return { information, decidedAt, time, closed: true };
  const [efficacy, futility] = [look.efficacy?.z ?? Infinity, look.futility?.z ?? -Infinity];
  const issued =
    time === 1 ? finalLook(information, decision) : { information, decidedAt, efficacy, futility, decision };
  return { information, decidedAt, time, issued };
}

export function observedLooks(
  design: RunningDesign,
  request: DelayedBoundariesRequest,
  scales: BoundScales,
): SpendingLook[] {
  const { fractions, times } = timingOf(request, scales, design.issued);
  let closed = false;
  return request.looks.map((look, k) => {
    const [information, time] = [fractions[k], times[k]];
    const issued = design.issued?.[k];
    if (issued) {
      closed = issued.decisionZ === null;
      return recordedLook(issued, sentPipeline(look, scales), k);
    }
    if (time === 1) {
      if (!look.pipeline) return { information, decidedAt: information, time };
      throw noAnswer(
        `/looks/${k}/pipeline`,
        `pipeline is ${look.pipeline}, but look ${k + 1} is the final analysis, which counts every response. Send it with the size that it will have once they are in, and no pipeline.`,
      );
    }
    const share = sentPipeline(look, scales) ?? plannedPipeline(design, information);
    checkStep(share, `/looks/${k}/pipeline`, k);
    const decidedAt = information + share;
    // Recruitment ends when its responses will reach the maximum (Jennison 2022, 2.2), and never starts again.
    closed ||= look.spendingTime === undefined && decidedAt >= 1 - END_TOLERANCE;
    return { information, decidedAt, time, closed };
  });
}

/** The fraction at the decision analysis that follows the last look, once it is known. */
export function decisionFraction(
  { withPipeline }: DelayedBoundariesRequest,
  looks: readonly SpendingLook[],
  scales: BoundScales,
): number | undefined {
  if (!withPipeline) return undefined;
  const { information, time, closed } = last(looks);
  if (time === 1 || closed) {
    throw noAnswer(
      '/withPipeline',
      `withPipeline follows an early stop, but by look ${looks.length} recruitment was complete. Send the analysis of all responses as the last look, with final: true.`,
    );
  }
  const fraction = fractionOf(withPipeline, scales, '/withPipeline');
  if (Math.abs(fraction - information) < SAME_FRACTION) return information;
  if (fraction < information) {
    throw noAnswer(
      '/withPipeline',
      `withPipeline has ${quoted(fraction)} of the maximum information, less than the ${quoted(information)} of look ${looks.length}. It must count the responses of that look as well as its pipeline. If it does, and the estimated variance has grown, fractionBy: count avoids this where the protocol allows it.`,
    );
  }
  checkStep(fraction - information, '/withPipeline', looks.length - 1);
  return fraction;
}
