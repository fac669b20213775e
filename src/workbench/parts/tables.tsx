import type { ComponentChildren, VNode } from 'preact';
import type { Table, Views } from '../api/answers.ts';

/** `action` adds a last cell to each row. */
export function DataTable(props: { table: Table; action?(row: number): ComponentChildren }): VNode {
  const { caption, columns, note } = props.table;
  const align = (words?: boolean): string | undefined => (words ? 'words' : undefined);
  return (
    <div class="table">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a wide table must scroll by keyboard */}
      <section class="scroll" tabIndex={0} aria-label={caption}>
        <table>
          <caption>{caption}</caption>
          <thead>
            <tr>
              {columns.map(({ heading, words }) =>
                heading ? (
                  <th key={heading} scope="col" class={align(words)}>
                    {heading}
                  </th>
                ) : (
                  <td key="" />
                ),
              )}
              {props.action && <td />}
            </tr>
          </thead>
          <tbody>
            {columns[0]?.cells.map((name, row) => (
              <tr key={row}>
                <th scope="row" class={align(columns[0].words)}>
                  {name}
                </th>
                {columns.slice(1).map(({ heading, cells, words }) => (
                  <td key={heading} class={align(words)}>
                    {cells[row]}
                  </td>
                ))}
                {props.action && <td>{props.action(row)}</td>}
              </tr>
            ))}
          </tbody>
        </table>
      </section>
      {note && <p class="help">{note}</p>}
    </div>
  );
}

export function Facts({ facts }: { facts: Views['facts'] }): VNode {
  return (
    <dl class="facts">
      {facts.map(({ label, value }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export interface Tile {
  label: string;
  value: string;
  detail?: string;
}

export function Tiles({ tiles }: { tiles: readonly Tile[] }): VNode {
  return (
    <dl class="tiles">
      {tiles.map(({ label, value, detail }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd class="figure">{value}</dd>
          <dd class="help">{detail}</dd>
        </div>
      ))}
    </dl>
  );
}
