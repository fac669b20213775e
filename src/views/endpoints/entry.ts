// What a report says of an endpoint, and the words that endpoints share.
import type { Fact } from '../document.ts';
import { significant } from '../figures.ts';
import type { Reference } from '../prose/references.ts';

export interface EndpointWords {
  /** Which way round the effect is: "treatment minus control". */
  contrast?: string;
  test: string;
  /** Each completes "assuming". */
  assuming: string[];
  facts: Fact[];
  references: Reference[];
}

export const DIFFERENCE = 'treatment minus control';
export const RATIO = 'treatment over control';

export function allocationWords(ratio: number, arms = 2): Pick<EndpointWords, 'assuming' | 'facts'> {
  if (arms === 1) return { assuming: [], facts: [] };
  const written = ratio >= 1 ? `${significant(ratio, 4)}:1` : `1:${significant(1 / ratio, 4)}`;
  return {
    assuming: [`${written} allocation${ratio === 1 ? '' : ' to treatment and control'}`],
    facts: [['Allocation', `${written} (treatment : control)`]],
  };
}
