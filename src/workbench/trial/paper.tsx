import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Trial } from '../api/answers.ts';
import { text } from '../api/client.ts';
import { formatsOf, type Route, requestFor, useContract } from '../api/contract.ts';
import { useAction } from '../api/use-answer.ts';
import { Downloads, PrintButton, Sheet } from '../parts/documents.tsx';
import { Failure } from '../parts/messages.tsx';
import { DataForm } from './data-form.tsx';

const ABOUT =
  'The paper is unblinded. The service keeps nothing of the data, and this page forgets them when you leave this tab of the trial.';

export function Paper({ trial, route }: { trial: Trial; route: Route }): VNode {
  const figures = requestFor(useContract().route('post', '/designs/{id}/analyses'), trial.kind);
  const frame = useRef<HTMLIFrameElement>(null);
  const action = useAction();
  const path = `/trials/${trial.id}/analyses`;
  if (trial.looks.length === 0)
    return (
      <p class="card empty">
        Enter a look first. The paper judges the data by the bounds that the record has issued.
      </p>
    );
  return (
    <DataForm
      name="paper"
      route={route}
      figures={figures}
      start={trial.looks[0].hypotheses ? 'figures' : 'file'}
      leading={{ file: ['control', 'treatment', 'where'], figures: [] }}
      submit="Write the paper"
      about={ABOUT}
      ask={(call) => text(path, { ...call, query: { ...call.query, format: 'html' } })}
      show={(html, call) => (
        <>
          <div class="toolbar">
            <Downloads path={path} call={call} formats={formatsOf(route)} action={action} />
            <PrintButton frame={frame} />
          </div>
          <Failure problem={action.problem} />
          <Sheet title="The committee’s paper" html={html} frame={frame} />
        </>
      )}
    />
  );
}
