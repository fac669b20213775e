// Means, in words.
import type { MeanRatioEndpoint, NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import { givenPercent, significant } from '../figures.ts';
import { allocationWords, DIFFERENCE, type EndpointWords, RATIO } from './entry.ts';

export function normalWords({ sd, treatmentSd, arms, test, allocationRatio }: NormalEndpoint): EndpointWords {
  const spread =
    significant(sd) + (treatmentSd ? ` on control and ${significant(treatmentSd)} on treatment` : '');
  const allocated = allocationWords(allocationRatio, arms);
  return {
    contrast: arms === 2 ? DIFFERENCE : undefined,
    test: `a ${arms === 2 ? 'two' : 'one'}-sample ${test} test`,
    assuming: [`a standard deviation of ${spread}`, ...allocated.assuming],
    facts: [['Standard deviation', spread], ...allocated.facts],
    references: [],
  };
}

export function meanRatioWords({ cv, arms, test, allocationRatio }: MeanRatioEndpoint): EndpointWords {
  const allocated = allocationWords(allocationRatio, arms);
  return {
    contrast: arms === 2 ? `geometric, ${RATIO}` : undefined,
    test: `a ${arms === 2 ? 'two' : 'one'}-sample ${test} test of the logarithms`,
    assuming: [
      `lognormal responses with a coefficient of variation of ${givenPercent(cv)}`,
      ...allocated.assuming,
    ],
    facts: [['Coefficient of variation', givenPercent(cv)], ...allocated.facts],
    references: [],
  };
}
