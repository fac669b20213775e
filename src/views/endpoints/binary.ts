// Rates, in words.
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import { givenPercent } from '../figures.ts';
import { allocationWords, DIFFERENCE, type EndpointWords, RATIO } from './entry.ts';

export function binaryWords(spec: BinaryEndpoint): EndpointWords {
  const rates = `${givenPercent(spec.controlRate)} on control and ${givenPercent(spec.treatmentRate)} on treatment`;
  const allocated = allocationWords(spec.allocationRatio);
  return {
    contrast: spec.scale === 'difference' ? DIFFERENCE : RATIO,
    test: spec.test === 'score' ? 'a score test of two rates' : 'a Wald test of two rates',
    assuming: [`rates of ${rates}`, ...allocated.assuming],
    facts: [['Rates', rates], ...allocated.facts],
    references: spec.test === 'score' ? ['farringtonManning'] : [],
  };
}
