import { choice, integer, list, optional, output, type Static, text } from '../fields.ts';
import { SurvivalCurves } from './survival-curves.ts';

const REASONS = [
  'not-selected',
  'other-arm',
  'repeated-subject',
  'repeated-header',
  'missing-value',
  'after-cutoff',
  'label-row',
  'footer',
] as const;
export type LeftOutReason = (typeof REASONS)[number];

const FORMATS = ['delimited', 'sas-transport', 'dataset-json', 'xlsx'] as const;
export type FileFormat = (typeof FORMATS)[number];

const LabelReading = output('One label.', {
  value: text('As the file first spells it.'),
  count: integer('The rows that have it.'),
  readAs: text('Its meaning: event or no event; control, treatment or left out.'),
});
export type LabelReading = Static<typeof LabelReading>;

export const RowReport = output(
  'How a file of subject rows was read.',
  {
    format: choice('What the bytes showed the file to be.', FORMATS),
    sheet: optional(text('The name of the sheet or data set that was read.')),
    rows: integer('Rows below the header that are not empty: those used and those left out.'),
    used: integer('Rows in the last look.'),
    leftOut: list(
      'The rest, by reason.',
      output('The rows left out for one reason.', {
        reason: choice('Why.', REASONS),
        count: integer('How many.'),
        firstRows: list('The first ten, numbered as a spreadsheet shows them.', integer('A row.')),
      }),
    ),
    headerRow: integer(
      'The row that holds the column names; 0 if the format keeps them apart from its rows.',
    ),
    emptyRows: integer('Empty rows below the header.'),
    columns: list(
      'The columns read.',
      output('One column.', {
        role: text('What it was read as: arm, entry, time, stratum and so on.'),
        name: text('Its heading in the file.'),
        label: optional(text('Its label or unit, if the file gives one.')),
        readAs: optional(text('What was settled about it, such as day-first or 3 categories.')),
        values: optional(list('For arms and flags: every label, up to 200.', LabelReading)),
      }),
    ),
    control: optional(text('The control arm’s label.')),
    treatment: optional(text('The treatment arm’s label. Those of pooled arms are joined by +.')),
    method: choice('The analysis.', [
      'means',
      'rates',
      'log-rank',
      'cox',
      'ancova',
      'cochran-mantel-haenszel',
      'miettinen-nurminen',
      'stratified-score',
      'logistic',
      'negative-binomial',
      'fleming-harrington',
      'magirr-burman',
      'max-combo',
      'rmst',
      'milestone',
    ]),
    ties: optional(choice('How a Cox model handles tied times.', ['efron', 'breslow'])),
    study: optional(text('The study, if STUDYID names one.')),
    parameter: optional(text('The endpoint, if PARAM names one.')),
    survival: optional(SurvivalCurves),
  },
  { title: 'RowReport' },
);
export type RowReport = Static<typeof RowReport>;
