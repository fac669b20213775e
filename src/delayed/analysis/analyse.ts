// The answer to "where does the trial stand?" when responses are delayed.

import type { ConditionalPower } from '../../../schemas/analysis/analysis.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { DelayedAnalysis, DelayedAnalysisRequest } from '../../../schemas/delayed/analysis.ts';
import { atLook, dataWarnings, estimateWarnings } from '../../analysis/history-checks.ts';
import { outlookOf } from '../../analysis/inference/conditional-power.ts';
import {
  ignoredFutilityPowerWarnings,
  ignoredFutilityWarnings,
} from '../../analysis/inference/futility-warnings.ts';
import { last } from '../../numerics/arrays.ts';
import { quoted } from '../../refusal.ts';
import { isReversal, rejectsNull } from '../decision.ts';
import { conditionalPower, ruleAhead } from '../monitoring/looks-ahead.ts';
import { countedRule, finalLook, type RunningDesign } from '../rule.ts';
import { asOrdinary } from '../spec.ts';
import { type DelayedHistory, delayedHistory, mustStop, outcomeOf } from './history.ts';
import { delayedInference } from './inference.ts';
import { delayedSignWarnings } from './sign.ts';

type Conclusion = Pick<DelayedAnalysis, 'decision' | 'withPipeline' | 'conditionalPower' | 'inference'>;

function historyWarnings({ monitoring, statistics, decisionStatistic, looks }: DelayedHistory): Warning[] {
  const warnings = looks.flatMap((look, k) => {
    const found = dataWarnings(statistics, k);
    if (look.crossed && k < looks.length - 1) {
      const message =
        'the futility bound was crossed and recruitment went on. It does not bind, so alpha holds.';
      found.push({ code: 'futility-overruled', message });
    }
    return found.map((warning) => atLook(look.look, warning));
  });
  const withPipeline = (decisionStatistic ? dataWarnings([last(statistics), decisionStatistic], 1) : []).map(
    ({ code, message }) => ({
      code,
      message: `With the pipeline, ${message}`,
    }),
  );
  const estimate = estimateWarnings(monitoring.scales.endpoint, last(looks), last(statistics));
  return [...monitoring.answer.warnings, ...warnings, ...withPipeline, ...estimate];
}

/** The chance of a rejection: at the decision analysis after a stop, or else at the planned looks ahead. Adds to `warnings`. */
function powerAhead(
  design: RunningDesign,
  history: DelayedHistory,
  obeyFutility: boolean,
  warnings: Warning[],
): ConditionalPower | undefined {
  const { monitoring } = history;
  const now = last(history.looks);
  const { decidedAt, decision } = last(monitoring.rule.looks);
  const waiting = { looks: [finalLook(decidedAt, decision)], rejectsAfterFutility: false };
  if (now.decision !== 'await-pipeline' && mustStop(design, now)) return undefined;
  const ahead = now.decision === 'await-pipeline' ? waiting : ruleAhead(design, monitoring);
  if (!ahead) return undefined;
  const { scale } = monitoring.scales.endpoint;
  const outlook = outlookOf(asOrdinary(design), monitoring.scales, last(history.statistics), now.fraction);
  const end = { fraction: last(ahead.looks).decidedAt, z: last(ahead.looks).decision };
  const powerAt = (
    effect: number | 'trend',
    rule = obeyFutility ? ahead : countedRule(design.spec, ahead),
  ): number => conditionalPower(rule, outlook.driftAt(effect, end), now.fraction, now.z);
  const underDesign = powerAt(scale.designEffect);
  warnings.push(...ignoredFutilityPowerWarnings(underDesign, powerAt(scale.designEffect, ahead)));
  return { design: underDesign, trend: powerAt('trend'), null: powerAt(scale.nullEffect) };
}

/** For a trial whose responses are all in. Adds to `warnings`. */
function conclude(
  design: RunningDesign,
  history: DelayedHistory,
  obeyFutility: boolean,
  warnings: Warning[],
): Conclusion {
  const { monitoring, decisionStatistic } = history;
  const now = last(history.looks);
  const statistic = decisionStatistic ?? last(history.statistics);
  const { z } = statistic;
  const decisionZ = last(monitoring.rule.looks).decision;
  const stoppedForFutility = now.crossed === 'futility';
  const rejected = rejectsNull(design, now.crossed, z, decisionZ);
  const reversal = isReversal(now.crossed, rejected);
  const ending = { k: now.look - 1, z, rejected, stoppedForFutility };
  const found = delayedInference(design, history, ending, statistic);
  const inference = obeyFutility ? { ...found, ...found.withFutility } : found;
  warnings.push(
    ...ignoredFutilityWarnings(inference, monitoring.scales.endpoint.scale, statistic.standardError),
  );
  if (reversal) {
    warnings.push({
      code: 'decision-reversed',
      message: `Recruitment stopped for ${now.crossed}, but with the pipeline z = ${quoted(z)} against a decision bound of ${quoted(decisionZ)}, so the null is ${rejected ? '' : 'not '}rejected.`,
    });
  }
  if (!rejected && z >= decisionZ) {
    warnings.push({
      code: 'no-rejection-after-futility',
      message: `With the pipeline z = ${quoted(z)} is past the decision bound, but this design may not reject after a stop for futility.`,
    });
  }
  if (inference.mle < inference.lower || inference.mle > inference.upper) {
    warnings.push({
      code: 'estimate-outside-interval',
      message:
        'The interval leaves out the unadjusted estimate, as the ordering ranks an outcome first by how the trial stopped and whether it rejected. It keeps its level over repeated trials; report the estimate beside it.',
    });
  }
  if (!rejected && inference.p < design.spec.alpha) {
    warnings.push({
      code: 'p-below-alpha',
      message:
        'The p-value is below alpha, yet the null is not rejected: the rule as it was run spends less than alpha.',
    });
  }
  return {
    decision: rejected ? 'stop-efficacy' : 'stop-futility',
    withPipeline: decisionStatistic && {
      ...now.withPipeline,
      ...outcomeOf(decisionStatistic),
      decisionZ,
      reversal,
    },
    inference,
  };
}

export function analyseDelayed(design: RunningDesign, request: DelayedAnalysisRequest): DelayedAnalysis {
  const { obeyFutility = false } = request;
  const history = delayedHistory(design, request);
  const { looks, decisionStatistic, monitoring } = history;
  const now = last(looks);
  const warnings = [...historyWarnings(history), ...delayedSignWarnings(design, history)];
  const complete =
    decisionStatistic || (now.decision !== 'continue' && now.withPipeline.fraction === now.fraction);
  const conclusion = complete
    ? conclude(design, history, obeyFutility, warnings)
    : { decision: now.decision };
  if (!complete && now.crossed) {
    warnings.push({
      code: 'pipeline-pending',
      message:
        'The inference counts every subject recruited. When their responses are in, send all the data as withPipeline.',
    });
  }
  const { attainedAlpha, attainedPower } = monitoring.answer;
  const ahead = decisionStatistic ? undefined : powerAhead(design, history, obeyFutility, warnings);
  return { ...conclusion, looks, conditionalPower: ahead, attainedAlpha, attainedPower, warnings };
}
