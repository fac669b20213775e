// The forms in which a look can be sent, each read as a statistic.

import type { OutcomeLook } from '../../../schemas/analysis/analysis-request.ts';
import type { ObservedLook } from '../../../schemas/design/boundaries.ts';
import { type BoundScales, degreesAt, effectAtZ, informationAt } from '../../design/bounds/scales.ts';
import { fractionOf } from '../../design/monitoring/observed-timing.ts';
import { tFromZ } from '../../numerics/student.ts';
import { invalid } from '../../refusal.ts';
import { endpointAnalysis } from '../endpoints/index.ts';
import { ratioWarnings } from '../slips.ts';
import { capped, type LookStatistic, thetaOfEstimate, waldStatistic } from './look-statistic.ts';
import { oneSampleLogRank } from './one-sample-log-rank.ts';
import { checkOwnForm } from './own-forms.ts';
import { estimateOfInterval, withLogRankZ, zOfReportedP } from './reported.ts';
import { type LookContext, summaryStatistic } from './summaries.ts';

type Field = keyof OutcomeLook;

const SIZES = ['information', 'fraction', 'events', 'sampleSize'] as const;

/** The fields that mark each form, and the others that it may have beside `spendingTime`. */
const FORMS = {
  interval: { marks: ['lower', 'upper'], others: ['hazardRatio', 'level', 'events', 'sampleSize'] },
  hazardRatio: { marks: ['hazardRatio'], others: ['z', ...SIZES] },
  z: { marks: ['z'], others: [...SIZES, 'covariance'] },
  components: { marks: ['components'], others: [...SIZES, 'covariance'] },
  p: { marks: ['p'], others: ['pSides', 'favours', ...SIZES] },
  estimate: { marks: ['estimate', 'standardError'], others: ['degreesOfFreedom', 'events', 'sampleSize'] },
  expected: { marks: ['expectedEvents'], others: ['events'] },
  arms: { marks: ['control', 'treatment'], others: [] },
} satisfies Record<string, { marks: readonly Field[]; others: readonly Field[] }>;

const CHOICES =
  'Give one of: z with a size; p with pSides and a size; estimate with standardError; control with treatment; hazardRatio with events, alone or with lower and upper or with z.';

function formOf(look: OutcomeLook, at: string): keyof typeof FORMS {
  const given = (Object.keys(look) as Field[]).filter((field) => look[field] !== undefined);
  const names = Object.keys(FORMS) as (keyof typeof FORMS)[];
  const form = names.find((name) => FORMS[name].marks.some((field) => given.includes(field)));
  if (!form) throw invalid(at, `This look gives no outcome. ${CHOICES}`);
  const { marks, others } = FORMS[form];
  const stray = given.find((field) => ![...marks, ...others, 'spendingTime'].includes(field));
  if (stray) throw invalid(`${at}/${stray}`, `${stray} does not go with ${marks.join(' and ')}. ${CHOICES}`);
  return form;
}

/** A z, a p or a hazard ratio, whose variance is the one that the design gives to the look's size. */
function statedStatistic(
  context: LookContext,
  scales: BoundScales,
  look: OutcomeLook,
  at: string,
): LookStatistic {
  const { scale, weighted } = context.endpoint;
  const z = look.p === undefined ? (look.components?.[0] ?? look.z) : zOfReportedP(look, at);
  const { hazardRatio, information, fraction, events, sampleSize } = look;
  const progress = { information, fraction, events, sampleSize };
  const reached = fractionOf(progress, scales, at);
  const standardError = weighted
    ? scale.toTheta(effectAtZ(scales, 1, reached) ?? Number.NaN)
    : 1 / Math.sqrt(informationAt(scales, reached));
  const degrees = degreesAt(scales, reached);
  const fromZ = (value: number): number => (degrees === undefined ? value : tFromZ(capped(value), degrees));
  const theta = hazardRatio === undefined ? fromZ(z ?? 0) * standardError : scale.toTheta(hazardRatio);
  const statistic = waldStatistic(scale, theta, standardError, degrees);
  const own = hazardRatio === undefined || z === undefined ? {} : withLogRankZ(scale, hazardRatio, z, at);
  const bareZ = look.z !== undefined && hazardRatio === undefined;
  return { ...statistic, ...own, z: z ?? statistic.z, bareZ, progress, shown: {}, warnings: [] };
}

