import Type from 'typebox';
import { rowQueryFields } from '../analysis/row-query.ts';
import { MAX_LOOKS, Warnings } from '../common.ts';
import {
  choice,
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

const COUNT = { minimum: 0, maximum: 1e7 };
const DATE = { minLength: 1, maxLength: 40 };
const DAYS = { minimum: 0, maximum: 36_500 };

const targets = (
  what: string,
): ReturnType<typeof optional<ReturnType<typeof list<ReturnType<typeof integer>>>>> =>
  optional(
    list(
      `${what} If left out, those of the remaining looks.`,
      integer('A cumulative count.', { ...COUNT, minimum: 1 }),
      {
        minItems: 1,
        maxItems: MAX_LOOKS,
      },
    ),
  );

const CUTOFF = 'The date up to which the data are complete, as 2024-03-31.';

/** The same as fields of a JSON body and as parameters beside subject rows, so none has a default in the schema. */
const optionFields = {
  events: targets('The numbers of events whose dates are wanted.'),
  sampleSizes: targets('For a design sized in subjects: the numbers with a response whose dates are wanted.'),
  subjects: optional(
    integer('The planned total of subjects, if not the design’s.', { ...COUNT, minimum: 1 }),
  ),
  level: optional(number('The level of the intervals. 0.9 if left out.', { minimum: 0.5, maximum: 0.99 })),
  designTimeUnit: optional(
    choice('The unit of the design’s hazards and accrual. Months if left out.', [
      'days',
      'weeks',
      'months',
      'years',
    ]),
  ),
  responseDays: optional(
    number('For a design sized in subjects: days from entry until a response is known.', DAYS),
  ),
};

export const ForecastRequest = input(
  'A running trial’s counts so far, in both arms together.',
  {
    firstEntry: text('The date on which the first subject entered, as 2023-01-09.', DATE),
    lastEntry: optional(text('The date of the last entry. Needed once accrual is complete.', DATE)),
    cutoff: text(CUTOFF, DATE),
    soFar: input('The counts at the cutoff.', {
      subjects: integer('Subjects entered.', { ...COUNT, minimum: 1 }),
      events: optional(integer('Events, for a design sized in events.', COUNT)),
      dropouts: optional(
        integer('Subjects lost without an event. If left out, the design’s rate stands.', COUNT),
      ),
    }),
    ...optionFields,
  },
  {
    title: 'ForecastRequest',
    examples: [{ firstEntry: '2025-01-06', cutoff: '2025-05-30', soFar: { subjects: 50 } }],
  },
);
export type ForecastRequest = Static<typeof ForecastRequest>;

const HYPOTHESIS = 'The name of the hypothesis of a graph whose looks are forecast.';
const NAME = { minLength: 1, maxLength: 200 };

export const GraphForecastRequest = input(
  'The counts so far for the endpoint of one hypothesis, in both arms together.',
  { hypothesis: text(HYPOTHESIS, NAME), ...ForecastRequest.properties },
  {
    title: 'GraphForecastRequest',
    examples: [
      {
        hypothesis: 'OS',
        firstEntry: '2025-01-06',
        cutoff: '2025-09-01',
        subjects: 600,
        soFar: { subjects: 380, events: 58 },
      },
    ],
  },
);

const READING = [
  'subjectColumn',
  'entryColumn',
  'timeColumn',
  'endColumn',
  'sheet',
  'blank',
  'eventColumn',
  'censorColumn',
  'where',
  'missing',
  'missingValues',
  'repeats',
  'eventValues',
  'dateFormat',
  'decimal',
  'timeUnit',
  'firstDay',
] as const;

export const forecastQueryFields = {
  cutoff: optional(text(`${CUTOFF} Needed with subject rows.`, DATE)),
  hypothesis: optional(text(HYPOTHESIS, NAME)),
  ...optionFields,
  contactDays: optional(
    number(
      'A subject without an event who was last seen longer than this before the cutoff has dropped out.',
      DAYS,
    ),
  ),
  ...(Object.fromEntries(READING.map((name) => [name, rowQueryFields[name]])) as Pick<
    typeof rowQueryFields,
    (typeof READING)[number]
  >),
};
export const ForecastQuery = input('For blinded subject rows.', forecastQueryFields);
export type ForecastQuery = Static<typeof ForecastQuery>;

export type ForecastOptions = Pick<ForecastRequest, keyof typeof optionFields>;

export const BlindedRows = Type.String({
  description:
    'One row for each subject, with the column entry and, for events, time and event. No arm is read.',
  examples: ['subject,entry\n1,2025-01-06\n2,2025-01-20\n3,2025-02-11\n'],
});

const day = (description: string): ReturnType<typeof nullable<ReturnType<typeof text>>> =>
  nullable(
    `${description} Null if it lies more than 50 years ahead, or never comes.`,
    text('A date, as 2026-09-14.'),
  );

const ExpectedBound = output('A bound at that size, as the boundaries route would give it.', {
  z: optional(number('On the z scale.')),
  count: optional(integer('For an exact design.')),
  p: number('The nominal p-value.'),
  effect: nullable('The estimate that would just reach it.', number('An effect.')),
});

export const ForecastTarget = output(
  'When one count will be reached.',
  {
    events: optional(integer('The target, in events.')),
    sampleSize: optional(integer('The target, in subjects with a response.')),
    needed: integer('How many are still needed; 0 once it is reached.'),
    date: day(
      'The median date. For a target that is reached, its date if rows show it, and else the cutoff.',
    ),
    lower: day('The earliest date of the interval.'),
    upper: day('The latest.'),
    chance: number('The chance that it is ever reached.'),
    look: optional(integer('The number that a look there would have.')),
    final: optional(flag('Whether that look would end the trial.')),
    efficacy: optional(nullable('Null for no bound.', ExpectedBound)),
    futility: optional(nullable('Null for no bound.', ExpectedBound)),
  },
  { title: 'ForecastTarget' },
);
export type ForecastTarget = Static<typeof ForecastTarget>;

export const FittedModel = output(
  'One process, as it was fitted.',
  {
    model: choice('The most probable model.', [
      'exponential',
      'weibull',
      'piecewise',
      'frailty',
      'design',
      'constant',
      'none',
    ]),
    why: text('The reason, and the main figures.'),
    weights: optional(
      list(
        'The forecast averages over the models with these weights.',
        output('One model.', { model: text('Its name.'), weight: number('Its probability given the data.') }),
      ),
    ),
  },
  { title: 'FittedModel' },
);
export type FittedModel = Static<typeof FittedModel>;

export const Forecast = output(
  'When the looks will fall. It never counts as a look, and nothing of it is kept.',
  {
    cutoff: text('The date of the data.'),
    level: number('The level of the intervals.'),
    subjects: integer('The planned total of subjects that was used.'),
    soFar: output('The counts at the cutoff.', {
      subjects: integer('Subjects entered.'),
      events: optional(integer('Events.')),
      dropouts: optional(integer('Subjects lost without an event.')),
    }),
    targets: list('One entry for each target.', ForecastTarget),
    fit: output('What the forecast rests on.', {
      accrual: FittedModel,
      events: optional(FittedModel),
      dropout: optional(FittedModel),
    }),
    observed: list(
      'The count so far by date.',
      output('One date.', { date: text('The date.'), count: integer('The count.') }),
    ),
    band: list(
      'The count to come by date, with its interval.',
      output('One date.', {
        date: text('The date.'),
        count: number('The median.'),
        lower: number('The lower limit.'),
        upper: number('The upper limit.'),
      }),
    ),
    warnings: Warnings,
  },
  { title: 'Forecast' },
);
export type Forecast = Static<typeof Forecast>;
