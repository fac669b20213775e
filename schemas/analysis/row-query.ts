// The query parameters that say how to read and analyse a file of subject rows. None has a default in the
// schema, so that one sent with a JSON body can be seen and refused.

import Type, { type TArray, type TOptional, type TString } from 'typebox';
import { MAX_LOOKS } from '../common.ts';
import {
  choice,
  either,
  flag,
  input,
  integer,
  list,
  number,
  optional,
  type Static,
  text,
} from '../fields.ts';
import { timeUnitField } from '../views/formats.ts';
import { Effects, fractionByField, ObeyFutility, OVERRUN, priorFields } from './analysis-request.ts';

const NAME = { minLength: 1, maxLength: 200 };

const name = (description: string): TOptional<TString> => optional(text(description, NAME));

const names = (description: string, maxItems: number): TOptional<TArray<TString>> =>
  optional(list(`${description} Comma-separated.`, text('One entry.', NAME), { minItems: 1, maxItems }));

const column = (what: string, usual: string): TOptional<TString> =>
  name(`The heading of the column of ${what}, if it is not ${usual}.`);

export const rowQueryFields = {
  control: name('The control arm’s label.'),
  treatment: optional(
    either(
      'The treatment arm’s label. Rows of any other arm are then left out and counted. Repeat it to pool arms, or to name each arm of a multi-arm design in order.',
      [text('One arm.', NAME), list('Several arms.', text('One arm.', NAME), { minItems: 1, maxItems: 20 })],
    ),
  ),
  cutoffs: names(
    'The date of every look so far, as 2024-03-31. Without it the whole file is one look.',
    MAX_LOOKS,
  ),
  cutoffEvents: optional(
    list(
      'Survival: cuts on the day of that many events, for each look that follows any in cutoffs. Comma-separated.',
      integer('Events in the arms analysed.', { minimum: 1, maximum: 500_000 }),
      { minItems: 1, maxItems: MAX_LOOKS },
    ),
  ),
  dropped: names(
    'Multi-arm: each arm that has left the trial, with the last look at which it was tested, as Low dose:1.',
    8,
  ),
  strata: names(
    'The columns whose combinations are the strata. For rates they select the Cochran-Mantel-Haenszel test.',
    10,
  ),
  covariates: names(
    'Columns to adjust for, by a Cox model, logistic regression or analysis of covariance.',
    20,
  ),
  factors: names('The covariates that are categories though they hold numbers.', 20),
  model: optional(
    choice('cox or logistic selects that model without covariates too.', ['log-rank', 'cox', 'logistic']),
  ),
  ties: optional(
    choice('Tied times in a Cox model: efron (the default), or breslow as in SAS.', ['efron', 'breslow']),
  ),

  final: optional(flag('Whether the last cutoff ends the trial and spends all remaining α.')),
  overrun: optional(flag(OVERRUN)),
  fractionBy: optional(fractionByField()),
  spendingTimes: optional(
    list(
      'The time at which each look spends error, if not its fraction. Comma-separated.',
      number('One for each look; 1 is the end.', { exclusiveMinimum: 0, maximum: 5 }),
      { minItems: 1, maxItems: MAX_LOOKS },
    ),
  ),
  obeyFutility: ObeyFutility,
  effects: optional(Effects),
  priorMean: optional(priorFields.mean),
  priorSd: optional(priorFields.sd),

  sheet: name('The sheet of a workbook, or the data set of a SAS transport file, if several could be meant.'),
  subjectColumn: column('subject ids', 'subject, USUBJID, SUBJID, record_id or id'),
  armColumn: column('arms', 'arm, TRTP or TRT01P'),
  entryColumn: column('entry dates', 'entry, STARTDT or RANDDT'),
  responseColumn: column('responses', 'response'),
  exposureColumn: column('times over which events were counted', 'exposure'),
  timeColumn: column('times from entry to the event or censoring', 'time or AVAL'),
  endColumn: name('The heading of the column of dates of the event or of censoring, in place of a time.'),
  eventColumn: column('event flags, where 1 is the event', 'event'),
  censorColumn: column('censoring flags, where 0 is the event', 'CNSR'),

  where: names(
    'Keeps the rows that match, as PARAMCD:OS. Values for one column are alternatives, and one with a comma goes in double quotes.',
    20,
  ),
  blank: optional(
    choice('An empty flag is a missing value (the default), or means no, as in ADaM.', ['missing', 'no']),
  ),
  missing: optional(
    choice('A row that lacks a value is refused (the default), or left out.', ['refuse', 'omit']),
  ),
  missingValues: names(
    'What stands for no value beside an empty cell, in place of the usual codes such as NA and a dot.',
    20,
  ),
  repeats: optional(
    choice(
      'A repeated subject id is refused (the default), or its first, its last or all its rows are kept.',
      ['refuse', 'first', 'last', 'all'],
    ),
  ),
  eventValues: names(
    'The values that mean an event, if not 1, yes or true. Every other value means none.',
    20,
  ),
  dateFormat: optional(
    choice('How to read dates that the file does not settle. excel and sas are their day numbers.', [
      'day-first',
      'month-first',
      'year-first',
      'excel',
      'sas',
    ]),
  ),
  decimal: optional(choice('The decimal mark, where the file does not settle it.', ['point', 'comma'])),
  timeUnit: timeUnitField,
  firstDay: optional(
    Type.Unsafe<0 | 1>({
      type: 'integer',
      enum: [0, 1],
      description: 'The time of an event on the day of entry: 0, unless an ADT column shows that it is 1.',
    }),
  ),
  responseDays: optional(
    number('Normal, binary and counts: days from entry until a response is known. 0 if left out.', {
      minimum: 0,
      maximum: 36_500,
    }),
  ),
};

export const RowQuery = input('For subject rows, in any format.', rowQueryFields);
export type RowQuery = Static<typeof RowQuery>;

export const SubjectRows = Type.String({
  description:
    'One row for each subject, with columns arm, entry, and response or time and event. Up to 500,000 rows. The format is known from the bytes, whatever the content type: delimited text, SAS transport, Dataset-JSON or xlsx.',
  examples: [
    'subject,arm,response\n1,control,10.3\n2,drug,12.1\n3,control,8.7\n4,drug,9.9\n5,control,11.2\n6,drug,13.4\n',
  ],
});

const SubjectFile = Type.String({
  format: 'binary',
  description: 'Subject rows as delimited text, SAS transport, Dataset-JSON or xlsx. The bytes show which.',
});

/** The other ways to send subject rows, by content type. */
export const FILE_BODIES = {
  'application/octet-stream': { schema: SubjectFile },
  'multipart/form-data': {
    schema: Type.Object(
      { file: SubjectFile },
      { description: 'One file. Other fields are read as query parameters.' },
    ),
  },
};
