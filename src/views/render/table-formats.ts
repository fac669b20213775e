import type { TableFormat } from '../../../schemas/views/formats.ts';
import type { Document } from '../document.ts';
import { toCsv } from './csv.ts';
import { toText } from './text.ts';

/** An answer for reading, and the same for a spreadsheet. */
export interface Tabular {
  document(): Document;
  records(): object[];
}

export function tabulate(view: Tabular, format: TableFormat): string {
  return format === 'text' ? toText(view.document()) : toCsv(view.records(), format === 'csv2');
}
