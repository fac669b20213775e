// The treatment arms of a multi-arm trial, and the looks at which each was still in it.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid } from '../../refusal.ts';
import { keyOf, quote, quoteAll } from '../values/column.ts';
import { labelsOf } from '../values/labels.ts';
import { subjectRows } from './cohort.ts';
import { columnsOf, type Sheet } from './sheet.ts';

/** As the query lists them, or else every arm but the control, in the order of their labels. */
export function treatmentsOf(sheet: Sheet, query: RowQuery, planned: number): string[] {
  const [column] = columnsOf(sheet, 'arm');
  const selection = subjectRows(sheet, query);
  const all = labelsOf(column, selection.rows).labels.map(({ text }) => text);
  const others = all.filter((label) => keyOf(label) !== keyOf(query.control ?? 'control'));
  const named = query.treatment === undefined ? undefined : [query.treatment].flat();
  // Without a control, the cohort says what is missing.
  if (others.length === all.length) return named ?? others.slice(0, planned);
  const labels = named ?? others;
  if (labels.length === planned && new Set(labels.map(keyOf)).size === planned) {
    return named ?? others.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  }
  throw invalid(
    '/treatment',
    `The design has ${planned} treatments, but ${named ? 'treatment names' : `beside the control column ${quote(column.name)} holds`} ${quoteAll(labels)}. Give treatment once for each of the ${planned} arms.`,
  );
}

/** For each arm, the looks at which it is tested: all of them, unless `dropped` names its last. */
export function lookCountsOf({ dropped = [] }: RowQuery, labels: readonly string[], looks: number): number[] {
  const counts = labels.map(() => looks);
  dropped.forEach((entry, i) => {
    const [, label = '', look] = /^(.*):\s*(\d+)$/s.exec(entry) ?? [];
    const arm = labels.findIndex((own) => keyOf(own) === keyOf(label.trim()));
    if (arm < 0 || Number(look) < 1 || Number(look) > looks) {
      throw invalid(
        `/dropped/${i}`,
        `dropped has ${quote(entry)}, but each entry must be an arm and its last look from 1 to ${looks}, as in ${quote(`${labels[0]}:1`)}.`,
      );
    }
    counts[arm] = Number(look);
  });
  if (counts.includes(looks)) return counts;
  throw invalid('/dropped', `dropped leaves no arm at look ${looks}. Leave that look out.`);
}
