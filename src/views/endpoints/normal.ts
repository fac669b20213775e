// Means, in words.
import type { NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import { significant } from '../figures.ts';
import { allocationWords, DIFFERENCE, type EndpointWords } from './entry.ts';

export function normalWords({ sd, treatmentSd, arms, test, allocationRatio }: NormalEndpoint): EndpointWords {
  const spread =
    significant(sd) + (treatmentSd ? ` on control and ${significant(treatmentSd)} on treatment` : '');
  const allocated = arms === 2 ? allocationWords(allocationRatio) : { assuming: [], facts: [] };
  return {
    contrast: arms === 2 ? DIFFERENCE : undefined,
    test: `a ${arms === 2 ? 'two' : 'one'}-sample ${test} test`,
    assuming: [`a standard deviation of ${spread}`, ...allocated.assuming],
    facts: [['Standard deviation', spread], ...allocated.facts],
    references: [],
  };
}
