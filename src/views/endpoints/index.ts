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

/** A kind of design with endpoints of its own brings their words. */
export type ShownEndpoint = EndpointSpec | { words: EndpointWords };

export function endpointWords(spec: ShownEndpoint, timeUnit?: string): EndpointWords {
  return 'words' in spec ? spec.words : entryFor(WORDS, spec)(timeUnit);
}
