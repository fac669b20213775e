// A trial that states both its subjects and its events. The accrual is fitted to the subjects, and the end follows.

import type { DesignRequest } from '../../../schemas/design/design-request.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { ifSizedInEvents } from '../../endpoints/index.ts';
import { last, sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';

/** The request's endpoint, with an accrual that gives `maxSampleSize` subjects if `maxEvents` is stated too. */
export function withStatedSubjects({
  endpoint: stated,
  maxSampleSize: subjects,
  maxEvents: events,
}: Pick<DesignRequest, 'endpoint' | 'maxSampleSize' | 'maxEvents'>): EndpointSpec {
  const endpoint = ifSizedInEvents(stated);
  if (subjects === undefined || events === undefined || !endpoint?.accrual) return stated;
  if ((endpoint.followUp ?? endpoint.studyDuration) !== undefined) {
    throw invalid(
      '/maxEvents',
      'maxSampleSize, maxEvents and followUp (or lookTimes) were all given, but any two of them fix the third. Leave out followUp to solve for the study’s end, or give only one of the sizes.',
    );
  }
  if (events >= subjects) {
    throw noAnswer(
      '/maxEvents',
      `maxEvents is ${events}, but a subject has at most one event and maxSampleSize is ${subjects}. Give fewer events, or more subjects.`,
    );
  }
  const { accrual } = endpoint;
  const entered = sum(accrual.map(({ duration = 0, rate }) => duration * rate));
  const { duration, rate } = last(accrual);
  if (duration === undefined && rate > 0) {
    if (entered < subjects) {
      return { ...endpoint, accrual: accrual.with(-1, { duration: (subjects - entered) / rate, rate }) };
    }
    throw noAnswer(
      '/maxSampleSize',
      `maxSampleSize is ${subjects}, but ${quoted(entered)} subjects enter before the last accrual period. Give every period its duration to have the rates scaled.`,
    );
  }
  // A stored spec that is sent again keeps its rates to the last digit, and so its id.
  if (entered === 0 || Math.abs(entered / subjects - 1) < 1e-12) return endpoint;
  return {
    ...endpoint,
    accrual: accrual.map((period) => ({ ...period, rate: (period.rate * subjects) / entered })),
  };
}
