// Yes and no, as people, SAS and Excel in several languages write them.
import type { Warning } from '../../../schemas/common.ts';
import { invalid, type Refusal } from '../../refusal.ts';
import { type Cell, type Column, cellFault, keyOf, quote, quoteAll, type Rows, textsIn } from './column.ts';
import { describeLabels, type Label, labelsOf, nearMissWarnings, noteLabels } from './labels.ts';
import { looksUnknown } from './missing-codes.ts';
import { isNumber } from './numbers.ts';
import { isNearMiss } from './spelling.ts';

/** What an empty flag becomes under blank=no. */
export const BLANK_FLAG = '(blank)';

const YES = new Set('1 yes y true t ja wahr oui vrai sí si verdadero vero waar'.split(' '));
const NO = new Set([...'0 no n false f nein falsch non faux falso nee onwaar'.split(' '), BLANK_FLAG]);

const OTHER_CODES = 'For other codes, list those that mean an event in eventValues.';

/** 1.000 is 1, as a flag or a code. */
const codeOf = (text: string): string => keyOf(text).replace(/^(\d)[.,]0+$/, '$1');

export function flagOf(text: string): number | undefined {
  const key = codeOf(text);
  if (YES.has(key)) return 1;
  return NO.has(key) ? 0 : undefined;
}

/** 1 or 0 for each row by its label, each of which is noted on the column. */
function readLabels(
  column: Column,
  rows: Rows,
  isEvent: (label: Cell) => number,
): { events: Float64Array; others: Label[] } {
  const { labels, levels } = labelsOf(column, rows);
  const meanings = labels.map(isEvent);
  noteLabels(column, labels, (label) => (isEvent(label) ? 'event' : 'no event'));
  return { events: levels.map((level) => meanings[level]), others: labels.filter((_, i) => !meanings[i]) };
}

function doubtfulWarnings(column: Column, doubtful: readonly Label[]): Warning[] {
  const message = `Column ${quote(column.name)} has ${describeLabels(column, doubtful)}, read as no event. If that is an event, list it in eventValues. If the outcome is not known, add it to missingValues and set missing=omit.`;
  return doubtful.length > 0 ? [{ code: 'label-doubtful', message }] : [];
}

/** An entry that no row has may be a slip, or an event that has not yet occurred. */
function absentEntries(column: Column, others: readonly Label[], eventValues: readonly string[]): Warning[] {
  const present = new Set(textsIn(column).map(codeOf));
  const absent = eventValues.filter((value) => !present.has(codeOf(value)));
  const refusal = (detail: string): Refusal =>
    invalid('/eventValues', `${detail} The column holds ${quoteAll([...new Set(textsIn(column))])}.`);
  if (absent.length === eventValues.length)
    throw refusal(`No row has any of eventValues, ${quoteAll(absent)}.`);
  for (const value of absent) {
    const meant = others.find(({ text }) => isNearMiss(text, value));
    if (meant)
      throw refusal(`eventValues has ${quote(value)}, which no row has. Is it ${quote(meant.text)}?`);
  }
  const rest = others.length > 0 ? ` Read as no event: ${describeLabels(column, others)}.` : '';
  const message = `eventValues has ${quoteAll(absent)}, which no row of column ${quote(column.name)} has.${rest}`;
  return absent.length > 0 ? [{ code: 'event-value-absent', message }] : [];
}

/** Those are the events, and every other value is none. */
function readListed(
  column: Column,
  rows: Rows,
  eventValues: readonly string[],
  warnings: Warning[],
): Float64Array {
  const keys = new Set(eventValues.map(codeOf));
  const { events, others } = readLabels(column, rows, ({ text }) => Number(keys.has(codeOf(text))));
  // SAS writes the missing value .A to a CSV file as A.
  const amongNumbers = eventValues.every(isNumber);
  const meansYes = eventValues.some((value) => flagOf(value) === 1);
  const isDoubtful = ({ text }: Label): boolean =>
    looksUnknown(text) ||
    (amongNumbers && !isNumber(text) && flagOf(text) !== 0) ||
    (meansYes && flagOf(text) === 1);
  warnings.push(
    ...absentEntries(column, others, eventValues),
    ...nearMissWarnings(column, others, eventValues, 'read as no event'),
    ...doubtfulWarnings(column, others.filter(isDoubtful)),
  );
  return events;
}

/** 1 for an event. What is in doubt is added to `warnings`. */
export function readEvents(
  column: Column,
  rows: Rows,
  eventValues?: readonly string[],
  warnings: Warning[] = [],
): Float64Array {
  if (eventValues) return readListed(column, rows, eventValues, warnings);
  return readLabels(column, rows, ({ text, row }) => {
    const flag = flagOf(text);
    if (flag !== undefined) return flag;
    throw cellFault(
      column,
      row,
      'eventValues',
      `, but it must be 1 or 0, yes or no, or true or false. ${OTHER_CODES}`,
    );
  }).events;
}

/** 1 for an event, from a censoring flag. In ADaM's CNSR any positive whole number is a reason for censoring. */
export function readCensoring(column: Column, rows: Rows, warnings: Warning[] = []): Float64Array {
  const { events, others } = readLabels(column, rows, ({ text, row }) => {
    const censored = flagOf(text) ?? (/^[1-9]\d*$/.test(keyOf(text)) ? 1 : undefined);
    if (censored !== undefined) return 1 - censored;
    throw cellFault(
      column,
      row,
      'eventValues',
      `, but it must be 0 for an event, or above 0 if censored. ${OTHER_CODES}`,
    );
  });
  const doubtful = others.filter(({ text }) => text.length > 1 && looksUnknown(text));
  warnings.push(...doubtfulWarnings(column, doubtful));
  return events;
}
