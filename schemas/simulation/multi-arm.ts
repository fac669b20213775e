import { Combination } from '../adaptive/combination.ts';
import { StageResizing } from '../adaptive/next-stage.ts';
import {
  choice,
  defaulted,
  either,
  flag,
  input,
  integer,
  list,
  number,
  optional,
  type Static,
} from '../fields.ts';
import { MAX_MULTI_ARM_LOOKS, MAX_TREATMENTS, MultiArmRequest } from '../multi-arm/design.ts';
import { DesignId, runFields, SIGNED, TYPE } from './fields.ts';

const kept = integer('The most arms that go on.', { minimum: 1, maximum: MAX_TREATMENTS });

export const Selection = input(
  'Which arms go on after an interim look, by their estimates so far. An arm must pass every rule given, and the design’s futility bound.',
  {
    keep: optional(
      either('Only so many of the best: 1 picks the winner.', [
        kept,
        list('One number for each interim look.', kept, { minItems: 1, maxItems: MAX_MULTI_ARM_LOOKS - 1 }),
      ]),
    ),
    within: optional(
      number('Only those within this of the best; a difference of logarithms, for a ratio.', {
        minimum: 0,
        maximum: 1e9,
      }),
    ),
    threshold: optional(number('Only those at least this good, on the endpoint’s scale.', SIGNED)),
  },
  { title: 'Selection' },
);
export type Selection = Static<typeof Selection>;

export const MultiArmTruth = input(
  'What is true.',
  {
    effects: optional(
      list(
        'One for each treatment. If left out, the first has the design effect and the rest otherEffect.',
        number('Against control, on the endpoint’s scale.', SIGNED),
        { minItems: 1, maxItems: MAX_TREATMENTS },
      ),
    ),
  },
  { title: 'MultiArmTruth' },
);
export type MultiArmTruth = Static<typeof MultiArmTruth>;

export const MultiArmSimulation = input(
  'Several treatments against one control, with arms dropped on the way. Statistics are normal.',
  {
    type: choice(TYPE, ['multi-arm']),
    design: either('A one-sided multi-arm design, or the id of a stored one.', [MultiArmRequest, DesignId]),
    analysis: defaulted(
      choice(
        'closed-test combines the stages of every intersection. design-bounds compares each arm’s cumulative z with the design’s bounds.',
        ['closed-test', 'design-bounds'],
      ),
      'closed-test',
    ),
    intersection: optional(
      choice('For closed-test; dunnett if left out.', ['dunnett', 'simes', 'bonferroni', 'sidak']),
    ),
    combination: optional(Combination),
    selection: defaulted(Selection, {}),
    stopWhen: defaulted(
      choice('End at the first rejection (any), or go on with the other arms until none is left (all).', [
        'any',
        'all',
      ]),
      'any',
    ),
    reallocate: defaulted(
      flag('For closed-test: whether the subjects planned for arms that have left go to those still in.'),
      false,
    ),
    reestimation: optional(StageResizing),
    ...runFields(MultiArmTruth),
  },
  { title: 'MultiArmSimulation' },
);
export type MultiArmSimulation = Static<typeof MultiArmSimulation>;
