// Stages as they are sent, onto the z scale. Direction and margin are applied here, by the endpoint.
import type { Warning } from '../../schemas/common.ts';
import type { EndpointSpec } from '../../schemas/endpoints.ts';
import type { Stage } from '../../schemas/stages.ts';
import type { Endpoint } from '../design/endpoints/endpoint.ts';
import { endpointOf } from '../design/endpoints/index.ts';
import { invalid, noAnswer, quoted } from '../numerics/refusal.ts';
import { zFromT } from '../numerics/student.ts';
import { zOfP } from './combination.ts';
import { logRankIncrement } from './log-rank-stages.ts';

export interface StageEvidence {
  z: number;
  /** The estimate of θ over its standard error: t if there are `degrees`, and otherwise z. */
  ratio: number;
  degrees?: number;
  information?: number;
  /** In the endpoint's unit. */
  size?: number;
}

const FORMS = ['p', 'z', 't', 'estimate', 'logRank'] as const;
const MEASURES = ['sampleSize', 'events', 'information'] as const;

/** No trial gives a z this large: it is a mistake in the units. */
const LARGEST_Z = 1000;

/** Without an endpoint, higher is better and the null effect is 0. */
export function endpointOrDefault(spec?: EndpointSpec): Endpoint {
  return endpointOf(spec ?? { type: 'canonical', theta: 1 });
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
    logRank: [],
  };
  for (const [field, value] of Object.entries(stage)) {
    if (value === undefined || field === form || allowed[form].includes(field)) continue;
    throw invalid(`${at}/${field}`, `${field} does not go with ${form}. Leave it out.`);
  }
}

function ratioOf({ p, z, t, estimate, standardError = 1 }: Stage, { scale }: Endpoint): number {
  if (p !== undefined) return zOfP(p);
  if (estimate === undefined) return z ?? t ?? Number.NaN;
  const nullValue = scale.ratio ? Math.log(scale.nullEffect) : scale.nullEffect;
  return (scale.direction * (estimate - nullValue)) / standardError;
}

function readStage(stage: Stage, endpoint: Endpoint): StageEvidence {
  const { degrees, standardError } = stage;
  const ratio = ratioOf(stage, endpoint);
  const measured = standardError === undefined ? stage.information : standardError ** -2;
  const size = endpoint.unit === 'information' ? measured : stage[endpoint.unit];
  const information = measured ?? (size && size * endpoint.informationPerUnit);
  if (degrees === undefined) return { z: ratio, ratio, information, size };
  // Where the tail of t underflows, z is held at that of the smallest double.
  const z = Math.sign(ratio) * Math.min(zFromT(Math.abs(ratio), degrees), zOfP(0));
  return { z, ratio, degrees, information, size };
}

/** `at` is the pointer of the list. */
export function readStages(stages: readonly Stage[], endpoint: Endpoint, at: string): StageEvidence[] {
  return stages.map((stage, k) => {
    checkForm(stage, `${at}/${k}`);
    if ((stage.logRank === undefined) !== (stages[0].logRank === undefined)) {
      throw invalid(
        `${at}/${k}`,
        'logRank is cumulative and the other forms are not, so they cannot be mixed. Use it at every stage or at none.',
      );
    }
    const evidence = stage.logRank
      ? logRankIncrement(stage.logRank, stages[k - 1]?.logRank, endpoint, `${at}/${k}/logRank`)
      : readStage(stage, endpoint);
    if (stage.p === 1 || Math.abs(evidence.ratio) <= LARGEST_Z) return evidence;
    throw noAnswer(
      `${at}/${k}`,
      `Stage ${k + 1} is ${quoted(evidence.ratio)} standard errors from the null, and the limit is ${LARGEST_Z}. Check its units.`,
    );
  });
}

/** Under this many subjects a statistic that estimates its variance is not near enough to normal (Kelly and others 2005, 5.2). */
const SMALLEST_NORMAL_STAGE = 20;

/** `what` names the stage. A t statistic needs no warning: its p-value is exact. */
export function smallStageWarnings(what: string, size: number, endpoint: Endpoint): Warning[] {
  const smallest = Math.max(SMALLEST_NORMAL_STAGE, Math.ceil(endpoint.smallSize));
  if (size >= smallest) return [];
  const unit = endpoint.unit === 'events' ? 'events' : 'subjects';
  return [
    {
      code: 'small-stage',
      message: `${what} has ${quoted(size)} ${unit}. Under ${smallest} the normal approximation is doubtful, and a combination test gives the stage its full weight however small it is, so the type I error can be well above alpha. Use a t or exact p-value, or a larger stage.`,
    },
  ];
}

/** What is doubtful about stages as they were sent. `whose` follows "Stage 2". */
export function stageWarnings(
  stages: readonly Stage[],
  read: readonly StageEvidence[],
  endpoint: Endpoint,
  whose = '',
): Warning[] {
  return stages.flatMap((stage, k) => {
    const what = `Stage ${k + 1}${whose}`;
    if (stage.p === 0 || stage.p === 1) {
      const message = `${what} has a p-value of exactly ${stage.p}, which can settle a combination test whatever the other stages show. If it was rounded, send more digits or z.`;
      return [{ code: 'extreme-p', message }];
    }
    const count = endpoint.unit === 'information' ? (stage.sampleSize ?? stage.events) : read[k].size;
    const exact = stage.p !== undefined || read[k].degrees !== undefined;
    return count === undefined || exact ? [] : smallStageWarnings(what, count, endpoint);
  });
}
