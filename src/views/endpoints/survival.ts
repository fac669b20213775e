// Time to an event, in words.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { fact } from '../document.ts';
import { significant, timeSpan } from '../figures.ts';
import type { Reference } from '../prose/references.ts';
import { listed } from '../words.ts';
import { allocationWords, type EndpointWords, RATIO } from './entry.ts';

const EVENT_FORMULAS: Record<SurvivalEndpoint['method'], [name: string, Reference]> = {
  schoenfeld: ['Schoenfeld', 'schoenfeld'],
  freedman: ['Freedman', 'freedman'],
  'lachin-foulkes': ['Lachin and Foulkes', 'lachinFoulkes'],
};

function controlSurvival(
  { controlMedian, controlHazards }: SurvivalEndpoint,
  unit?: string,
): string | undefined {
  if (controlMedian) return `exponential times with a median of ${timeSpan(controlMedian, unit)}`;
  const pieces = controlHazards?.map(
    ({ from, rate }) => `${significant(rate)} from ${from === 0 ? 'entry' : timeSpan(from, unit)}`,
  );
  return pieces && `a hazard of ${listed(pieces)}`;
}

export function survivalWords(spec: SurvivalEndpoint, unit?: string): EndpointWords {
  const [formula, reference] = EVENT_FORMULAS[spec.method];
  const control = controlSurvival(spec, unit);
  const dropout = spec.dropoutHazard > 0 ? significant(spec.dropoutHazard) : undefined;
  const allocated = allocationWords(spec.allocationRatio);
  return {
    contrast: RATIO,
    test: 'a log-rank test',
    assuming: [
      'proportional hazards',
      ...(control ? [`${control} on control`] : []),
      ...(dropout ? [`a dropout hazard of ${dropout}`] : []),
      ...allocated.assuming,
    ],
    facts: [
      ['Formula for events', formula],
      ...fact('On control', control),
      ...fact('Dropout hazard', control && (dropout ?? 'none')),
      ...allocated.facts,
      ...fact('Follow-up after accrual', spec.followUp, (time) => timeSpan(time, unit)),
    ],
    references: [reference],
  };
}
