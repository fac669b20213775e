// Warnings for answers that are right for what was sent, where what was sent is often a slip.

import type { Warning } from '../../../schemas/common.ts';
import type { Scenario } from '../../../schemas/design/characteristics.ts';
import type { SequentialSpec } from '../../../schemas/design/design.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { quoted } from '../../refusal.ts';
import type { BoundScales } from '../bounds/scales.ts';
import { sizeAtFraction } from '../bounds/scales.ts';
import { severity } from '../rates/approximation.ts';
import { dropoutWarnings, idleBoundWarnings, lowPowerWarnings } from '../slips.ts';
import { criticalZ } from './sizing.ts';

/** Pocock's bounds with a Pocock-shaped futility bound, the dearest design in common use, stay below this. */
const LARGE_INFLATION = 2;

const LISTED_EFFECTS = 5;

/** What the checks read of a finished design of any kind. */
interface Planned {
  inflationFactor: number;
  looks: readonly { time?: number; futility: { z: number } | null }[];
}

/** For every kind of design. A request with `minimize` has had its bounds and its inflation chosen for it. */
export function requestWarnings(
  spec: Pick<SequentialSpec, 'power' | 'sides' | 'futility'> & { minimize?: object },
  endpoint: Endpoint,
  result: Planned,
): Warning[] {
  const warnings = lowPowerWarnings(spec.power);
  if (!spec.minimize && result.inflationFactor > LARGE_INFLATION) {
    warnings.push({
      code: 'large-inflation',
      message: `The maximum size is ${quoted(result.inflationFactor)} times that of a fixed design with the same power. Check the bounds: a futility bound that is high at an early look is the usual cause.`,
    });
  }
  warnings.push(...dropoutWarnings(endpoint, last(result.looks).time));
  return spec.minimize ? warnings : [...warnings, ...idleBoundWarnings(spec, result.looks)];
}

/** Where the test's own distribution is skewed, one look shows how far the error rates are from the normal ones. */
export function skewWarnings(
  { alpha, sides }: Pick<SequentialSpec, 'alpha' | 'sides'>,
  { exactChance, scale }: Endpoint,
  fixedSize: number,
  power: number,
): Warning[] {
  if (!exactChance) return [];
  const [ifNull, ifAlternative] = [scale.nullEffect, scale.designEffect].map((effect) =>
    exactChance(fixedSize, effect, criticalZ({ alpha, sides })),
  );
  const tooBold =
    sides === 1 && ifNull > alpha && severity({ kind: 'alpha', stated: alpha, exact: ifNull }) >= 1;
  if (!tooBold && severity({ kind: 'power', stated: power, exact: ifAlternative }) < 1) return [];
  const message = `The test’s statistic is skewed at this size. With one look, the chance of rejecting in favour of the treatment would be ${ifNull.toPrecision(3)} under the null and ${ifAlternative.toPrecision(3)} under the design effect. Simulate the design.`;
  return [{ code: 'approximation-poor', message }];
}

/** The subjects who have entered by a look of this size, if they are too few. */
function fewSubjectsAt({ endpoint, maxSize }: BoundScales, size: number): number | undefined {
  const { fewSubjects, calendar, scale } = endpoint;
  if (!fewSubjects || !calendar) return undefined;
  const recruitment = calendar.recruit(maxSize);
  const subjects = recruitment.subjectsAt(recruitment.timeOf(size, scale.designEffect) ?? Infinity);
  return subjects < fewSubjects * (1 - 1e-9) ? subjects : undefined;
}

/** For the look at `fraction`, which `subject` names. */
export function smallSampleWarnings(
  { endpoint, maxSize }: BoundScales,
  fraction: number,
  subject: string,
): Warning[] {
  const size = sizeAtFraction({ endpoint, maxSize }, fraction);
  const isSmall = size < endpoint.smallSize * (1 - 1e-12);
  const subjects = fewSubjectsAt({ endpoint, maxSize }, size);
  if (!isSmall && subjects === undefined) return [];
  const units = { events: 'events', sampleSize: 'subjects', information: 'units of information' }[
    endpoint.unit
  ];
  const place = subjects === undefined ? `${quoted(size)} ${units}` : `${quoted(subjects)} subjects`;
  const message = `${subject} falls at ${place}, where the normal approximation is doubtful. Check the error rates by simulation.`;
  return [{ code: 'small-sample', message }];
}

export function scenarioWarnings(
  { endpoint, maxSize }: BoundScales,
  scenarios: readonly Scenario[],
): Warning[] {
  const warn = (code: Warning['code'], applies: (scenario: Scenario) => boolean, what: string): Warning[] => {
    const effects = scenarios.filter(applies).map(({ effect }) => quoted(effect));
    const listed = effects.slice(0, LISTED_EFFECTS).join(', ');
    const more = effects.length > LISTED_EFFECTS ? ` and ${effects.length - LISTED_EFFECTS} more` : '';
    return effects.length > 0 ? [{ code, message: `At a true effect of ${listed}${more}, ${what}` }] : [];
  };
  return [
    ...warn(
      'small-sample',
      ({ effect }) => maxSize < (endpoint.smallSizeAt?.(effect) ?? 0),
      'an arm expects fewer than 5 events or non-events in all. The normal approximation fails there, and its power can even fall as the effect grows. Check by simulation.',
    ),
    ...warn(
      'events-unattainable',
      ({ expectedDuration }) => endpoint.calendar !== undefined && expectedDuration === undefined,
      'the subjects would never give the events of the last look. The figures assume that every look takes place.',
    ),
  ];
}
