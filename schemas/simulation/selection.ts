// Two-stage trials that choose a population or a treatment at the interim look.
import { Combination } from '../adaptive/combination.ts';
import { choice, defaulted, input, integer, list, number, optional, type Static } from '../fields.ts';
import { Correlation, POSITIVE, RATIO, runFields, SIGNED, TYPE } from './fields.ts';

const MAX_ARMS = 8;
const PER_ARM = { minItems: 1, maxItems: MAX_ARMS };
const TWO = { minItems: 2, maxItems: 2 };
const COUNT = { minimum: 1, maximum: 1e8 };

const alpha = defaulted(number('The one-sided familywise error.', { minimum: 1e-10, maximum: 0.5 }), 0.025);
const treatments = integer('Treatment arms, not counting the control.', { minimum: 1, maximum: MAX_ARMS });
const sd = number('The known standard deviation of one response.', POSITIVE);
const perArm = list(
  'New subjects in each arm in stage 1 and in stage 2.',
  integer('Subjects in one arm in one stage.', COUNT),
  TWO,
);

export const EnrichmentTruth = input(
  'The true differences in means. Positive favours the treatment.',
  {
    subgroup: number('In the subgroup.', SIGNED),
    complement: number('In the rest of the population.', SIGNED),
  },
  { title: 'EnrichmentTruth' },
);
export type EnrichmentTruth = Static<typeof EnrichmentTruth>;

export const EnrichmentSimulation = input(
  'A trial that may recruit from a subgroup alone in stage 2, and tests the subgroup and the full population.',
  {
    type: choice(TYPE, ['enrichment']),
    design: input(
      'The trial. It enriches when the complement’s estimate is below complementBelow and the subgroup’s is more than advantage above it.',
      {
        alpha,
        sd,
        perArm,
        prevalence: number('The subgroup’s share of the population.', { minimum: 0.001, maximum: 0.999 }),
        futilityEstimate: optional(
          number(
            'Stop after stage 1 if the full population’s estimate is below it. No stop if left out.',
            SIGNED,
          ),
        ),
        complementBelow: defaulted(number('On the scale of the difference.', SIGNED), 0),
        advantage: defaulted(number('On the scale of the difference.', SIGNED), 0),
        intersection: defaulted(
          choice(
            'The test of both hypotheses at once. weighted-sum adds the two z values in stage 1, and takes that of the population recruited in stage 2.',
            ['simes', 'bonferroni', 'weighted-sum', 'spiessens-debois'],
          ),
          'simes',
        ),
        combination: optional(Combination),
      },
      { title: 'EnrichmentDesign' },
    ),
    ...runFields(EnrichmentTruth),
  },
  { title: 'EnrichmentSimulation' },
);
export type EnrichmentSimulation = Static<typeof EnrichmentSimulation>;

const SEAMLESS_PROCEDURES = [
  'inverse-normal-dunnett',
  'inverse-normal-simes',
  'fisher-dunnett',
  'fisher-simes',
  'thall-simon-ellenberg',
  'conventional',
] as const;

export const SeamlessTruth = input(
  'What is true.',
  {
    effects: list(
      'One for each treatment.',
      number('Its difference in means from control. Positive favours it.', SIGNED),
      PER_ARM,
    ),
  },
  { title: 'SeamlessTruth' },
);
export type SeamlessTruth = Static<typeof SeamlessTruth>;

export const SeamlessSimulation = input(
  'A phase 2/3 trial that carries on the dose with the highest estimate, tested in six ways.',
  {
    type: choice(TYPE, ['seamless']),
    design: input(
      'The trial.',
      {
        alpha,
        treatments,
        sd,
        perArm,
        futilityEstimate: optional(
          number('Stop after stage 1 unless the best estimate is above it. No stop if left out.', SIGNED),
        ),
        procedure: defaulted(
          choice(
            'The one that the main figures are for. All six stand under procedures.',
            SEAMLESS_PROCEDURES,
          ),
          'inverse-normal-dunnett',
        ),
      },
      { title: 'SeamlessDesign' },
    ),
    ...runFields(SeamlessTruth),
  },
  { title: 'SeamlessSimulation' },
);
export type SeamlessSimulation = Static<typeof SeamlessSimulation>;

const hazardRatio = number('Treatment over control. Below 1 favours the treatment.', RATIO);

export const SurvivalSelectionTruth = input(
  'What is true.',
  {
    hazardRatios: list('On the primary endpoint, one for each treatment.', hazardRatio, PER_ARM),
    earlyHazardRatios: optional(
      list('On the early endpoint; those of the primary one if left out.', hazardRatio, PER_ARM),
    ),
    correlation: Correlation,
  },
  { title: 'SurvivalSelectionTruth' },
);
export type SurvivalSelectionTruth = Static<typeof SurvivalSelectionTruth>;

export const SurvivalSelectionSimulation = input(
  'A survival trial that selects a treatment on an early endpoint and combines its two cohorts (Jenkins, Stone and Jennison 2011). Log-rank statistics come from their large-sample distribution.',
  {
    type: choice(TYPE, ['survival-selection']),
    design: input(
      'The trial, with equal arms.',
      {
        alpha,
        treatments: defaulted(treatments, 2),
        cohortEvents: list(
          'Primary events at the end: in all arms of the first cohort, and in the two arms of the second.',
          integer('Events in one cohort.', COUNT),
          TWO,
        ),
        earlyEvents: integer('Events of the early endpoint in all arms at the interim look.', COUNT),
        interimEvents: optional(
          integer(
            'Primary events in all arms at the interim look. It adds the naive procedure, whose stages are the data before and after that look.',
            COUNT,
          ),
        ),
        intersection: defaulted(
          choice('The test of several treatments at once. pooled sets them together against control.', [
            'dunnett',
            'simes',
            'bonferroni',
            'pooled',
          ]),
          'dunnett',
        ),
        combination: optional(Combination),
      },
      { title: 'SurvivalSelectionDesign' },
    ),
    ...runFields(SurvivalSelectionTruth),
  },
  { title: 'SurvivalSelectionSimulation' },
);
export type SurvivalSelectionSimulation = Static<typeof SurvivalSelectionSimulation>;
