// A search box over a listing that comes in pages.
import type { ComponentChildren, VNode } from 'preact';
import { useState } from 'preact/hooks';
import { json } from '../api/client.ts';
import { type Answer, useAnswer } from '../api/use-answer.ts';
import { Failure } from './messages.tsx';

const PAGE = 25;

export interface Listing<Page> extends Answer<Page> {
  older?(): void;
  newer?(): void;
}

export function useListing<Page extends { next: string | null }>(path: string, query: object): Listing<Page> {
  const key = JSON.stringify(query);
  const [paging, setPaging] = useState({ key, cursors: [] as string[] });
  const cursors = paging.key === key ? paging.cursors : [];
  const after = cursors.at(-1);
  const answer = useAnswer(
    [key, after],
    (signal) => json<Page>(path, { query: { ...query, after, limit: PAGE }, signal }),
    150,
  );
  const next = answer.value?.next;
  return {
    ...answer,
    older: next ? () => answer.busy || setPaging({ key, cursors: [...cursors, next] }) : undefined,
    newer: after ? () => setPaging({ key, cursors: cursors.slice(0, -1) }) : undefined,
  };
}

export function SearchBox(props: { label: string; value: string; onChange(value: string): void }): VNode {
  return (
    <input
      type="search"
      class="search"
      aria-label={props.label}
      placeholder={props.label}
      maxLength={200}
      value={props.value}
      onInput={(event) => props.onChange(event.currentTarget.value)}
    />
  );
}

/** `none` is said when the page has no rows. */
export function Pages(props: {
  listing: Listing<unknown>;
  count?: number;
  none: string;
  children: ComponentChildren;
}): VNode {
  const { listing, count, none, children } = props;
  return (
    <>
      <Failure problem={listing.problem} />
      <div class="card" aria-busy={listing.busy}>
        {count ? children : null}
        <p role="status" class={count ? 'unseen' : 'empty'}>
          {count === undefined ? 'Loading…' : count === 0 ? none : `${count} shown`}
        </p>
      </div>
      {(listing.older || listing.newer) && (
        <div class="actions">
          <button type="button" aria-disabled={!listing.newer} onClick={listing.newer}>
            Newer
          </button>
          <button type="button" aria-disabled={!listing.older} onClick={listing.older}>
            Older
          </button>
        </div>
      )}
    </>
  );
}

/** The first two columns hold words. */
export function ListTable({
  headings,
  children,
}: {
  headings: string[];
  children: ComponentChildren;
}): VNode {
  return (
    <table class="list">
      <thead>
        <tr>
          {headings.map((heading, i) => (
            <th scope="col" key={heading} class={i < 2 ? 'words' : undefined}>
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
