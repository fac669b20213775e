// Stopping rules as a protocol states them.
import type { ShownSpec } from '../designs/view.ts';
import { sentences } from '../words.ts';
import { boundPhrase } from './families.ts';

export function boundSentences({ efficacy, futility, sides }: ShownSpec): string {
  const efficacyBounds = `The efficacy bounds ${sides === 2 ? 'are symmetric and ' : ''}follow ${boundPhrase(efficacy)}.`;
  if (!futility) return `${efficacyBounds} There is no futility bound.`;
  const spends =
    'under' in futility && (futility.under === 'null' ? '1 − α under the null' : 'the type II error');
  return sentences(
    efficacyBounds,
    `The futility bounds follow ${boundPhrase(futility)}${spends ? `, applied to ${spends}` : ''}.`,
    futility.binding
      ? 'They are binding: the type I error is controlled only if they are obeyed.'
      : 'They are non-binding: the type I error is controlled even if they are overruled, while the power and expected sizes assume that they are obeyed.',
  );
}

export const RECOMPUTED =
  'At each analysis the bounds will be recomputed for the information actually observed, and the final analysis will spend all remaining type I error.';
