// The hazards, accrual and follow-up of a survival endpoint, checked and in one form.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import type { AccrualPeriod } from '../endpoint.ts';
import { generalFieldOf } from './normalise.ts';
import { type Population, populationOf } from './population.ts';

export interface Timeline {
  /** Under the design effect. */
  population: Population;
  /** The last duration is Infinity when the accrual time is to be solved for. */
  accrual: AccrualPeriod[];
  /** With neither, the end is solved for. */
  followUp?: number;
  studyDuration?: number;
}

export function accrualOf({
  accrual,
  followUp,
  studyDuration,
}: Pick<SurvivalEndpoint, 'accrual' | 'followUp' | 'studyDuration'>): AccrualPeriod[] {
  if (!accrual) {
    throw invalid(
      '/endpoint/accrual',
      'Subjects and dates need accrual, such as [{"duration": 12, "rate": 20}]. For events alone, leave out the control hazards too.',
    );
  }
  const open = accrual.findIndex(({ duration }) => duration === undefined);
  if (
    open >= 0 &&
    (open < accrual.length - 1 || (followUp ?? studyDuration) === undefined || last(accrual).rate === 0)
  ) {
    throw invalid(
      `/endpoint/accrual/${open}/duration`,
      'duration is missing. To solve for the accrual time, leave it out of the last period only, with a positive rate and followUp or lookTimes.',
    );
  }
  if (accrual.every(({ rate }) => rate === 0)) {
    throw invalid(
      '/endpoint/accrual',
      'Every accrual rate is 0, so nobody would enter. Give a positive rate.',
    );
  }
  return accrual.map(({ duration = Infinity, rate }) => ({ duration, rate }));
}

/** Undefined when the trial is sized in events alone. `spec` is in its normal form. */
export function timelineOf(spec: SurvivalEndpoint, shares: Arms): Timeline | undefined {
  const { controlMedian, controlHazards, accrual, followUp, studyDuration, dropoutHazard, method } = spec;
  const given = [controlMedian, controlHazards, accrual, followUp, studyDuration, generalFieldOf(spec)];
  const needsDates = dropoutHazard > 0 || method === 'lachin-foulkes' || method === 'score';
  if (!needsDates && given.every((field) => field === undefined)) return undefined;
  return { population: populationOf(spec, shares), accrual: accrualOf(spec), followUp, studyDuration };
}
