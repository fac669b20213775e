// How the stages of an adaptive trial are combined. It is fixed before the trial starts.
import { Power } from '../common.ts';
import { Looks } from '../design/design-request.ts';
import { Efficacy, Futility } from '../design/families.ts';
import {
  choice,
  defaulted,
  either,
  flag,
  input,
  list,
  nullable,
  number,
  optional,
  type Static,
} from '../fields.ts';

export const MAX_STAGES = 100;
export const MOST_WEIGHTED_STAGES = 10;
export const PER_STAGE = { minItems: 1, maxItems: MAX_STAGES };

const METHOD = 'The combination test.';

export const OneSidedAlpha = optional(
  number('The one-sided type I error. If left out, 0.025, or the last entry of Fisher’s spent.', {
    minimum: 1e-10,
    maximum: 0.5,
  }),
);

export const fisherFields = {
  looks: optional(Looks),
  spent: optional(
    list(
      'The cumulative chance of rejecting by each stage under the null, ending at alpha.',
      number('A cumulative error.', { minimum: 0, maximum: 0.5 }),
      PER_STAGE,
    ),
  ),
  efficacy: optional(Efficacy),
  localLevels: optional(
    choice('In place of spent or efficacy: every stage tests the product so far at the same local level.', [
      'equal',
    ]),
  ),
  weights: optional(
    list(
      'The power of each stage’s p-value in the product, relative to the first: usually the square roots of the planned stage sizes. Equal if left out, whatever looks is.',
      number('A weight.', { minimum: 1e-9, maximum: 1e9 }),
      { minItems: 1, maxItems: MOST_WEIGHTED_STAGES },
    ),
  ),
  futilityP: optional(
    list(
      'For each interim stage, the p-value of that stage alone at or above which the trial stops.',
      nullable('Null or 1 for no bound.', number('A p-value.', { exclusiveMinimum: 0, maximum: 1 })),
      { maxItems: MAX_STAGES },
    ),
  ),
  futility: optional(Efficacy),
  binding: defaulted(
    flag('Whether the critical values count on the futility bound being obeyed, as Bauer and Köhne’s do.'),
    true,
  ),
};

export const FisherCombination = input(
  'Fisher’s product of p-values. Early rejection comes from spent, or from a spending family in efficacy at the times in looks. Early acceptance comes from futilityP, or from a spending family in futility, which spends 1 − α under the null.',
  { method: choice(METHOD, ['fisher']), ...fisherFields },
  { title: 'FisherCombination' },
);
export type FisherCombination = Static<typeof FisherCombination>;

export const InverseNormalCombination = input(
  'A weighted sum of the stages’ z values (Lehmacher and Wassmer). Without efficacy there is no early rejection. power only sets β for futility.',
  {
    method: choice(METHOD, ['inverse-normal']),
    weights: list(
      'One for each planned stage. They are relative: usually the square roots of the planned stage sizes.',
      number('A weight.', { minimum: 1e-9, maximum: 1e9 }),
      PER_STAGE,
    ),
    efficacy: optional(Efficacy),
    futility: optional(Futility),
    power: Power,
  },
  { title: 'InverseNormalCombination' },
);
export type InverseNormalCombination = Static<typeof InverseNormalCombination>;

export const Combination = either(
  'How the stages are combined.',
  [FisherCombination, InverseNormalCombination],
  {
    title: 'Combination',
  },
);
export type Combination = Static<typeof Combination>;