function estimateStatistic(
  { endpoint, fractionBy }: LookContext,
  look: OutcomeLook,
  at: string,
): LookStatistic {
  const { estimate, standardError, degreesOfFreedom, events, sampleSize: bySize } = look;
  if (estimate === undefined || standardError === undefined) {
    const absent = estimate === undefined ? 'estimate' : 'standardError';
    throw invalid(`${at}/${absent}`, `${absent} is missing. estimate and standardError go together.`);
  }
  const { scale, unit } = endpoint;
  const sampleSize = typeof bySize === 'object' ? bySize.control + bySize.treatment : bySize;
  const information = standardError ** -2;
  const count = unit === 'events' ? events : sampleSize;
  const byCount =
    fractionBy === 'count' && !endpoint.informationFromData && unit !== 'information' && count !== undefined;
  const counted: ObservedLook = unit === 'events' ? { events } : { sampleSize: bySize };
  const progress = byCount ? counted : { information };
  const warnings = look.hazardRatio === undefined ? ratioWarnings(scale, estimate, standardError) : [];
  if (endpoint.degrees && degreesOfFreedom === undefined) {
    warnings.push({
      code: 'degrees-unknown',
      message: 'the estimate is taken as normal, though the design has a t test. Send degreesOfFreedom.',
    });
  }
  return {
    ...waldStatistic(scale, thetaOfEstimate(scale, estimate), standardError, degreesOfFreedom),
    progress,
    information,
    sizePerInformation: count === undefined || endpoint.informationFromData ? undefined : count / information,
    shown: { sampleSize, events },
    warnings,
  };
}

function expectedStatistic(
  { endpoint }: LookContext,
  { events, expectedEvents = 0 }: OutcomeLook,
  at: string,
): LookStatistic {
  if (endpoint.arms !== 1 || endpoint.unit !== 'events') {
    throw invalid(`${at}/expectedEvents`, `expectedEvents is for a survival design with one arm. ${CHOICES}`);
  }
  if (events === undefined) throw invalid(`${at}/events`, 'events is missing. It goes with expectedEvents.');
  return oneSampleLogRank(endpoint.scale, events, expectedEvents);
}

/** `at` is the look's pointer. */
export function lookStatisticOf(
  context: LookContext,
  scales: BoundScales,
  look: OutcomeLook,
  at: string,
): LookStatistic {
  checkOwnForm(context.endpoint, look, at);
  const form = formOf(look, at);
  if (look.hazardRatio !== undefined && !endpointAnalysis(context.spec).timeToEvent) {
    throw invalid(
      `${at}/hazardRatio`,
      `hazardRatio needs a survival endpoint, and this design’s is ${context.spec.type}. Give its logarithm as estimate, with standardError.`,
    );
  }
  let statistic: LookStatistic;
  if (form === 'arms') statistic = summaryStatistic(context, look, at);
  else if (form === 'expected') statistic = expectedStatistic(context, look, at);
  else if (form === 'estimate') statistic = estimateStatistic(context, look, at);
  else if (form === 'interval') {
    const { warnings, ...estimate } = estimateOfInterval(look, at);
    statistic = { ...estimateStatistic(context, { ...look, ...estimate }, at), warnings };
  } else statistic = statedStatistic(context, scales, look, at);
  const { spendingTime, components, covariance } = look;
  return { ...statistic, components, progress: { ...statistic.progress, spendingTime, covariance } };
}
