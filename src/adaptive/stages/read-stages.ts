// Stages as they are sent, onto the z scale. Direction and margin are applied here, by the endpoint.

import type { Stage } from '../../../schemas/adaptive/stages.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import { capped, LARGEST_Z, thetaOfEstimate } from '../../analysis/statistics/look-statistic.ts';
import { summaryStatistic } from '../../analysis/statistics/summaries.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { checkSingleDrift } from '../../endpoints/single-drift.ts';
import { zFromT } from '../../numerics/student.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import { zOfP } from '../combination/combination.ts';
import { logRankIncrement } from './log-rank.ts';
import type { StageResult, StageStatistic } from './stage-statistic.ts';
import { singleStageWarnings } from './warnings.ts';

const FORMS = ['p', 'z', 't', 'estimate', 'treatment', 'logRank'] as const;
const MEASURES = ['sampleSize', 'events', 'information'] as const;

/** Without an endpoint, higher is better and the null effect is 0. */
export function endpointOrDefault(spec?: EndpointSpec): Endpoint {
  const endpoint = endpointOf(spec ?? { type: 'canonical', theta: 1 });
  checkSingleDrift(endpoint, 'A test that combines stages');
  return endpoint;
}

function checkForm(stage: Stage, at: string): void {
  const given = FORMS.filter((form) => stage[form] !== undefined);
  if (given.length !== 1) {
    throw invalid(
      at,
      `A stage gives exactly one of ${FORMS.join(', ')}, but this has ${given.join(' and ') || 'none'}.`,
    );
  }
  const [form] = given;
  const needed = form === 't' ? 'degrees' : form === 'estimate' ? 'standardError' : undefined;
  if (needed && stage[needed] === undefined)
    throw invalid(`${at}/${needed}`, `${needed} is missing, but ${form} needs it.`);
  const allowed: Record<typeof form, readonly string[]> = {
    p: MEASURES,
    z: MEASURES,
    t: ['degrees', ...MEASURES],
    estimate: ['standardError', 'degrees', 'sampleSize', 'events'],
    treatment: ['control'],
    logRank: [],
  };
  for (const [field, value] of Object.entries(stage)) {
    if (value === undefined || field === form || allowed[form].includes(field)) continue;
    throw invalid(`${at}/${field}`, `${field} does not go with ${form}. Leave it out.`);
  }
}

function ratioOf({ p, z, t, estimate, standardError = 1 }: Stage, { scale }: Endpoint): number {
  if (p !== undefined) return zOfP(p);
  return estimate === undefined ? (z ?? t ?? Number.NaN) : thetaOfEstimate(scale, estimate) / standardError;
}

function readStatistic(stage: Stage, endpoint: Endpoint): StageStatistic {
  const { degrees, standardError } = stage;
  const ratio = ratioOf(stage, endpoint);
  const measured = standardError === undefined ? stage.information : standardError ** -2;
  const size = endpoint.unit === 'information' ? measured : stage[endpoint.unit];
  const information = measured ?? (size && endpoint.informationAt(size));
  return {
    z: degrees === undefined ? ratio : capped(zFromT(ratio, degrees)),
    ratio,
    degrees,
    information,
    size,
  };
}

function readSummaries(
  stage: Stage,
  spec: EndpointSpec | undefined,
  endpoint: Endpoint,
  at: string,
): StageResult {
  if (!spec)
    throw invalid(
      at,
      'control and treatment need a normal or binary endpoint, to say which test applies and which way is better. Give endpoint.',
    );
  const { z, t, degreesOfFreedom, standardError, effectAt, shown, warnings } = summaryStatistic(
    { spec, endpoint, fractionBy: 'count' },
    stage,
    at,
  );
  const ratio = t ?? z;
  // A score test's z is not quite its estimate over its standard error. This information makes it so.
  const testBased = (ratio / endpoint.scale.toTheta(effectAt(0))) ** 2;
  const information =
    Math.abs(ratio) > 1e-3 && testBased > 0 && testBased < Infinity ? testBased : standardError ** -2;
  const notes = warnings.map(({ code, message }) => ({ code, message: `: ${message}` }));
  const pivotAt = endpointAnalysis(spec).pivot?.(endpoint.scale, stage);
  return { z, ratio, degrees: degreesOfFreedom, information, size: shown.sampleSize, pivotAt, notes };
}

/** `at` is the pointer of the list. `specAt` gives a stage's endpoint, if its allocation is its own. */
export function readStages(
  stages: readonly Stage[],
  spec: EndpointSpec | undefined,
  at: string,
  specAt: (k: number) => EndpointSpec | undefined = (): EndpointSpec | undefined => spec,
): StageResult[] {
  const common = endpointOrDefault(spec);
  const endpoints = stages.map((_, k) => (specAt(k) === spec ? common : endpointOrDefault(specAt(k))));
  const readStage = (stage: Stage, k: number): StageStatistic & Partial<StageResult> => {
    const endpoint = endpoints[k];
    if (stage.logRank)
      return logRankIncrement(stage.logRank, stages[k - 1]?.logRank, endpoint, `${at}/${k}/logRank`);
    return stage.treatment
      ? readSummaries(stage, specAt(k), endpoint, `${at}/${k}`)
      : readStatistic(stage, endpoint);
  };
  return stages.map((stage, k) => {
    checkForm(stage, `${at}/${k}`);
    if ((stage.logRank === undefined) !== (stages[0].logRank === undefined)) {
      throw invalid(
        `${at}/${k}`,
        'logRank is cumulative and the other forms are not, so they cannot be mixed. Use it at every stage or at none.',
      );
    }
    const statistic = readStage(stage, k);
    if (stage.p === 1 || Math.abs(statistic.ratio) <= LARGEST_Z) {
      return {
        ...statistic,
        notes: [
          ...(statistic.notes ?? []),
          ...singleStageWarnings(stage, stages[k - 1], statistic, endpoints[k]),
        ],
      };
    }
    throw noAnswer(
      `${at}/${k}`,
      `Stage ${k + 1} is ${quoted(statistic.ratio)} standard errors from the null, and the limit is ${LARGEST_Z}. Check its units.`,
    );
  });
}

/** What is doubtful about the stages. `whose` follows "Stage 2". */
export function stageWarnings(stages: readonly StageResult[], whose = ''): Warning[] {
  return stages.flatMap(({ notes }, k) =>
    notes.map(({ code, message }) => ({ code, message: `Stage ${k + 1}${whose}${message}` })),
  );
}
