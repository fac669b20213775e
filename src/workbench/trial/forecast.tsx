import type { VNode } from 'preact';
import type { Forecast as Answer, Table, Trial } from '../api/answers.ts';
import { type Call, json, text } from '../api/client.ts';
import { formatsOf, type Route, requestFor } from '../api/contract.ts';
import { useAction } from '../api/use-answer.ts';
import { amount, boundText, column, day, percent } from '../figures.ts';
import { fieldLabel } from '../form/words.ts';
import { Downloads } from '../parts/documents.tsx';
import { Failure, Warnings } from '../parts/messages.tsx';
import { Drawing } from '../parts/plots.tsx';
import { DataTable, Facts } from '../parts/tables.tsx';
import { DataForm } from './data-form.tsx';

function tableOf({ targets, level }: Answer): Table {
  const when = (date: string | null): string => (date ? day(date) : 'not in sight');
  return {
    caption: 'When the looks will fall',
    columns: [
      ...column('Look', targets, (target) => target.look),
      ...column('Events', targets, (target) => target.events, amount),
      ...column('Subjects', targets, (target) => target.sampleSize, amount),
      ...column('Still\nneeded', targets, (target) => target.needed, amount),
      ...column('Median date', targets, (target) => when(target.date)),
      ...column(
        `${amount(100 * level)}% interval`,
        targets,
        ({ lower, upper }) => `${when(lower)} to ${when(upper)}`,
      ),
      ...column(
        'Ever\nreached',
        targets.some(({ chance }) => chance < 0.99) ? targets : [],
        (target) => target.chance,
        percent,
      ),
      ...column('Efficacy\nbound', targets, (target) => target.efficacy, boundText),
    ],
  };
}

export function Forecast({ trial, route }: { trial: Trial; route: Route }): VNode {
  const path = `/trials/${trial.id}/forecast`;
  const action = useAction();
  const whose = trial.kind === 'graph' ? ['hypothesis'] : [];
  const ask = (call: Call): Promise<[Answer, string]> =>
    Promise.all([json<Answer>(path, call), text(path, { ...call, query: { ...call.query, format: 'svg' } })]);
  return (
    <DataForm
      name="forecast"
      route={route}
      figures={requestFor(route, trial.kind)}
      start="figures"
      leading={{ file: [...whose, 'cutoff', 'where'], figures: [...whose, 'firstEntry', 'cutoff', 'soFar'] }}
      submit="Forecast"
      about="Give the counts so far, or blinded rows, to see when the remaining looks will fall. A forecast never counts as a look."
      ask={ask}
      show={([forecast, svg], call) => (
        <>
          <Warnings warnings={forecast.warnings} />
          <div class="card">
            <DataTable table={tableOf(forecast)} />
            <Drawing svg={svg} />
            <Facts
              facts={Object.entries(forecast.fit).map(([name, { why }]) => ({
                label: fieldLabel(name),
                value: why,
              }))}
            />
            <Downloads path={path} call={call} formats={formatsOf(route)} action={action} />
            <Failure problem={action.problem} />
          </div>
        </>
      )}
    />
  );
}
