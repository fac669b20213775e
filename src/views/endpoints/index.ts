// The table of words by endpoint.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { entryFor, type PerEndpoint } from '../../endpoints/table.ts';
import { binaryWords } from './binary.ts';
import type { EndpointWords } from './entry.ts';
import { normalWords } from './normal.ts';
import { survivalWords } from './survival.ts';

const WORDS: PerEndpoint<(timeUnit?: string) => EndpointWords> = {
  canonical: () => () => ({
    test: 'a z test of an asymptotically normal estimate',
    assuming: [],
    facts: [],
    references: [],
  }),
  normal: (spec) => () => normalWords(spec),
  binary: (spec) => () => binaryWords(spec),
  survival: (spec) => (timeUnit) => survivalWords(spec, timeUnit),
};

export function endpointWords(spec: EndpointSpec, timeUnit?: string): EndpointWords {
  return entryFor(WORDS, spec)(timeUnit);
}
