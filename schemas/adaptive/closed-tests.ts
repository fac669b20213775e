import { Warnings } from '../common.ts';
import { EndpointSpec } from '../design/endpoints.ts';
import {
  choice,
  defaulted,
  either,
  flag,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { Combination, OneSidedAlpha, PER_STAGE } from './combination.ts';
import { StageBounds, StageResult } from './combination-tests.ts';
import { NextStageAnswer, NextStageRequest } from './next-stage.ts';
import { Stage } from './stages.ts';

/** The table has 2ⁿ − 1 rows. */
export const MAX_CLOSED_HYPOTHESES = 12;

export const PER_HYPOTHESIS = { minItems: 1, maxItems: MAX_CLOSED_HYPOTHESES };

export const HypothesisName = text('What the hypothesis is about.', { minLength: 1, maxLength: 100 });

const ratio = number('Subjects on this arm for each one on control.', { minimum: 0.01, maximum: 100 });

const ClosedHypothesis = input(
  'One null hypothesis: a dose, or a population.',
  {
    name: HypothesisName,
    stages: list(
      'Every stage so far.',
      nullable('Null from the stage at which it was dropped.', Stage),
      PER_STAGE,
    ),
    allocationRatio: optional(
      either(
        'For dunnett: one ratio, or one for each stage. If left out: that of the stage’s summaries, the endpoint’s, or 1.',
        [ratio, list('By stage.', ratio, PER_STAGE)],
      ),
    ),
    weights: optional(
      list(
        'For weighted-sum and weighted-bonferroni: its weight at each stage, 1 if left out. Hypotheses that all have 0 are weighted equally.',
        number('A weight.', { minimum: 0, maximum: 1e6 }),
        PER_STAGE,
      ),
    ),
  },
  { title: 'ClosedHypothesis' },
);
export type ClosedHypothesis = Static<typeof ClosedHypothesis>;

export const ClosedTestRequest = input(
  'The stages so far of a trial with several hypotheses. An endpoint gives estimates their direction, scale and margin.',
  {
    alpha: OneSidedAlpha,
    intersection: choice(
      'How an intersection is tested within a stage. dunnett is for arms that share a control; weighted-sum and spiessens-debois need correlation; hierarchical follows the order of the hypotheses.',
      [
        'bonferroni',
        'simes',
        'dunnett',
        'weighted-sum',
        'sidak',
        'hierarchical',
        'weighted-bonferroni',
        'spiessens-debois',
      ],
    ),
    combination: Combination,
    hypotheses: list('Every hypothesis with which the trial began.', ClosedHypothesis, PER_HYPOTHESIS),
    correlation: optional(
      list(
        'For weighted-sum, spiessens-debois and selectedBy: the correlation matrix of a stage’s z values. A subgroup that is a share λ of a population has √λ with it.',
        list('One row.', number('A correlation.', { minimum: 0, maximum: 1 }), PER_HYPOTHESIS),
        PER_HYPOTHESIS,
      ),
    ),
    pooledVariance: defaulted(
      flag(
        'For dunnett: each stage’s t statistics share one variance, pooled over all arms, so the multivariate t applies.',
      ),
      false,
    ),
    endpoint: optional(EndpointSpec),
    selectedBy: optional(
      choice(
        'The rule by which one hypothesis was carried on after the first of two stages. It asks for selectionAdjusted. Without correlation, the hypotheses are taken to be arms that share a control.',
        ['largest-z', 'largest-estimate'],
      ),
    ),
    nextStage: optional(NextStageRequest),
  },
  {
    title: 'ClosedTestRequest',
    examples: [
      {
        intersection: 'dunnett',
        combination: { method: 'inverse-normal', weights: [1, 2] },
        hypotheses: [
          { name: 'low dose', stages: [{ p: 0.2 }, null] },
          { name: 'high dose', stages: [{ p: 0.03 }, { p: 0.04 }] },
        ],
      },
    ],
  },
);
export type ClosedTestRequest = Static<typeof ClosedTestRequest>;

const rejectionFields = {
  rejected: flag('Whether it is rejected.'),
  rejectedAt: nullable('Null if it is not.', integer('The stage at which it was rejected, counted from 1.')),
};

export const closedTestFields = {
  alpha: number('The one-sided familywise error.'),
  hypotheses: list(
    'In the order sent.',
    output('One hypothesis. It is rejected once every intersection that holds it has been.', {
      name: HypothesisName,
      ...rejectionFields,
      open: flag('Whether later stages could still reject it.'),
      adjustedP: nullable(
        'Null while one of its intersections is undecided.',
        number('The largest overall p-value of its intersections; 1 if it was dropped undecided.'),
      ),
      repeatedP: optional(
        number(
          'The adjusted p-value at any stage: the smallest alpha at which it would be rejected by now. For up to 20 planned stages.',
        ),
      ),
      effect: optional(
        number('If its stages have estimates: their mean by information, which ignores any selection.'),
      ),
      simultaneousInterval: optional(
        output('Covers all effects together with a chance of at least 1 − 2α, under any adaptation.', {
          lower: number('The lower limit, on the endpoint’s scale.'),
          upper: number('The upper limit.'),
          stage: integer('Its latest stage at which the combination can reject.'),
        }),
      ),
      selectionAdjusted: optional(
        number('With selectedBy: the estimate that is unbiased given that it was selected.'),
      ),
    }),
  ),
  intersections: list(
    'Every intersection, the smallest first.',
    output('One intersection and its combination test at the level alpha.', {
      hypotheses: list('Its members.', HypothesisName),
      stages: list('Every stage sent.', nullable('Null once all its members are dropped.', StageResult)),
      ...rejectionFields,
      p: nullable(
        'Null while it is undecided.',
        number('Its overall p-value by the stagewise ordering; 1 if it was dropped undecided.'),
      ),
    }),
  ),
  bounds: list('Every planned stage.', StageBounds),
  warnings: Warnings,
};

export const ClosedTestAnswer = output(
  'The closed test so far.',
  { ...closedTestFields, nextStage: optional(NextStageAnswer) },
  { title: 'ClosedTest' },
);
export type ClosedTestAnswer = Static<typeof ClosedTestAnswer>;
export type ClosedVerdict = ClosedTestAnswer['hypotheses'][number];
