// A survival endpoint in its one form: what changes nothing is left out, so that equal designs have equal ids.
import type { SurvivalEndpoint, SurvivalStratum } from '../../../schemas/design/endpoints.ts';
import type { SurvivalTest } from '../../../schemas/design/survival-fields.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, quoted } from '../../refusal.ts';
import { checkPieces } from './piecewise.ts';

/** What an endpoint and a stratum both state. */
export type StatedHazards = Omit<SurvivalStratum, 'name' | 'share'>;

export const CONTROL_FIELDS = [
  'controlMedian',
  'controlHazards',
  'controlWeibull',
  'controlSurvival',
] as const;

/** With any of these, a formula for the events may be well off, and the default method is `score`. */
const GENERAL_FIELDS = [
  'hazardRatios',
  'controlWeibull',
  'controlSurvival',
  'cureRate',
  'treatmentDropoutHazard',
  'strata',
  'maxFollowUp',
  'test',
] as const;

export function generalFieldOf(spec: SurvivalEndpoint): string | undefined {
  return GENERAL_FIELDS.find((field) => spec[field] !== undefined);
}

function checkOneOf<Stated>(stated: Stated, fields: readonly (keyof Stated & string)[], at: string): void {
  const given = fields.filter((field) => stated[field] !== undefined);
  if (given.length < 2) return;
  throw invalid(`${at}/${given[1]}`, `Both ${given[0]} and ${given[1]} were given. Give one.`);
}

function hazardOfLoss(lost: StatedHazards['dropout']): number | undefined {
  return lost && Math.abs(Math.log1p(-lost.share)) / lost.time;
}

function normaliseHazards<Stated extends StatedHazards>(stated: Stated, at: string): Stated {
  checkOneOf(stated, CONTROL_FIELDS, at);
  checkOneOf(stated, ['hazardRatio', 'hazardRatios'], at);
  checkOneOf(
    { ...stated, dropoutHazard: stated.dropoutHazard || undefined },
    ['dropoutHazard', 'dropout'],
    at,
  );
  checkOneOf(stated, ['treatmentDropoutHazard', 'treatmentDropout'], at);
  if (stated.hazardRatios) checkPieces(stated.hazardRatios, `${at}/hazardRatios`);
  const ratios = stated.hazardRatios?.filter(({ ratio }, j, all) => ratio !== all[j - 1]?.ratio);
  const exponential = stated.controlWeibull?.shape === 1;
  return {
    ...stated,
    hazardRatio: ratios?.length === 1 ? ratios[0].ratio : stated.hazardRatio,
    hazardRatios: ratios?.length === 1 ? undefined : ratios,
    controlMedian: exponential ? stated.controlWeibull?.median : stated.controlMedian,
    controlWeibull: exponential ? undefined : stated.controlWeibull,
    dropoutHazard: hazardOfLoss(stated.dropout) ?? stated.dropoutHazard,
    dropout: undefined,
    treatmentDropoutHazard: hazardOfLoss(stated.treatmentDropout) ?? stated.treatmentDropoutHazard,
    treatmentDropout: undefined,
  };
}

function normaliseStrata(strata: readonly SurvivalStratum[]): SurvivalStratum[] {
  const total = sum(strata.map(({ share }) => share));
  // Thirds may be sent as 0.333.
  if (Math.abs(total - 1) > 0.0010001) {
    throw invalid(
      '/endpoint/strata',
      `The shares of the strata sum to ${quoted(total)}. They must sum to 1.`,
    );
  }
  const twice = strata.findIndex(
    ({ name }, s) => name && strata.findIndex((other) => other.name === name) < s,
  );
  if (twice >= 0) {
    throw invalid(`/endpoint/strata/${twice}/name`, 'An earlier stratum has this name. Give each its own.');
  }
  return strata.map((stratum, s) => normaliseHazards(stratum, `/endpoint/strata/${s}`));
}

function normaliseTest(test: SurvivalTest | undefined): SurvivalTest | undefined {
  if (test?.name === 'log-rank') return undefined;
  if (test?.name === 'fleming-harrington' && test.rho === 0 && test.gamma === 0) return undefined;
  if (test && 'time' in test) return { ...test, margin: test.margin || undefined };
  if (test?.name !== 'max-combo') return test;
  const { weights } = test;
  const twice = weights.findIndex((one, m) =>
    weights.slice(0, m).some(({ rho, gamma }) => rho === one.rho && gamma === one.gamma),
  );
  if (twice >= 0)
    throw invalid(`/endpoint/test/weights/${twice}`, 'These weights are listed twice. Give each once.');
  if (weights[0].finalOnly) {
    throw invalid(
      '/endpoint/test/weights/0/finalOnly',
      'The first weights set the information, so they count at every look. List first a test without finalOnly.',
    );
  }
  return { ...test, weights: weights.map((one) => ({ ...one, finalOnly: one.finalOnly || undefined })) };
}

export function normaliseSurvival(given: SurvivalEndpoint): SurvivalEndpoint {
  checkOneOf(given, ['followUp', 'studyDuration'], '/endpoint');
  const spec = normaliseHazards(given, '/endpoint');
  spec.strata &&= normaliseStrata(spec.strata);
  spec.cureRate ||= undefined;
  spec.test = normaliseTest(spec.test);
  if (!spec.strata && spec.treatmentDropoutHazard === spec.dropoutHazard)
    spec.treatmentDropoutHazard = undefined;
  if (spec.arms === 2) spec.arms = undefined;
  spec.method ??= generalFieldOf(spec) && spec.arms !== 1 ? 'score' : 'schoenfeld';
  return spec;
}

/** A followUp or studyDuration that is stated too must give the same end. */
export function survivalEndingAt(spec: SurvivalEndpoint, end: number, moving: boolean): SurvivalEndpoint {
  const { followUp, studyDuration, accrual = [] } = spec;
  const accrualTime = sum(accrual.map(({ duration = Number.NaN }) => duration));
  const stated = followUp === undefined ? (studyDuration ?? end) : accrualTime + followUp;
  if (!moving && !(Math.abs(stated / end - 1) < 1e-9)) {
    const field = followUp === undefined ? 'studyDuration' : 'followUp';
    throw invalid(
      `/endpoint/${field}`,
      `${field} is ${spec[field]}, but the looks already end the study at ${quoted(end)}. Leave it out.`,
    );
  }
  return { ...spec, followUp: undefined, studyDuration: end };
}
