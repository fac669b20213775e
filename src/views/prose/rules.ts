// Stopping rules as a protocol states them.
import type { Harm } from '../../../schemas/design/families.ts';
import { futilitySidesOf } from '../../design/bounds/families.ts';
import type { OrdinarySpec } from '../designs/view.ts';
import { significant } from '../figures.ts';
import { sentences } from '../words.ts';
import { boundPhrase } from './families.ts';

function harmSentence(harm: Harm): string {
  return `The trial may stop for harm at non-binding bounds that follow ${boundPhrase(harm)}, and that taken alone are crossed with probability ${significant(harm.alpha)} under the null hypothesis.`;
}

export function boundSentences(spec: OrdinarySpec): string {
  return sentences(efficacyAndFutility(spec), spec.harm && harmSentence(spec.harm));
}

function efficacyAndFutility({ efficacy, futility, sides }: OrdinarySpec): string {
  const efficacyBounds = `The efficacy bounds ${sides === 2 ? 'are symmetric and ' : ''}follow ${boundPhrase(efficacy)}.`;
  if (!futility) return `${efficacyBounds} There is no futility bound.`;
  const spends =
    'under' in futility &&
    (futility.under === 'null'
      ? `${futility.total === undefined ? '1 − α' : `a probability of ${significant(futility.total)}`} under the null`
      : 'the type II error');
  return sentences(
    efficacyBounds,
    `The futility bounds follow ${boundPhrase(futility)}${spends ? `, applied to ${spends}` : ''}.`,
    futilitySidesOf({ futility }) && 'They apply to z, in the direction of benefit alone.',
    futility.binding
      ? 'They are binding: the type I error is controlled only if they are obeyed.'
      : 'They are non-binding: the type I error is controlled even if they are overruled, while the power and expected sizes assume that they are obeyed.',
  );
}

export const RECOMPUTED =
  'At each analysis the bounds will be recomputed for the information actually observed, and the final analysis will spend all remaining type I error.';
