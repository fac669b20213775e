// A trial's history: each look's statistic against its bounds, and the decision analysis if it has come.
import type {
  AnalysedDelayedLook,
  DelayedAnalysisRequest,
  Outcome,
} from '../../../schemas/delayed/analysis.ts';
import type { PipelineLook } from '../../../schemas/delayed/monitoring.ts';
import { checkStatistics } from '../../analysis/analyse.ts';
import { checkGrowth } from '../../analysis/history-checks.ts';
import { lookStatisticOf } from '../../analysis/statistics/forms.ts';
import type { LookStatistic } from '../../analysis/statistics/look-statistic.ts';
import { nominalP } from '../../design/bounds/scales.ts';
import { scalesOf } from '../../design/stored.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import { recruitmentDecision } from '../decision.ts';
import { type DelayedMonitoring, monitorDelayed } from '../monitoring/monitor.ts';
import type { RunningDesign } from '../rule.ts';
import { asOrdinary, sequentialSpec } from '../spec.ts';

export interface DelayedHistory {
  monitoring: DelayedMonitoring;
  statistics: LookStatistic[];
  /** The statistic of the decision analysis after an early stop. */
  decisionStatistic?: LookStatistic;
  looks: AnalysedDelayedLook[];
}

type SentLook = DelayedAnalysisRequest['looks'][number];

export function outcomeOf({
  z,
  t,
  degreesOfFreedom,
  standardError,
  effectAt,
  shown,
}: LookStatistic): Outcome {
  const { control, treatment } = shown;
  return {
    control,
    treatment,
    z,
    p: nominalP(z, 1),
    t,
    degreesOfFreedom,
    effect: effectAt(0),
    standardError,
  };
}

type Counts = Pick<AnalysedDelayedLook, 'sampleSize' | 'events'>;

/** The counts that were sent, in place of those that the information implies. */
function countsOf({ shown }: LookStatistic, implied: Counts): Counts {
  return { sampleSize: shown.sampleSize ?? implied.sampleSize, events: shown.events ?? implied.events };
}

/** Where the data set a look's information, a pipeline of subjects or events is turned into information too. */
function progressOf(sent: SentLook, statistic: LookStatistic, endpoint: Endpoint): PipelineLook {
  const { progress, sizePerInformation = endpoint.sizeAt(1) } = statistic;
  const estimated = progress.information !== undefined && sent.information === undefined;
  const divisor = estimated && endpoint.unit !== 'information' ? sizePerInformation : 1;
  return { ...progress, pipeline: sent.pipeline === undefined ? undefined : sent.pipeline / divisor };
}

/** Whether recruitment must end at this look: a non-binding futility bound may be overruled. */
export function mustStop(design: RunningDesign, { crossed, final }: AnalysedDelayedLook): boolean {
  return (
    final || crossed === 'efficacy' || (crossed !== null && !!sequentialSpec(design.spec).futility?.binding)
  );
}

function checkStops(design: RunningDesign, { looks, decisionStatistic }: DelayedHistory): void {
  const stop = looks.slice(0, -1).find((look) => mustStop(design, look));
  if (stop) {
    throw noAnswer(
      `/looks/${stop.look}`,
      `Recruitment stopped at look ${stop.look}, where z = ${quoted(stop.z)} crossed the ${stop.crossed} bound, and it cannot start again. End the looks there, and send all the data that have come since as withPipeline.`,
    );
  }
  const now = last(looks);
  if (decisionStatistic && !now.crossed) {
    throw noAnswer(
      '/withPipeline',
      `withPipeline follows a stop, but z = ${quoted(now.z)} crossed no bound at look ${now.look}. Send these data as the next look; if the trial was ended for another reason, with final: true.`,
    );
  }
  if (decisionStatistic && now.withPipeline.fraction === now.fraction && decisionStatistic.z !== now.z) {
    throw noAnswer(
      '/withPipeline',
      `withPipeline has the same size as look ${now.look}, but z = ${quoted(decisionStatistic.z)} in place of ${quoted(now.z)}. Its size counts the pipeline too; if no more responses came, repeat the look’s data.`,
    );
  }
}

export function delayedHistory(design: RunningDesign, request: DelayedAnalysisRequest): DelayedHistory {
  const scales = scalesOf(asOrdinary(design));
  const context = { spec: design.spec.endpoint, endpoint: scales.endpoint, fractionBy: request.fractionBy };
  const statistics = request.looks.map(({ pipeline: _, ...look }, k) =>
    lookStatisticOf(context, scales, look, `/looks/${k}`),
  );
  const decisionStatistic =
    request.withPipeline && lookStatisticOf(context, scales, request.withPipeline, '/withPipeline');
  checkStatistics(decisionStatistic ? [...statistics, decisionStatistic] : statistics);
  checkGrowth(statistics);
  const monitoring = monitorDelayed(design, {
    looks: request.looks.map((sent, k) => progressOf(sent, statistics[k], scales.endpoint)),
    withPipeline: decisionStatistic?.progress,
    final: request.final,
  });
  const looks = monitoring.answer.looks.map((bounds, k) => ({
    ...bounds,
    ...countsOf(statistics[k], bounds),
    withPipeline:
      decisionStatistic && k === statistics.length - 1
        ? { ...bounds.withPipeline, ...countsOf(decisionStatistic, bounds.withPipeline) }
        : bounds.withPipeline,
    ...outcomeOf(statistics[k]),
    ...recruitmentDecision(design, monitoring.rule.looks[k], statistics[k].z, bounds.final),
  }));
  const history = { monitoring, statistics, decisionStatistic, looks };
  checkStops(design, history);
  return history;
}
