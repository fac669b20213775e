import type { VNode } from 'preact';
import { addressWith, designAddress } from '../addresses.ts';
import type { Table } from '../api/answers.ts';
import { useAnswer } from '../api/use-answer.ts';
import { CopyButton } from '../parts/copy-button.tsx';
import { Heading } from '../parts/heading.tsx';
import { Failure, Warnings } from '../parts/messages.tsx';
import { loadViews, PlotPanel, usePlotChoice } from '../parts/plots.tsx';
import { DataTable } from '../parts/tables.tsx';
import { pinsIn, setPins, usePins } from '../pins.ts';

const card = (table: Table): VNode => (
  <div class="card" key={table.caption}>
    <DataTable table={table} />
  </div>
);

/** The pinned designs, or those of a link that someone has shared. */
export function ComparePage({ query }: { query: URLSearchParams }): VNode {
  const own = usePins();
  const shared = query.has('designs');
  const pins = shared ? pinsIn(query.get('designs')) : own;
  const sources = pins.map(({ source }) => source);
  const [choice, setChoice] = usePlotChoice();
  const { value, problem, busy } = useAnswer([sources, choice], async (signal) =>
    sources.length > 1
      ? { count: sources.length, views: await loadViews(sources, choice, signal) }
      : undefined,
  );
  // After an unpinning the letters move, so the earlier comparison must not stay.
  const views = value?.count === pins.length ? value.views : undefined;
  const link = (): string =>
    new URL(addressWith('/compare', { designs: JSON.stringify(pins) }), location.href).href;
  return (
    <div class="page">
      <Heading
        title="Compare designs"
        about={shared ? 'From a shared link.' : 'Pinned designs stay in this browser.'}
      >
        {pins.length > 1 && <CopyButton label="Copy link" text={link} />}
      </Heading>
      <ul class="pins">
        {pins.map(({ name, source }, i) => (
          <li class="card" key={JSON.stringify(source)}>
            <span class={`letter pen-${i}`}>{String.fromCharCode(65 + i)}</span>
            <a href={designAddress(source)}>{name}</a>
            {!shared && (
              <button
                type="button"
                class="small"
                aria-label={`Unpin ${String.fromCharCode(65 + i)}`}
                onClick={() => setPins(pins.toSpliced(i, 1))}
              >
                Unpin
              </button>
            )}
          </li>
        ))}
      </ul>
      {pins.length < 2 && (
        <p class="card empty">
          Pin at least two designs. Open one and press “Pin to compare”, change an assumption, and pin it
          again.
        </p>
      )}
      <Failure problem={problem} />
      {views && (
        <div class={problem ? 'panels stale' : 'panels'} aria-busy={busy}>
          <Warnings warnings={views.warnings} />
          <div class="beside stack">
            <div class="panels">
              <PlotPanel views={views} choice={choice} onChange={setChoice} />
              {views.tables.slice(-1).map(card)}
            </div>
            <div class="panels">{views.tables.slice(0, -1).map(card)}</div>
          </div>
        </div>
      )}
    </div>
  );
}
