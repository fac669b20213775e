// Warnings for answers that are right for what was sent, where what was sent is often a slip.

import type { Warning } from '../../../schemas/common.ts';
import type { Scenario } from '../../../schemas/design/characteristics.ts';
import type { DesignResult } from '../../../schemas/design/design.ts';
import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { quoted } from '../../refusal.ts';
import type { BoundScales } from '../bounds/scales.ts';
import { sizeAtFraction } from '../bounds/scales.ts';

/** Pocock's bounds with a Pocock-shaped futility bound, the dearest design in common use, stay below this. */
const LARGE_INFLATION = 2;

const LISTED_EFFECTS = 5;

export function requestWarnings({ power }: DesignSpec, endpoint: Endpoint, result: DesignResult): Warning[] {
  const warnings: Warning[] = [];
  if (power < 0.5) {
    warnings.push({
      code: 'low-power',
      message: `The power asked for is ${power}. If that is β, send ${quoted(1 - power)}.`,
    });
  }
  if (result.inflationFactor > LARGE_INFLATION) {
    warnings.push({
      code: 'large-inflation',
      message: `The maximum size is ${quoted(result.inflationFactor)} times that of a fixed design with the same power. Check the bounds: a futility bound that is high at an early look is the usual cause.`,
    });
  }
  const dropout = endpoint.dropoutHazard ?? 0;
  const halfLife = Math.LN2 / dropout;
  if (result.duration && halfLife < result.duration.max / 2) {
    warnings.push({
      code: 'heavy-dropout',
      message: `dropoutHazard is ${dropout}, which loses half of the subjects within ${quoted(halfLife)} of entry, in a study that lasts ${quoted(result.duration.max)}. It is a hazard for each unit of time: a share lost by a time is −log(1 − share) / time.`,
    });
  }
  return warnings;
}

/** For the look at `fraction`, which `subject` names. */
export function smallSampleWarnings(
  { endpoint, maxSize }: BoundScales,
  fraction: number,
  subject: string,
): Warning[] {
  const size = sizeAtFraction({ endpoint, maxSize }, fraction);
  if (!(size < endpoint.smallSize * (1 - 1e-12))) return [];
  const units = endpoint.unit === 'events' ? 'events' : 'subjects';
  const message = `${subject} falls at ${quoted(size)} ${units}, where the normal approximation is doubtful. Check the error rates by simulation.`;
  return [{ code: 'small-sample', message }];
}

export function scenarioWarnings(
  { endpoint, maxSize }: BoundScales,
  scenarios: readonly Scenario[],
): Warning[] {
  const warn = (code: string, applies: (scenario: Scenario) => boolean, what: string): Warning[] => {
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
