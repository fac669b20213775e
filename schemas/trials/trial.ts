// A trial and its looks. What a look holds depends on the kind of design, so those parts are arguments.
import type { TObject, TProperties, TSchema } from 'typebox';
import { Warnings } from '../common.ts';
import { DesignRequest } from '../design/design-request.ts';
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

export const TrialRequest = input(
  'A trial that is to be run by a design.',
  {
    name: text('Such as the protocol number. Letter case and spacing do not make another name.', {
      minLength: 1,
      maxLength: 200,
    }),
    design: either('The design, which the trial keeps for good.', [
      text('The id of a stored design of any kind.', { minLength: 1, maxLength: 64 }),
      DesignRequest,
    ]),
  },
  {
    title: 'TrialRequest',
    examples: [
      { name: 'Example', design: { looks: 3, endpoint: { type: 'normal', difference: 0.4, sd: 0.8 } } },
    ],
  },
);
export type TrialRequest = Static<typeof TrialRequest>;

export const LookPath = input('The path.', {
  id: text('The trial’s id.'),
  n: integer('The look’s number, counted from 1.', { minimum: 1, maximum: 1000 }),
});

/** What is entered for a look of any kind, beside its size. */
export const entryFields = {
  date: optional(text('The day of the data cutoff, as 2025-03-01.', { maxLength: 10 })),
  final: defaulted(flag('Whether this look ends the trial and spends all remaining α.'), false),
};

export const Reason = text(
  'Why the look is corrected. It is kept for good, so it must not hint at an outcome.',
  {
    minLength: 1,
    maxLength: 1000,
  },
);

export interface EnteredLook {
  date?: string;
  final: boolean;
}

/** What the record adds to the bounds of a look. `entered` is the schema of the request. */
export function recordedFields(entered: TObject): TProperties {
  return {
    date: optional(text('The day of the data cutoff.')),
    entered: output('The figures as they were entered.', entered.properties),
    warnings: Warnings,
    entry: integer('The entry of the history that issued these bounds.'),
    hash: text('That entry’s hash. A copy kept elsewhere shows later that the history was not rewritten.'),
  };
}

export const NextLook = output(
  'The planned look that comes next.',
  {
    look: integer('The number under which to enter it.'),
    final: flag('Whether the plan ends with it.'),
    fraction: optional(number('Its share of the maximum information.')),
    information: optional(number('Its information.')),
    sampleSize: optional(number('Subjects in all arms, in whole numbers where the design has them.')),
    events: optional(number('Events, in whole numbers where the design has them.')),
    time: optional(number('When the design expects it, from the first entry.')),
    hypotheses: optional(
      list(
        'In a graph: the hypotheses to enter.',
        output('The planned look of one hypothesis.', {
          name: text('The hypothesis.'),
          final: flag('Whether its plan ends with this look.'),
          fraction: optional(number('Its share of the maximum information.')),
          information: optional(number('Its information.')),
          sampleSize: optional(number('Its subjects.')),
          events: optional(number('Its events.')),
          time: optional(number('When the design expects it.')),
        }),
      ),
    ),
  },
  { title: 'NextLook' },
);
export type NextLook = Static<typeof NextLook>;

const summaryFields = {
  id: text('A hash of the name.'),
  name: text('As it was first given.'),
  design: text('The id of its design.'),
  kind: text('The kind of that design.'),
  createdAt: text('When it was created, in UTC.'),
  status: choice('ended once a final look is entered. The record never learns of an early stop.', [
    'running',
    'ended',
  ]),
};

export const TrialSummary = output(
  'One trial.',
  { ...summaryFields, lookCount: integer('The looks entered so far.') },
  { title: 'TrialSummary' },
);
export type TrialSummary = Static<typeof TrialSummary>;

export function trialSchema(look: TSchema): TSchema {
  return output(
    'The blinded record of one use of a design.',
    {
      ...summaryFields,
      looks: list('The looks so far, each as it was last entered or amended.', look),
      next: nullable('Null once the trial has ended.', NextLook),
      hash: text('The hash of the latest entry of its history.'),
    },
    { title: 'Trial' },
  );
}

export const TrialsQuery = input('Which trials to list.', {
  q: optional(
    text('Part of a name, or the start of the id of a trial or of its design.', { maxLength: 200 }),
  ),
  limit: defaulted(integer('The most trials on a page.', { minimum: 1, maximum: 200 }), 50),
  after: optional(text('The next of the page before.', { maxLength: 200 })),
});
export type TrialsQuery = Static<typeof TrialsQuery>;

export const TrialListing = output(
  'A page of trials, newest first.',
  {
    trials: list('The trials.', TrialSummary),
    next: nullable('Null on the last page.', text('Send it as after, for the next page.')),
  },
  { title: 'TrialListing' },
);
export type TrialListing = Static<typeof TrialListing>;
