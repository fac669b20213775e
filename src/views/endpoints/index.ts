// The table of words by endpoint.

import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { entryFor, type PerEndpoint } from '../../endpoints/table.ts';
import { binaryWords } from './binary.ts';
import { canonicalWords } from './canonical.ts';
import { countWords } from './count.ts';
import type { EndpointWords } from './entry.ts';
import { meanRatioWords, normalWords } from './normal.ts';
import { survivalWords } from './survival.ts';

const WORDS: PerEndpoint<(timeUnit?: string) => EndpointWords> = {
  canonical: (spec) => () => canonicalWords(spec),
  normal: (spec) => () => (spec.scale === 'ratio' ? meanRatioWords(spec) : normalWords(spec)),
  binary: (spec) => () => binaryWords(spec),
  count: (spec) => (timeUnit) => countWords(spec, timeUnit),
  survival: (spec) => (timeUnit) => survivalWords(spec, timeUnit),
};

/** A kind of design with endpoints of its own brings their words. */
export type ShownEndpoint = EndpointSpec | { words: EndpointWords };

export function endpointWords(spec: ShownEndpoint, timeUnit?: string): EndpointWords {
  return 'words' in spec ? spec.words : entryFor(WORDS, spec)(timeUnit);
}
