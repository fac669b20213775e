import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { addressWith, designAddress } from '../addresses.ts';
import type { ListedDesign } from '../api/answers.ts';
import { day, percent, sizeText } from '../figures.ts';
import { choiceLabel } from '../form/words.ts';
import { Choices } from '../parts/choices.tsx';
import { Heading } from '../parts/heading.tsx';
import { ListTable, Pages, SearchBox, useListing } from '../parts/listing.tsx';
import { MOST_PINS, setPins, usePins } from '../pins.ts';

function DesignRow({ design }: { design: ListedDesign }): VNode {
  const { id, notes, tags, kind, endpoint, looks, power, events, sampleSize, createdAt } = design;
  const name = design.name ?? `Design ${id.slice(0, 8)}`;
  const pins = usePins();
  const others = pins.filter((pin) => pin.id !== id);
  const pinned = others.length < pins.length;
  return (
    <tr>
      <th scope="row" class="words name">
        <a href={designAddress({ id })}>{name}</a>
        {tags.map((tag) => (
          <span class="tag" key={tag}>
            {tag}
          </span>
        ))}
        {notes && <p class="help clipped">{notes}</p>}
      </th>
      <td class="words">{[choiceLabel(kind), endpoint].filter(Boolean).join(', ')}</td>
      <td>{looks}</td>
      <td>{(events ?? sampleSize) !== undefined && sizeText(design)}</td>
      <td>{power !== undefined && percent(power)}</td>
      <td>{day(createdAt)}</td>
      <td>
        <button
          type="button"
          class="small"
          aria-label={`${pinned ? 'Unpin' : 'Pin'} ${name}`}
          disabled={others.length >= MOST_PINS}
          onClick={() => setPins(pinned ? others : [...pins, { id, name, source: { id } }])}
        >
          {pinned ? 'Unpin' : 'Pin'}
        </button>
      </td>
    </tr>
  );
}

export function DesignList({ designs }: { designs: readonly ListedDesign[] }): VNode {
  return (
    <ListTable headings={['Name', 'Kind', 'Looks', 'Maximum size', 'Power', 'Stored', 'Compare']}>
      {designs.map((design) => (
        <DesignRow key={design.id} design={design} />
      ))}
    </ListTable>
  );
}

const SHOWN = { named: 'Named', all: 'All stored designs' };

export function SavedPage({ query }: { query: URLSearchParams }): VNode {
  const [search, setSearch] = useState({ q: query.get('q') ?? '', all: query.has('all') });
  const { q, all } = search;
  const change = (next: typeof search): void => {
    setSearch(next);
    history.replaceState(
      null,
      '',
      addressWith('/designs', { q: next.q, all: next.all ? 'true' : undefined }),
    );
  };
  // The start of an id finds a design whether or not it has a name.
  const listing = useListing<{ designs: ListedDesign[]; next: string | null }>('/designs', {
    q,
    labelled: !all && !q.trim(),
  });
  const designs = listing.value?.designs;
  return (
    <div class="page">
      <Heading title="Saved designs" about="Newest first." />
      <div class="toolbar">
        <SearchBox
          label="Search names, notes, tags and ids"
          value={q}
          onChange={(text) => change({ all, q: text })}
        />
        <Choices
          label="Show"
          options={SHOWN}
          value={all ? 'all' : 'named'}
          onChange={(shown) => change({ q, all: shown === 'all' })}
        />
      </div>
      <Pages
        listing={listing}
        count={designs?.length}
        none={q ? 'No design matches.' : 'No design has been saved yet.'}
      >
        <DesignList designs={designs ?? []} />
      </Pages>
    </div>
  );
}
