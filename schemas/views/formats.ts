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
} as const;
export type Format = keyof typeof MEDIA_TYPES;
export type ViewFormat = Exclude<Format, 'json'>;

const MEANINGS: Record<ViewFormat, string> = {
  text: 'Aligned tables, at most 100 columns wide.',
  csv: 'One table at full precision, in UTF-8 with a byte-order mark.',
  csv2: 'The same with semicolons and decimal commas, for Excel where the comma is the decimal mark.',
  html: 'One self-contained, printable page.',
  svg: 'A plot.',
};

export const TABLE_FORMATS = ['text', 'csv', 'csv2'] as const;
export type TableFormat = (typeof TABLE_FORMATS)[number];

export const ALL_FORMATS = [...TABLE_FORMATS, 'html', 'svg'] as const;

/** The `format` parameter of a route that offers JSON and these. */
export function formatField<const Offered extends readonly ViewFormat[]>(
  offered: Offered,
): ReturnType<typeof optional<ReturnType<typeof choice<readonly ['json', ...Offered]>>>> {
  const meanings = offered.map((format) => `${format}: ${MEANINGS[format]}`).join(' ');
  return optional(
    choice(`The form of the answer; it overrides the Accept header. ${meanings}`, ['json', ...offered]),
  );
}

/** For a route that was released without a query: its callers may send parameters that it ignores. */
export const lenientQuery = output;

export const TableQuery = input('The form of the answer.', { format: formatField(TABLE_FORMATS) });

export interface Answer {
  description: string;
  content: Record<string, { schema: TSchema }>;
}

/** A response that is only ever a view. */
export function viewAnswer(description: string, offered: readonly ViewFormat[]): Answer {
  const entries = offered
    .filter((format) => format !== 'csv2')
    .map((format) => [MEDIA_TYPES[format], { schema: text(MEANINGS[format]) }]);
  return { description, content: Object.fromEntries(entries) };
}

/** A response that is JSON unless the caller asks for one of `offered`. */
export function inFormats(schema: TSchema, offered: readonly ViewFormat[] = TABLE_FORMATS): Answer {
  const { description, content } = viewAnswer((schema as { description: string }).description, offered);
  return { description, content: { [MEDIA_TYPES.json]: { schema }, ...content } };
}
