// Which of a workbook's sheets, or of a transport file's data sets, holds the subjects.
import type { Warning } from '../../../schemas/common.ts';
import { invalid } from '../../refusal.ts';
import { keyOf, quote, quoteAll } from '../values/column.ts';

/** A sheet with this many of the expected headings may well hold subjects. */
const LIKELY = 2;

export function sheetNamed<Sheet extends { name: string }>(sheets: readonly Sheet[], wanted: string): Sheet {
  const found =
    sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => keyOf(name) === keyOf(wanted));
  if (found) return found;
  const names = quoteAll(sheets.map(({ name }) => name));
  throw invalid('/sheet', `sheet is ${quote(wanted)}, but the file has ${names}.`);
}

/** The one with the most expected headings. A tie is refused, and a likely rival is named. */
export function bestSheet<Sheet extends { name: string; score: number }>(
  sheets: readonly Sheet[],
): { sheet: Sheet; warnings: Warning[] } {
  const [sheet, ...others] = sheets.toSorted((a, b) => b.score - a.score);
  if (!sheet?.score)
    throw invalid('', 'The file is empty. Send a row of column names and one row for each subject.');
  const tied = others.filter(({ score }) => score >= 1 && score === sheet.score);
  if (tied.length > 0) {
    const names = quoteAll([sheet, ...tied].map(({ name }) => name));
    throw invalid('/sheet', `${names} could each hold the subjects. Set sheet to one of them.`);
  }
  const rivals = others.filter(({ score }) => score >= LIKELY).map(({ name }) => name);
  const message = `${quote(sheet.name)} was read, but ${quoteAll(rivals)} could hold subjects too. Set sheet to choose.`;
  return { sheet, warnings: rivals.length > 0 ? [{ code: 'sheet-chosen', message }] : [] };
}
