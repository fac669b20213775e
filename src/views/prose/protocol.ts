// The design as a protocol states it.

import { last } from '../../numerics/arrays.ts';
import { accrualPhrase, MEASURES, measuresOf, sizesPhrase } from '../design-parts.ts';
import type { DesignView, WholeLook } from '../designs/view.ts';
import { endpointWords } from '../endpoints/index.ts';
import { amount, count, percent, powerPercent, significant, timeSpan } from '../figures.ts';
import { counted, listed, sentences, sidedness, withArticle } from '../words.ts';
import { effectName, isNonInferiority } from './endpoints.ts';
import { crossing, interimRules } from './look-rules.ts';

function hypothesis({ design, display, protocol }: DesignView): string {
  const { scale } = display.endpoint;
  const { endpoint } = design.spec;
  const { equivalence } = display;
  const interims = design.looks.length - 1;
  const analyses = `${counted(interims, 'interim analysis', 'interim analyses')} and a final analysis`;
  const side = display.sides === 2 ? '' : scale.direction > 0 ? 'at most ' : 'at least ';
  const margin = isNonInferiority(endpoint, scale) ? ', the non-inferiority margin,' : '';
  return sentences(
    `The trial has ${protocol.design}${interims > 0 ? ` with ${analyses}` : ''}.`,
    equivalence
      ? `The two null hypotheses, that the ${effectName(endpoint, scale)} is at most ${significant(equivalence.lower)} and that it is at least ${significant(equivalence.upper)},`
      : `The null hypothesis that the ${effectName(endpoint, scale)} is ${side}${significant(scale.nullEffect)}${margin}`,
    `will ${equivalence ? 'each ' : ''}be tested${display.arms ? ' for each treatment' : ''} by ${endpointWords(endpoint).test}`,
    `at ${display.arms ? 'a familywise' : interims > 0 ? 'an overall' : 'a'} ${sidedness(display.sides)} significance level of ${significant(design.alpha)}.`,
  );
}

function subjectsPhrase({ sampleSize, control, treatment }: WholeLook, arms?: number): string {
  if (control === undefined) return `${sampleSize} subjects`;
  const each = arms ? 'each treatment' : 'treatment';
  const split =
    control === treatment ? `${control} in each arm` : `${treatment} on ${each} and ${control} on control`;
  return `${sampleSize} subjects (${split})`;
}

/** In whole numbers where there are any, with the power that they give. */
function size(view: DesignView): string {
  const { design, display, timeUnit } = view;
  const { unit, scale } = display.endpoint;
  const whole = design.rounded && last(design.rounded.looks);
  const { assuming } = endpointWords(design.spec.endpoint, timeUnit);
  const max = design[unit]?.max ?? design.information.max;
  const unrounded =
    unit === 'information' ? `${amount(max)} units of information` : `${count(max)} ${MEASURES[unit]}`;
  const needed = !whole
    ? unrounded
    : unit === 'events'
      ? `${whole.events} events`
      : subjectsPhrase(whole, display.arms);
  const time = whole?.time ?? design.duration?.max;
  return sentences(
    `${assuming.length > 0 ? `Assuming ${listed(assuming)}, a` : 'A'} ${design.looks.length > 1 ? 'maximum' : 'total'} of ${needed}`,
    `gives ${powerPercent(design.rounded?.power ?? design.power)} power at ${withArticle(scale.name)} of ${significant(scale.designEffect, 4)}.`,
    unit === 'events' &&
      whole?.sampleSize !== undefined &&
      `It will enrol ${subjectsPhrase(whole, display.arms)}, at about ${accrualPhrase(view)}.`,
    unit === 'information' && design.accrual && `They will enter at about ${accrualPhrase(view)}.`,
    time !== undefined &&
      `The final analysis is expected ${timeSpan(time, timeUnit, 3)} after the first entry.`,
  );
}

function timing({ design, display, lookDates, timeUnit }: DesignView): string {
  const dated = lookDates?.(timeUnit);
  if (dated) return dated;
  const { unit } = display.endpoint;
  const interims = design.looks.slice(0, -1);
  const plural = interims.length > 1;
  const sizes = (design.rounded?.looks.slice(0, -1) ?? interims).map((look) =>
    unit === 'information' ? 0 : (look[unit] ?? 0),
  );
  const fractions = sizesPhrase(interims.map((look) => percent(look.fraction).replace('.0%', '%')));
  const counts = `${sizesPhrase(sizes.map(count))} ${unit === 'events' ? 'events have occurred' : 'subjects have an observed outcome'}${display.arms && display.futility && unit !== 'events' ? ' if no arm is dropped' : ''}`;
  const times = interims.flatMap(({ time }) => (time === undefined ? [] : timeSpan(time, timeUnit, 3)));
  const dates = times.length > 0 ? `, expected ${sizesPhrase(times)} after the first entry` : '';
  return `The interim ${plural ? 'analyses are' : 'analysis is'} planned at ${fractions} of the maximum information${unit === 'information' ? `${dates}.` : `, when ${counts}.`}`;
}

function expectation({ design, display }: DesignView): string {
  const [measure] = measuresOf(design);
  const sizes = design[measure];
  if (!sizes || !('fixed' in sizes)) return '';
  const what = measure === 'information' ? 'information' : `number of ${MEASURES[measure]}`;
  return `The expected ${what} at the stop is ${amount(sizes.expectedNull)} ${(display.arms ?? 1) > 1 ? 'when no treatment works' : 'under the null hypothesis'} and ${amount(sizes.expectedAlternative)} under the design effect, against ${amount(sizes.fixed)} without interim analyses.`;
}

function finalRules(view: DesignView): string {
  const { design, display } = view;
  const { efficacy, harm } = last(design.looks);
  const opening = design.looks.length > 1 ? 'With the planned timing, the final analysis' : 'The analysis';
  const whose = display.equivalence ? 'a' : display.arms ? 'a treatment’s' : 'the';
  return sentences(
    efficacy !== null &&
      `${opening} rejects ${whose} null hypothesis if ${crossing('efficacy', efficacy, view)}.`,
    harm ? `It indicates harm if ${crossing('harm', harm, view)}.` : undefined,
  );
}

export function protocolParagraphs(view: DesignView): string[] {
  if (view.protocol.paragraphs) return view.protocol.paragraphs;
  const opening = sentences(hypothesis(view), size(view));
  if (view.design.looks.length === 1) {
    const both = view.display.equivalence && 'Equivalence is shown if both are rejected.';
    return [sentences(opening, view.lookDates?.(view.timeUnit), view.protocol.rules, finalRules(view), both)];
  }
  return [
    opening,
    sentences(timing(view), view.protocol.rules),
    ...interimRules(view),
    sentences(finalRules(view), expectation(view)),
  ];
}
