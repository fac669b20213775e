import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { TrialSummary } from '../api/answers.ts';
import { day } from '../figures.ts';
import { choiceLabel } from '../form/words.ts';
import { Heading } from '../parts/heading.tsx';
import { ListTable, Pages, SearchBox, useListing } from '../parts/listing.tsx';

const NONE = 'No trial has been started. Open a saved design, and press “Start a trial”.';

export function TrialsPage(): VNode {
  const [q, setQ] = useState('');
  const listing = useListing<{ trials: TrialSummary[]; next: string | null }>('/trials', {
    q: q.trim() || undefined,
  });
  const trials = listing.value?.trials;
  return (
    <div class="page">
      <Heading title="Trials" about="The blinded record of each trial, newest first." />
      <div class="toolbar">
        <SearchBox label="Search names and ids" value={q} onChange={setQ} />
      </div>
      <Pages listing={listing} count={trials?.length} none={q ? 'No trial matches.' : NONE}>
        <ListTable headings={['Name', 'Kind of design', 'Status', 'Looks entered', 'Started']}>
          {trials?.map(({ id, name, kind, status, lookCount, createdAt }) => (
            <tr key={id}>
              <th scope="row" class="words name">
                <a href={`#/trials/${id}`}>{name}</a>
              </th>
              <td class="words">{choiceLabel(kind)}</td>
              <td>{choiceLabel(status)}</td>
              <td>{lookCount}</td>
              <td>{day(createdAt)}</td>
            </tr>
          ))}
        </ListTable>
      </Pages>
    </div>
  );
}
