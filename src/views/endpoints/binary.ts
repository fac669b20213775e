// Rates, in words.
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import { givenPercent } from '../figures.ts';
import { allocationWords, DIFFERENCE, type EndpointWords, RATIO } from './entry.ts';

function oneRateWords({ controlRate, treatmentRate, scale, test }: BinaryEndpoint): EndpointWords {
  const rates = `${givenPercent(treatmentRate)} on treatment, against a fixed reference of ${givenPercent(controlRate)}`;
  return {
    contrast: `treatment ${scale === 'difference' ? 'minus' : 'over'} the reference`,
    test: `a ${test === 'score' ? 'score' : 'Wald'} test of one rate`,
    assuming: [`a rate of ${rates}`],
    facts: [['Rate', rates]],
    references: [],
  };
}

export function binaryWords(spec: BinaryEndpoint): EndpointWords {
  if (spec.arms === 1) return oneRateWords(spec);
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
