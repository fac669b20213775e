// A trial's record and its history, for a terminal, a spreadsheet or the trial master file.
import type { HistoryEntry, RecordedLook } from '../../../schemas/trials/history.ts';
import type { NextLook } from '../../../schemas/trials/trial.ts';
import {
  type Block,
  column,
  type Document,
  type Fact,
  fact,
  type Table,
  tableBlocks,
  wordColumn,
} from '../document.ts';
import { count, percent } from '../figures.ts';
import { closedWith } from '../render/csv.ts';
import type { Tabular } from '../render/table-formats.ts';
import { listed } from '../words.ts';

export interface TrialView {
  history: readonly HistoryEntry[];
  looks: readonly RecordedLook[];
  next: NextLook | null;
  boundTables(looks: readonly RecordedLook[]): Table[];
}

const BLINDED =
  'This record is blinded. It holds sizes, dates and the bounds that were issued, and no outcome or decision. It does not show whether a bound was crossed.';

const CHAIN =
  'Each hash covers its entry and the hash before it. The chain was whole when this page was made. Keep the page: its last hash shows later that no entry was changed or removed. The command "trialbounds verify-trials" checks the chain and computes the bounds again. The service claims no regulatory compliance.';

const ACTIONS = { created: 'Trial created', 'look-entered': 'Look entered', 'look-amended': 'Look amended' };

/** "events 140, spendingTime 0.3": the fields of the request, with its figures in full. */
function figuresOf(value: unknown): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return value.map(figuresOf).join('; ');
  const stated = Object.entries(value).filter(([name, field]) => field !== false && name !== 'date');
  return stated
    .map(([name, field]) =>
      field === true
        ? name
        : /^(name|hypotheses)$/.test(name)
          ? figuresOf(field)
          : `${name} ${figuresOf(field)}`,
    )
    .join(', ');
}

function plannedSize({ events, sampleSize, fraction = 1 }: Omit<NextLook, 'look'>): string {
  if (events !== undefined) return `${count(events)} events`;
  return sampleSize === undefined
    ? `${percent(fraction)} of the information`
    : `${count(sampleSize)} subjects`;
}

function nextWords(next: NextLook): string {
  const sizes = next.hypotheses?.map((look) => `${plannedSize(look)} for ${look.name}`) ?? [
    plannedSize(next),
  ];
  return `Look ${next.look}${next.final ? ' (final)' : ''}, planned at ${listed(sizes)}`;
}

function recordBlocks({ history: [first], looks, next, boundTables }: TrialView): Block[] {
  const facts: Fact[] = [
    ['Design', `${first.design} (${first.kind})`],
    ['Status', next ? 'running: no final look has been entered' : 'ended'],
    ...fact('Next', next, nextWords),
  ];
  const entered: Table = {
    caption: 'Looks as entered',
    columns: [
      ...column('Look', looks, (look) => look.look),
      ...wordColumn('Cutoff', looks, (look) => look.date),
      ...wordColumn('Figures', looks, (look) => figuresOf(look.entered)),
    ],
  };
  const tables = looks.length > 0 ? [entered, ...boundTables(looks)] : [];
  return [
    { paragraph: BLINDED },
    { facts },
    ...tableBlocks(tables),
    { warnings: looks.at(-1)?.warnings ?? [] },
  ];
}

function entryBlocks(entry: HistoryEntry, { history, boundTables }: TrialView): Block[] {
  const { look } = entry;
  const successor = look && history.slice(entry.entry).find((later) => later.look?.look === look.look);
  const facts: Fact[] = [
    [`Entry ${entry.entry}`, ACTIONS[entry.action].replace('Look', `Look ${look?.look}`)],
    ['Time (UTC)', entry.at.slice(0, 19).replace('T', ' ')],
    ['Key', entry.by],
    ['Engine', `trialbounds ${entry.engine}, method revision ${entry.methodRevision}`],
    ...fact('Design hash', entry.designHash),
    ...fact('Cutoff', look?.date),
    ...fact('Figures', look?.entered, figuresOf),
    ...fact('Reason', entry.reason),
    ...fact('Replaced by', successor, (later) => `entry ${later.entry}; the bounds below no longer apply`),
    ['Hash', entry.hash],
  ];
  return [
    { facts },
    ...tableBlocks(
      successor
        ? boundTables([look]).map(({ columns, caption }) => ({
            columns,
            caption: `Replaced, from entry ${entry.entry}. ${caption}`,
          }))
        : [],
    ),
  ];
}

function documentOf({ history: [{ name, trial }] }: TrialView, title: string, blocks: Block[]): Document {
  return { title: `${title} ${name}`, subtitle: `Trial ${trial}`, blocks };
}

export function trialTable(view: TrialView): Tabular {
  return {
    document: () => documentOf(view, 'Trial', recordBlocks(view)),
    records: () => view.looks.flatMap(({ warnings, ...look }) => closedWith([look], {}, warnings)),
  };
}

export function historyTable(view: TrialView): Tabular {
  const blocks = (): Block[] => view.history.flatMap((entry) => entryBlocks(entry, view));
  return {
    document: () =>
      documentOf(view, 'History of trial', [...recordBlocks(view), { paragraph: CHAIN }, ...blocks()]),
    records: () =>
      view.history.flatMap(({ look, ...entry }) =>
        closedWith([{ ...entry, ...look, warnings: undefined }], {}, look?.warnings ?? []),
      ),
  };
}
