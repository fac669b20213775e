// What is doubtful about one stage. Each message goes on from "Stage 2".

import type { Stage } from '../../../schemas/adaptive/stages.ts';
import type { Warning } from '../../../schemas/common.ts';
import { ratioWarnings } from '../../analysis/slips.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { quoted } from '../../refusal.ts';
import { smallStageWarnings } from './small-stage.ts';
import type { StageStatistic } from './stage-statistic.ts';

/** Far enough against the treatment for a reversed sign to be worth ruling out, and rare by chance over many arms and stages. */
const SUSPECT_Z = -2.5;

/** Without an endpoint that counts subjects or events, the stage's own fields say which it has. */
function stageSizeWarnings(
  stage: Stage,
  before: Stage | undefined,
  { size }: StageStatistic,
  endpoint: Endpoint,
): Warning[] {
  if (endpoint.unit !== 'information')
    return size === undefined ? [] : smallStageWarnings('', size, endpoint);
  const cumulative = stage.logRank?.events;
  const events = cumulative === undefined ? stage.events : cumulative - (before?.logRank?.events ?? 0);
  if (events !== undefined) return smallStageWarnings('', events, { ...endpoint, unit: 'events' });
  return stage.sampleSize === undefined ? [] : smallStageWarnings('', stage.sampleSize, endpoint);
}

function directionWarnings({ z }: StageStatistic): Warning[] {
  if (z > SUSPECT_Z) return [];
  const message = ` has z = ${quoted(z)}, well against the treatment. If that is not what the data show, check the sign, the logarithm of a ratio, and that the endpoint says which way is better.`;
  return [{ code: 'effect-favours-control', message }];
}

function logarithmWarnings({ estimate, standardError }: Stage, { scale }: Endpoint): Warning[] {
  if (estimate === undefined || standardError === undefined) return [];
  return ratioWarnings(scale, estimate, standardError).map(({ code, message }) => ({
    code,
    message: `: ${message}`,
  }));
}

export function singleStageWarnings(
  stage: Stage,
  before: Stage | undefined,
  statistic: StageStatistic,
  endpoint: Endpoint,
): Warning[] {
  if (stage.p === 0 || stage.p === 1) {
    const message = ` has a p-value of exactly ${stage.p}, which can settle a combination test whatever the other stages show. If it was rounded, send more digits or z.`;
    return [{ code: 'extreme-p', message }];
  }
  const exact = stage.p !== undefined || statistic.degrees !== undefined;
  return [
    ...(exact ? [] : stageSizeWarnings(stage, before, statistic, endpoint)),
    ...directionWarnings(statistic),
    ...logarithmWarnings(stage, endpoint),
  ];
}
