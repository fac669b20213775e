import type { VNode } from 'preact';
import type { HistoryEntry, Table, Trial } from '../api/answers.ts';
import { json } from '../api/client.ts';
import { formatsOf, useContract } from '../api/contract.ts';
import { useAction, useAnswer } from '../api/use-answer.ts';
import { amount, boundText, column, day, percent, pValue, wordColumn } from '../figures.ts';
import { choiceLabel } from '../form/words.ts';
import { Downloads } from '../parts/documents.tsx';
import { Failure, Warnings } from '../parts/messages.tsx';
import { DataTable } from '../parts/tables.tsx';

function looksTable({ looks }: Trial): Table {
  const rows = looks.flatMap((look) =>
    (look.hypotheses ?? [{}]).map((part) => ({ name: undefined, ...look, ...part })),
  );
  const scale = rows.some((row) => row.efficacy?.count !== undefined) ? '' : ' z';
  return {
    caption: 'Looks, with the bounds that were issued',
    columns: [
      ...wordColumn('Look', rows, ({ look, final }) => (final ? `${look} (final)` : `${look}`)),
      ...wordColumn('Hypothesis', rows, (row) => row.name),
      ...column('Data cutoff', rows, (row) => row.date, day),
      ...column('Events', rows, (row) => row.events, amount),
      ...column('Subjects', rows, (row) => row.sampleSize, amount),
      ...column('Information', rows, (row) => row.fraction, percent),
      ...column(`Efficacy${scale}`, rows, (row) => row.efficacy, boundText),
      ...column('Nominal p', rows, (row) => row.efficacy?.p, pValue),
      ...column(`Futility${scale}`, rows, (row) => row.futility, boundText),
      ...column(`Harm${scale}`, rows, (row) => row.harm, boundText),
    ],
  };
}

function historyTable(entries: readonly HistoryEntry[]): Table {
  return {
    caption: 'History',
    columns: [
      ...wordColumn('When (UTC)', entries, ({ at }) => at.slice(0, 16).replace('T', ' ')),
      ...wordColumn('What', entries, ({ action, look }) =>
        choiceLabel(action).replace('Look', `Look ${look?.look}`),
      ),
      ...wordColumn('By', entries, ({ by }) => by),
      ...wordColumn('Reason', entries, ({ reason }) => reason),
      ...wordColumn('Hash', entries, ({ hash }) => hash.slice(0, 12)),
    ],
  };
}

export function Record({ trial }: { trial: Trial }): VNode {
  const { route } = useContract();
  const action = useAction();
  const path = `/trials/${trial.id}`;
  const history = useAnswer(trial.hash, (signal) =>
    json<{ entries: HistoryEntry[] }>(`${path}/history`, { signal }),
  );
  const warnings = trial.looks.flatMap(({ look, warnings }) =>
    warnings.map(({ code, message }) => ({ code, message: `Look ${look}: ${message}` })),
  );
  return (
    <>
      <Failure problem={action.problem ?? history.problem} />
      <section class="card" aria-label="Looks">
        {trial.looks.length > 0 ? (
          <DataTable table={looksTable(trial)} />
        ) : (
          <p class="empty">No look has been entered yet.</p>
        )}
        <Warnings warnings={warnings} />
        <Downloads
          label="Download the full record"
          path={path}
          formats={formatsOf(route('get', '/trials/{id}'))}
          action={action}
        />
      </section>
      <div class="card" aria-busy={history.busy}>
        {history.value && <DataTable table={historyTable(history.value.entries)} />}
        <Downloads
          label="Download the history"
          path={`${path}/history`}
          formats={formatsOf(route('get', '/trials/{id}/history'))}
          action={action}
        />
      </div>
    </>
  );
}
