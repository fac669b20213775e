// The design over a few values of one or two fields.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Design, Table } from '../api/answers.ts';
import { json, text } from '../api/client.ts';
import { formatsOf, type Kind, useContract } from '../api/contract.ts';
import { useAction, useAnswer } from '../api/use-answer.ts';
import { amount, column, percent, sizeText, wordColumn } from '../figures.ts';
import { lineOf, valueOfLine } from '../form/line.ts';
import type { Fields } from '../form/schema.ts';
import { Downloads } from '../parts/documents.tsx';
import { Failure } from '../parts/messages.tsx';
import { Drawing } from '../parts/plots.tsx';
import { DataTable } from '../parts/tables.tsx';
import { wholeLooks } from './summary.ts';
import { type Variable, valuesNear, variablesOf, withValues } from './varied.ts';

const PATH = '/designs/sweep';
const NUMBERS = { type: 'array', items: { type: 'number' } };

interface Row {
  values: Fields;
  design?: Design;
  error?: { detail: string };
}

interface Varied {
  path: string;
  line: string;
}

const startAt = (variable?: Variable): Varied => ({
  path: variable?.path ?? '',
  line: variable ? lineOf(valuesNear(variable)) : '',
});

function tableOf(rows: readonly Row[], variables: readonly Variable[]): Table {
  const last = rows.map(({ design }) => design && wholeLooks(design).at(-1));
  const counted = last.some((look) => (look?.events ?? look?.sampleSize) !== undefined);
  const names = [...new Set(rows.flatMap(({ design }) => design?.hypotheses?.map(({ name }) => name) ?? []))];
  const remark = ({ design, error }: Row): string | undefined =>
    error?.detail ?? (design?.warnings.map(({ message }) => message).join(' ') || undefined);
  return {
    caption: 'One design for each combination',
    columns: [
      ...Object.keys(rows[0].values).flatMap((path) =>
        column(variables.find((one) => one.path === path)?.label ?? path, rows, ({ values }) =>
          lineOf(values[path]),
        ),
      ),
      ...names.flatMap((name) =>
        column(
          name,
          rows,
          ({ design }) => design?.hypotheses?.find((one) => one.name === name)?.design,
          (own) => `${sizeText(wholeLooks(own).at(-1) ?? {})}, power ${percent(own.power ?? 0)}`,
        ),
      ),
      ...column('Events', last, (look) => look?.events, amount),
      ...column('Subjects', last, (look) => look?.sampleSize, amount),
      ...column('Information', counted ? [] : last, (look) => look?.information, amount),
      ...column('Duration', last, (look) => look?.time, amount),
      ...column(
        'Expected size\nunder H₁',
        rows,
        ({ design }) => (design?.events ?? design?.sampleSize ?? design?.information)?.expectedAlternative,
        amount,
      ),
      ...column('Power', rows, ({ design }) => design?.power, percent),
      ...wordColumn('Remark', rows, remark),
    ],
  };
}

export function Sweep({
  kind,
  request,
  onUse,
}: {
  kind: Kind;
  request: Fields;
  onUse(request: Fields): void;
}): VNode {
  const variables = variablesOf(kind.request, request);
  const [varied, setVaried] = useState([startAt(variables[0]), startAt()]);
  const chosen = varied.filter(({ path, line }) => line.trim() && variables.some((one) => one.path === path));
  const vary = Object.fromEntries(chosen.map(({ path, line }) => [path, valueOfLine(line, NUMBERS)]));
  const body = { kind: kind.name, design: request, vary };
  const sweep = useAnswer(
    body,
    async (signal) => {
      if (chosen.length === 0) return undefined;
      const plot = text(PATH, { body, query: { format: 'svg', x: chosen[0].path }, signal }).catch(
        () => undefined,
      );
      return { ...(await json<{ rows: Row[] }>(PATH, { body, signal })), svg: await plot };
    },
    300,
  );
  const action = useAction();
  const formats = formatsOf(useContract().route('post', PATH));
  const { rows, svg } = sweep.value ?? {};
  const use = (row: number): VNode | undefined =>
    rows?.[row].design && (
      <button
        type="button"
        class="small"
        aria-label={`Use row ${row + 1}`}
        onClick={() => onUse(withValues(request, rows[row].values))}
      >
        Use
      </button>
    );
  return (
    <section class="card" aria-label="Vary">
      {varied.map(({ path, line }, i) => (
        <div class="varied" key={i}>
          <label class="stacked">
            {i === 0 ? 'Field to vary' : 'Second field'}
            <select
              value={path}
              onChange={({ currentTarget: { value } }) =>
                setVaried(varied.with(i, startAt(variables.find((one) => one.path === value))))
              }
            >
              <option value="">None</option>
              {variables
                .filter((one) => one.path !== varied[1 - i].path)
                .map((one) => (
                  <option key={one.path} value={one.path}>
                    {one.label}
                  </option>
                ))}
            </select>
          </label>
          <label class="stacked">
            {i === 0 ? 'Values, separated by commas' : 'Its values'}
            <input
              type="text"
              autocomplete="off"
              disabled={!path}
              value={line}
              onInput={(event) => setVaried(varied.with(i, { path, line: event.currentTarget.value }))}
            />
          </label>
        </div>
      ))}
      <Failure problem={sweep.problem ?? action.problem} />
      <div class={sweep.problem ? 'stale' : undefined} aria-busy={sweep.busy}>
        {svg && <Drawing svg={svg} />}
        {rows && <DataTable table={tableOf(rows, variables)} action={use} />}
        {rows && <Downloads path={PATH} call={{ body }} formats={formats} action={action} />}
      </div>
    </section>
  );
}
