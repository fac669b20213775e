// Yes and no, as people, SAS and Excel in several languages write them.

import { invalid } from '../../refusal.ts';
import { type Column, cellFault, keyOf, mapCells, quoteAll, type Rows } from './column.ts';

const YES = new Set('1 yes y true t ja wahr oui vrai sí si verdadero vero waar'.split(' '));
const NO = new Set('0 no n false f nein falsch non faux falso nee onwaar'.split(' '));

function flagOf(text: string): number | undefined {
  const key = keyOf(text).replace(/^([01])[.,]0+$/, '$1');
  if (YES.has(key)) return 1;
  return NO.has(key) ? 0 : undefined;
}

/** 1 for an event. With `eventValues`, those are the events and every other value is none. */
export function readEvents(column: Column, rows: Rows, eventValues?: readonly string[]): Float64Array {
  if (eventValues) {
    const keys = new Set(eventValues.map(keyOf));
    if (!column.texts.some((text) => keys.has(keyOf(text)))) {
      throw invalid(
        '/eventValues',
        `No row has any of eventValues. The column holds ${quoteAll(column.texts)}.`,
      );
    }
    return mapCells(column, rows, ({ text }) => Number(keys.has(keyOf(text))));
  }
  return mapCells(column, rows, ({ text, row }) => {
    const flag = flagOf(text);
    if (flag !== undefined) return flag;
    const advice = 'For other codes, list those that mean an event in eventValues.';
    throw cellFault(
      column,
      row,
      'eventValues',
      `, but it must be 1 or 0, yes or no, or true or false. ${advice}`,
    );
  });
}

/** 1 for an event, from a censoring flag. In ADaM's CNSR any positive whole number is a reason for censoring. */
export function readCensoring(column: Column, rows: Rows): Float64Array {
  return mapCells(column, rows, ({ text, row }) => {
    const censored = flagOf(text) ?? (/^[1-9]\d*$/.test(keyOf(text)) ? 1 : undefined);
    if (censored !== undefined) return 1 - censored;
    const advice = 'For other codes, list those that mean an event in eventValues.';
    throw cellFault(
      column,
      row,
      'eventValues',
      `, but it must be 0 for an event, or above 0 if censored. ${advice}`,
    );
  });
}
