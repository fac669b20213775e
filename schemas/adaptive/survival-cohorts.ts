import { SurvivalEndpoint } from '../design/endpoints.ts';
import {
  choice,
  either,
  flag,
  input,
  integer,
  list,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { closedTestFields, HypothesisName, PER_HYPOTHESIS } from './closed-tests.ts';
import { Combination, MAX_STAGES, OneSidedAlpha } from './combination.ts';

const LABEL = { minLength: 1, maxLength: 100 };
const COHORT = { minimum: 1, maximum: MAX_STAGES };

const CohortSubject = input(
  'One subject, with all follow-up to the end that was fixed for the cohort.',
  {
    cohort: integer('The stage in which the subject was recruited, counted from 1.', COHORT),
    arm: text('The arm’s label.', LABEL),
    time: number('From entry to the event or to censoring.', { minimum: 0, maximum: 1e9 }),
    event: either('Whether the event occurred.', [
      flag('True or false.'),
      integer('1 or 0.', { minimum: 0, maximum: 1 }),
    ]),
    subgroups: optional(
      list('The subgroups that the subject belongs to.', text('A label.', LABEL), { maxItems: 12 }),
    ),
  },
  { title: 'CohortSubject' },
);
export type CohortSubject = Static<typeof CohortSubject>;

const CohortHypothesis = input(
  'One arm against control, in all subjects or in a subgroup.',
  {
    name: HypothesisName,
    arm: optional(text('The arm’s label; the name if left out.', LABEL)),
    subgroup: optional(text('A subgroup’s label; all subjects if left out.', LABEL)),
    lastCohort: optional(integer('The last cohort recruited for it, if it was dropped.', COHORT)),
  },
  { title: 'CohortHypothesis' },
);
export type CohortHypothesis = Static<typeof CohortHypothesis>;

export const SurvivalCohortsRequest = input(
  'The final data of an adaptive survival trial. Each cohort of subjects is one stage (Jenkins, Stone and Jennison), so the combination has no early stopping. Without an endpoint, a lower hazard is better and there is no margin.',
  {
    alpha: OneSidedAlpha,
    intersection: choice(
      'How an intersection is tested within a cohort. dunnett and pooled, a log-rank test of its arms together, are for several arms in one population.',
      ['bonferroni', 'simes', 'dunnett', 'pooled'],
    ),
    combination: Combination,
    control: text('The control arm’s label.', LABEL),
    hypotheses: list('Every hypothesis with which the trial began.', CohortHypothesis, PER_HYPOTHESIS),
    subjects: list('Every subject.', CohortSubject, { minItems: 2, maxItems: 20_000 }),
    endpoint: optional(SurvivalEndpoint),
  },
  {
    title: 'SurvivalCohortsRequest',
    examples: [
      {
        intersection: 'dunnett',
        combination: { method: 'inverse-normal', weights: [1, 1] },
        control: 'placebo',
        hypotheses: [{ name: 'slow', lastCohort: 1 }, { name: 'intensive' }],
        subjects: [
          { cohort: 1, arm: 'placebo', time: 4, event: true },
          { cohort: 1, arm: 'slow', time: 7, event: true },
          { cohort: 1, arm: 'intensive', time: 20, event: false },
          { cohort: 2, arm: 'placebo', time: 3, event: true },
          { cohort: 2, arm: 'intensive', time: 11, event: true },
        ],
      },
    ],
  },
);
export type SurvivalCohortsRequest = Static<typeof SurvivalCohortsRequest>;

export const SurvivalCohortsAnswer = output(
  'The closed test, and the log-rank tests that went into it.',
  {
    ...closedTestFields,
    comparisons: list(
      'Each hypothesis in each of its cohorts.',
      output('One log-rank test.', {
        name: HypothesisName,
        cohort: integer('Counted from 1.'),
        sampleSize: integer('Subjects in the two arms.'),
        events: integer('Their events.'),
        information: number('The variance of the log-rank statistic.'),
        z: number('Positive favours the treatment.'),
      }),
    ),
  },
  { title: 'SurvivalCohorts' },
);
export type SurvivalCohortsAnswer = Static<typeof SurvivalCohortsAnswer>;
