// Any normal estimate, in words.
import type { CanonicalEndpoint } from '../../../schemas/design/endpoints.ts';
import { significant } from '../figures.ts';
import { allocationWords, type EndpointWords } from './entry.ts';

export function canonicalWords({
  informationPerSubject,
  allocationRatio = 1,
  arms,
}: CanonicalEndpoint): EndpointWords {
  const test = 'a z test of an asymptotically normal estimate';
  if (informationPerSubject === undefined) return { test, assuming: [], facts: [], references: [] };
  const each = significant(informationPerSubject, 4);
  const allocated = allocationWords(allocationRatio, arms);
  return {
    test,
    assuming: [`an information of ${each} from each subject`, ...allocated.assuming],
    facts: [['Information from each subject', each], ...allocated.facts],
    references: [],
  };
}
