// One design: its assumptions on the left, and what follows from them on the right.
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { designAddress, lastDraft } from '../addresses.ts';
import type { Design, Labels, Source } from '../api/answers.ts';
import { json } from '../api/client.ts';
import type { Kind } from '../api/contract.ts';
import { useAction, useAnswer } from '../api/use-answer.ts';
import { SchemaForm } from '../form/form.tsx';
import { errorsOf, Notes } from '../form/notes.tsx';
import { type Fields, tagOf, variantsOf } from '../form/schema.ts';
import { choiceLabel } from '../form/words.ts';
import { Choices } from '../parts/choices.tsx';
import { Heading } from '../parts/heading.tsx';
import { Failure } from '../parts/messages.tsx';
import { DesignActions } from './actions.tsx';
import { Code } from './code.tsx';
import { Results } from './results.tsx';
import { allExamples } from './starters.ts';
import type { Calendar } from './summary.ts';
import { Sweep } from './sweep.tsx';
import { placedWarnings } from './warning-places.ts';

const TYPING_PAUSE_MS = 120;
const LEADING = ['endpoint', 'looks', 'lookTimes', 'alpha', 'sides', 'power'];
const TABS = { results: 'Results', vary: 'Vary', code: 'Code' };

export interface Opened {
  kind: Kind;
  request: Fields;
  /** The stored design, which is shown as it was stored until a field is changed. */
  stored?: { id: string; labels: Labels };
  /** What a draft was started from. */
  from?: string;
  calendar: Calendar;
}

export function Editor({ kind, ...opened }: Opened): VNode {
  const [request, setRequest] = useState(opened.request);
  const [stored, setStored] = useState(opened.stored);
  const [from, setFrom] = useState(opened.from);
  const [calendar, setCalendar] = useState(opened.calendar);
  const [tab, setTab] = useState<keyof typeof TABS>('results');
  const action = useAction();

  const source: Source = stored ? { id: stored.id } : { kind: kind.name, design: request };
  const answer = useAnswer(
    source,
    async (signal) => {
      const call = stored ? { signal } : { body: request, query: { store: false }, signal };
      return { source, design: await json<Design>(stored ? `/designs/${stored.id}` : kind.path, call) };
    },
    TYPING_PAUSE_MS,
  );
  const design = answer.problem ? undefined : answer.value?.design;

  const dated = design?.duration && calendar;
  const address = designAddress(source, { from: stored ? undefined : from, ...dated });
  useEffect(() => {
    lastDraft.address = stored ? undefined : address;
    // Browsers limit how often the address may change.
    const timer = setTimeout(() => history.replaceState(null, '', address), 200);
    const cancel = (): void => clearTimeout(timer);
    addEventListener('popstate', cancel, { once: true });
    return () => {
      cancel();
      removeEventListener('popstate', cancel);
    };
  }, [address]);

  const change = (changed: Fields): void => {
    if (stored) {
      // Back leads to the saved design again.
      history.pushState(null, '', location.hash);
      setFrom(stored.labels.name ?? `design ${stored.id.slice(0, 8)}`);
    }
    setStored(undefined);
    setRequest(changed);
  };
  const saved = (id: string, labels: Labels): void => {
    setStored({ id, labels });
    history.replaceState(null, '', designAddress({ id }, { ...dated }));
  };

  const title = stored
    ? (stored.labels.name ?? `Design ${stored.id.slice(0, 8)}`)
    : from
      ? `Draft from ${from}`
      : 'Draft';
  const state = stored
    ? [`Saved as ${stored.id}`, ...stored.labels.tags, stored.labels.notes]
    : ['Not saved'];
  const notes = [
    ...errorsOf(answer.problem),
    ...placedWarnings(design?.warnings ?? [], kind.request, request),
  ];
  return (
    <div class="editor">
      <Heading
        title={title}
        about={[`${choiceLabel(kind.name)} design`, ...state].filter(Boolean).join(' · ')}
      >
        <DesignActions
          {...{ kind, source, title, address, calendar, action }}
          design={answer.busy ? undefined : design}
          onSaved={saved}
        />
      </Heading>
      <form class="assumptions" aria-label="Assumptions" onSubmit={(event) => event.preventDefault()}>
        <SchemaForm
          name="design"
          schema={kind.request}
          value={request}
          notes={notes}
          examples={allExamples(kind)}
          leading={LEADING}
          inView={(_, field) => tagOf(variantsOf(field)) !== undefined}
          onChange={change}
        />
      </form>
      <section class="outcome" aria-label="What follows">
        <Choices label="View" look="tabs" options={TABS} value={tab} onChange={setTab} />
        <Failure problem={action.problem} />
        <div role="status">
          <Notes notes={notes} form="design" />
        </div>
        {tab === 'results' && (
          <div
            class={answer.problem ? 'panels stale' : 'panels'}
            aria-busy={answer.busy}
            inert={!!answer.problem}
          >
            {answer.value ? (
              <Results {...answer.value} calendar={calendar} onCalendar={setCalendar} />
            ) : (
              !answer.problem && <p class="empty">Computing…</p>
            )}
          </div>
        )}
        {tab === 'vary' && <Sweep kind={kind} request={request} onUse={change} />}
        {tab === 'code' && <Code kind={kind} request={request} />}
      </section>
    </div>
  );
}
