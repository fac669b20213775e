// Looks at calendar times, and spending by other times than the information's, as a protocol states them.
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sizesPhrase } from '../design-parts.ts';
import { percent, significant, timeSpan } from '../figures.ts';
import { sentences } from '../words.ts';

/** Undefined where the looks fall at their information. */
export function lookDatesSentence({ spec, looks }: SequentialDesign, unit?: string): string | undefined {
  const { lookTimes, minimumEvents } = spec;
  if (!lookTimes) return undefined;
  const times = sizesPhrase(
    lookTimes.map((time, k) => (k < lookTimes.length - 1 ? significant(time) : timeSpan(time, unit))),
  );
  const wait = minimumEvents
    ? `, or when ${sizesPhrase(minimumEvents.map(String))} events have occurred if that is later`
    : '';
  const shares = sizesPhrase(looks.slice(0, -1).map((look) => percent(look.fraction)));
  return sentences(
    `The ${looks.length > 1 ? 'analyses' : 'analysis'} will take place ${times} after the first entry${wait}.`,
    looks.length > 1 &&
      `Under the design effect that is at ${shares} of the maximum information, and at the end.`,
  );
}

export function spendingSentences(
  { spec, looks }: SequentialDesign,
  { informationFromData, componentsAt }: Endpoint,
): string {
  const times = sizesPhrase(looks.map((look) => significant(look.spendingTime ?? look.fraction, 3)));
  const basis =
    spec.spendingTimes === 'calendar' ? ', which are the planned shares of the study’s duration' : '';
  return sentences(
    spec.spendingTimes && `Error will be spent at the spending times ${times}${basis}.`,
    informationFromData &&
      `Information is that of the ${componentsAt ? 'first of the tests' : 'test itself'}, not the number of events.`,
    componentsAt &&
      'The bounds apply to the largest z, and follow from the joint normal distribution of all the tests at all the analyses.',
  );
}
