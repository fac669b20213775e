// The forms that an answer can take beside JSON, for a route's query and its response schema.
import type { TSchema } from 'typebox';
import { choice, input, optional, output, text } from '../fields.ts';

export const MEDIA_TYPES = {
  json: 'application/json',
  text: 'text/plain',
  csv: 'text/csv',
  csv2: 'text/csv',
  html: 'text/html',
  svg: 'image/svg+xml',
  markdown: 'text/markdown',
  docx: 'application/vnd.openxmlformats-officedocument.wordprocessingml.document',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
  png: 'image/png',
} as const;
export type Format = keyof typeof MEDIA_TYPES;
export type ViewFormat = Exclude<Format, 'json'>;

const MEANINGS: Record<ViewFormat, string> = {
  text: 'Aligned tables, at most 100 columns wide.',
  csv: 'One table at full precision, in UTF-8 with a byte-order mark.',
  csv2: 'The same with semicolons and decimal commas, for Excel where the comma is the decimal mark.',
  html: 'One self-contained, printable page.',
  svg: 'A plot.',
  markdown: 'Text and tables in Markdown, without figures.',
  docx: 'A Word file, with tables and any figures.',
  xlsx: 'An Excel workbook: the tables, the figures at full precision, and the design’s id and assumptions.',
  png: 'A plot as a picture.',
};

export const TABLE_FORMATS = ['text', 'csv', 'csv2', 'markdown', 'docx', 'xlsx'] as const;

export const PAGE_FORMATS = ['html', 'markdown', 'docx'] as const;
export type PageFormat = (typeof PAGE_FORMATS)[number];

export const PLOT_FORMATS = ['svg', 'png'] as const;
export type PlotFormat = (typeof PLOT_FORMATS)[number];

export const BINARY_FORMATS: readonly Format[] = ['docx', 'xlsx', 'png'];

export const ALL_FORMATS = [...TABLE_FORMATS, 'html', ...PLOT_FORMATS] as const;

export const timeUnitField = optional(
  choice(
    'The unit of the times that you gave. With a file of subject rows it is that of the file, if not days or what an AVALU column says. Otherwise it is that of the design, and names the times and hazards in tables, plots and text.',
    ['days', 'weeks', 'months', 'years'],
  ),
);

/** How a view is to be written. */
export interface Output<Offered extends ViewFormat = ViewFormat> {
  format: Offered;
  timeUnit?: string;
}

function formatHelp(offered: readonly ViewFormat[]): string {
  const meanings = offered.map((format) => `${format}: ${MEANINGS[format]}`).join(' ');
  return `The form of the answer; it overrides the Accept header. ${meanings}`;
}

/** The `format` parameter of a route that has no JSON. */
export function viewFormatField<const Offered extends readonly ViewFormat[]>(
  offered: Offered,
): ReturnType<typeof optional<ReturnType<typeof choice<Offered>>>> {
  return optional(choice(formatHelp(offered), offered));
}

/** The `format` parameter of a route that offers JSON and these. */
export function formatField<const Offered extends readonly ViewFormat[]>(
  offered: Offered,
): ReturnType<typeof optional<ReturnType<typeof choice<readonly ['json', ...Offered]>>>> {
  return optional(choice(formatHelp(offered), ['json', ...offered]));
}

/** For a route that was released without a query: its callers may send parameters that it ignores. */
export const lenientQuery = output;

export const TableQuery = input('The form of the answer.', {
  format: formatField(TABLE_FORMATS),
  timeUnit: timeUnitField,
});

export interface Answer {
  description: string;
  content: Record<string, { schema: TSchema }>;
}

/** A response that is only ever a view. */
export function viewAnswer(description: string, offered: readonly ViewFormat[]): Answer {
  const entries = offered
    .filter((format) => format !== 'csv2')
    .map((format) => {
      const bytes = BINARY_FORMATS.includes(format) && { format: 'binary' };
      return [MEDIA_TYPES[format], { schema: { ...text(MEANINGS[format]), ...bytes } }];
    });
  return { description, content: Object.fromEntries(entries) };
}

/** A response that is JSON unless the caller asks for one of `offered`. */
export function inFormats(schema: TSchema, offered: readonly ViewFormat[] = TABLE_FORMATS): Answer {
  const { description, content } = viewAnswer((schema as { description: string }).description, offered);
  return { description, content: { [MEDIA_TYPES.json]: { schema }, ...content } };
}
