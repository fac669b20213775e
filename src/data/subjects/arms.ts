// Which label is control and which is treatment. Swapping them would reverse the trial, so neither is guessed.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { type Column, cellFault, keyOf, quote, quoteAll } from '../values/column.ts';
import { type Label, labelsOf, nearMissWarnings, noteLabels } from '../values/labels.ts';
import type { Selection } from './selection.ts';

export interface ArmLabels {
  control?: string;
  /** Several are pooled. */
  treatments: string[];
}

const textsOf = (labels: readonly Label[]): string[] => labels.map(({ text }) => text);

function findLabel(column: Column, labels: Label[], parameter: string, wanted: string): Label {
  const found = labels.find(({ text }) => keyOf(text) === keyOf(wanted));
  if (found) return found;
  const several =
    parameter === 'treatment' && wanted.includes(',') ? ' For several arms, repeat the parameter.' : '';
  throw invalid(
    `/${parameter}`,
    `${parameter} is ${quote(wanted)}, but column ${quote(column.name)} holds ${quoteAll(textsOf(labels))}.${several}`,
  );
}

function controlOf(column: Column, labels: Label[], { control }: RowQuery): Label {
  if (control !== undefined || labels.some(({ text }) => keyOf(text) === 'control')) {
    return findLabel(column, labels, 'control', control ?? 'control');
  }
  throw invalid(
    '/control',
    `control is missing. Set it to the control arm’s label; column ${quote(column.name)} holds ${quoteAll(textsOf(labels))}.`,
  );
}

/** Refuses an arm too many. The rarest label is the likeliest to be a slip. */
function checkOneTreatment(column: Column, labels: Label[], others: Label[]): void {
  if (others.length === 1) return;
  const odd = others.reduce((a, b) => (b.count <= a.count ? b : a));
  const rest = quoteAll(textsOf(labels.filter((label) => label !== odd)));
  const advice =
    'Correct it, or set treatment to the arm to analyse; the rows of others are then left out. Repeat treatment to pool arms.';
  const ordinal = others.length === labels.length ? 'second' : 'third';
  throw cellFault(column, odd.row, 'treatment', `, a ${ordinal} arm beside ${rest}. ${advice}`);
}

/** Settles the labels, and leaves out the rows of other arms if the query names the treatment. */
export function chooseArms(
  column: Column,
  selection: Selection,
  query: RowQuery,
  oneArm: boolean,
): ArmLabels {
  const { labels, levels } = labelsOf(column, selection.rows);
  const control = oneArm ? undefined : controlOf(column, labels, query);
  const others = labels.filter((label) => label !== control);
  if (others.length === 0) {
    throw noAnswer(
      '/control',
      `Every row of column ${quote(column.name)} is on control, so there is nothing to compare.`,
    );
  }
  if (query.treatment === undefined) checkOneTreatment(column, labels, others);
  const named = [query.treatment ?? others[0].text].flat();
  const treatments = [...new Set(named.map((name) => findLabel(column, labels, 'treatment', name)))];
  if (control && treatments.includes(control)) {
    throw invalid('/treatment', 'treatment and control name the same arm.');
  }
  const used = control ? [control, ...treatments] : treatments;
  const left = labels.filter((label) => !used.includes(label));
  noteLabels(column, labels, (label) => {
    if (label === control) return 'control';
    return used.includes(label) ? 'treatment' : 'left out';
  });
  selection.warnings.push(...nearMissWarnings(column, left, textsOf(used), 'left out'));
  if (control && query.treatment === undefined) {
    selection.warnings.push(...nearMissWarnings(column, treatments, [control.text], 'read as the treatment'));
  }
  selection.drop('other-arm', (i) => !used.includes(labels[levels[i]]));
  return { control: control?.text, treatments: textsOf(treatments) };
}
