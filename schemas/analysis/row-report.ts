import { choice, integer, list, optional, output, type Static, text } from '../fields.ts';

const REASONS = [
  'not-selected',
  'other-arm',
  'repeated-subject',
  'repeated-header',
  'missing-value',
  'after-cutoff',
] as const;
export type LeftOutReason = (typeof REASONS)[number];

export const RowReport = output(
  'How a file of subject rows was read.',
  {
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
    headerRow: integer('The row that holds the column names.'),
    emptyRows: integer('Empty rows below the header.'),
    columns: list(
      'The columns read.',
      output('One column.', {
        role: text('What it was read as: arm, entry, time, stratum and so on.'),
        name: text('Its heading in the file.'),
        readAs: optional(text('What was settled about it, such as day-first or 3 categories.')),
      }),
    ),
    control: optional(text('The control arm’s label.')),
    treatment: optional(text('The treatment arm’s label.')),
    method: choice('The analysis.', ['means', 'rates', 'log-rank', 'cox']),
  },
  { title: 'RowReport' },
);
export type RowReport = Static<typeof RowReport>;
