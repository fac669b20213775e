// Opening the editor from an address: a draft that the address spells out, or a stored design.
import type { VNode } from 'preact';
import { parsed } from '../addresses.ts';
import type { Design, Labels } from '../api/answers.ts';
import { json, problemOf } from '../api/client.ts';
import { useContract } from '../api/contract.ts';
import { useAnswer } from '../api/use-answer.ts';
import { Editor } from '../design/editor.tsx';
import { type Calendar, DAYS_IN } from '../design/summary.ts';
import { type Fields, isFields } from '../form/schema.ts';
import { Waiting } from '../parts/messages.tsx';

function calendarIn(query: URLSearchParams): Calendar {
  const [start, unit] = [query.get('start') ?? '', query.get('unit') ?? ''];
  return {
    start: /^\d{4}-\d\d-\d\d$/.test(start) ? start : new Date().toLocaleDateString('sv'),
    unit: Object.hasOwn(DAYS_IN, unit) ? (unit as Calendar['unit']) : 'months',
  };
}

/** Equally spaced looks are stored as fractions, and are easier to read and change as a count. */
function asTyped({ request, spec }: Design): Fields {
  const fields = request ?? spec;
  const { looks } = fields;
  const equal = Array.isArray(looks) && looks.every((fraction, k) => fraction === (k + 1) / looks.length);
  return equal ? { ...fields, looks: looks.length } : fields;
}

export function DraftPage({ query }: { query: URLSearchParams }): VNode {
  const kind = useContract().kinds.find(({ name }) => name === query.get('kind'));
  const request = parsed(query.get('request'));
  if (!kind || !isFields(request))
    return (
      <Waiting problem={problemOf('The address does not hold a whole design. It may have been cut short.')} />
    );
  return (
    <Editor
      kind={kind}
      request={request}
      from={query.get('from') ?? undefined}
      calendar={calendarIn(query)}
    />
  );
}

export function StoredDesignPage({ id, query }: { id: string; query: URLSearchParams }): VNode {
  const { kinds } = useContract();
  const { value, problem } = useAnswer(id, async (signal) => {
    const [design, labels] = await Promise.all([
      json<Design>(`/designs/${id}`, { signal }),
      json<Labels>(`/designs/${id}/labels`, { signal }),
    ]);
    const kind = kinds.find(({ name }) => name === design.kind);
    if (!kind) throw new Error(`This release of the service does not know ${design.kind} designs.`);
    return { kind, request: asTyped(design), stored: { id, labels } };
  });
  return value ? <Editor {...value} calendar={calendarIn(query)} /> : <Waiting problem={problem} />;
}
