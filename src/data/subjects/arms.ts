// Which label is control and which is treatment. Swapping them would reverse the trial, so neither is guessed.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { type Cell, type Column, cellFault, keyOf, levelsOf, quote, quoteAll } from '../values/column.ts';
import type { Selection } from './selection.ts';

export interface ArmLabels {
  control?: string;
  treatment: string;
}

function findLabel(column: Column, labels: Cell[], parameter: string, wanted: string): Cell {
  const found = labels.find(({ text }) => keyOf(text) === keyOf(wanted));
  if (found) return found;
  const texts = quoteAll(labels.map(({ text }) => text));
  throw invalid(
    `/${parameter}`,
    `${parameter} is ${quote(wanted)}, but column ${quote(column.name)} holds ${texts}.`,
  );
}

function controlOf(column: Column, labels: Cell[], { control }: RowQuery): Cell {
  if (control !== undefined || labels.some(({ text }) => keyOf(text) === 'control')) {
    return findLabel(column, labels, 'control', control ?? 'control');
  }
  const texts = quoteAll(labels.map(({ text }) => text));
  throw invalid(
    '/control',
    `control is missing. Set it to the control arm’s label; column ${quote(column.name)} holds ${texts}.`,
  );
}

/** Settles the labels, and leaves out the rows of other arms if the query names the treatment. */
export function chooseArms(
  column: Column,
  selection: Selection,
  query: RowQuery,
  oneArm: boolean,
): ArmLabels {
  const { levels, firsts } = levelsOf(column, selection.rows);
  const control = oneArm ? undefined : controlOf(column, firsts, query);
  const others = firsts.filter((label) => label !== control);
  if (others.length === 0) {
    throw noAnswer(
      '/control',
      `Every row of column ${quote(column.name)} is on control, so there is nothing to compare.`,
    );
  }
  if (query.treatment === undefined && others.length > 1) {
    // The rarest label is the likeliest to be a slip.
    const counts = new Map(firsts.map((label) => [label, 0]));
    for (const level of levels) counts.set(firsts[level], (counts.get(firsts[level]) ?? 0) + 1);
    const odd = others.reduce((a, b) => ((counts.get(b) ?? 0) <= (counts.get(a) ?? 0) ? b : a));
    const rest = quoteAll(firsts.filter((label) => label !== odd).map(({ text }) => text));
    const advice =
      'Correct it, or set treatment to the arm to analyse; the rows of others are then left out.';
    throw cellFault(
      column,
      odd.row,
      'treatment',
      `, a ${oneArm ? 'second' : 'third'} arm beside ${rest}. ${advice}`,
    );
  }
  const treatment = findLabel(column, firsts, 'treatment', query.treatment ?? others[0].text);
  if (treatment === control) throw invalid('/treatment', 'treatment and control name the same arm.');
  selection.drop('other-arm', (i) => firsts[levels[i]] !== control && firsts[levels[i]] !== treatment);
  return { control: control?.text, treatment: treatment.text };
}
