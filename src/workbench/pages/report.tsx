import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { Labels } from '../api/answers.ts';
import { json, text } from '../api/client.ts';
import { formatsOf, useContract } from '../api/contract.ts';
import { useAction, useAnswer } from '../api/use-answer.ts';
import { Downloads, PrintButton, Sheet } from '../parts/documents.tsx';
import { Heading } from '../parts/heading.tsx';
import { Failure, Waiting } from '../parts/messages.tsx';

export function ReportPage({ id, query }: { id: string; query: URLSearchParams }): VNode {
  const { route } = useContract();
  const frame = useRef<HTMLIFrameElement>(null);
  const action = useAction();
  const path = `/designs/${id}/report`;
  const call = { query: { timeUnit: query.get('unit') ?? undefined } };
  const { value, problem } = useAnswer(id, (signal) =>
    Promise.all([text(path, { ...call, signal }), json<Labels>(`/designs/${id}/labels`, { signal })]),
  );
  if (!value) return <Waiting problem={problem} />;
  const [html, { name }] = value;
  const formats = formatsOf(route('get', '/designs/{id}/report'));
  return (
    <div class="page narrow">
      <Heading
        title={name ? `Report: ${name}` : 'Report'}
        about={<a href={`#/designs/${id}?${query}`}>Back to the design</a>}
      >
        <PrintButton frame={frame} />
      </Heading>
      <div class="toolbar">
        <Downloads
          label="Download the report"
          path={path}
          call={call}
          formats={formats.length > 0 ? formats : [undefined]}
          action={action}
        />
        <Downloads
          label="The design"
          path={`/designs/${id}`}
          call={call}
          formats={formatsOf(route('get', '/designs/{id}'))}
          action={action}
        />
      </div>
      <Failure problem={action.problem} />
      <Sheet title="The report" html={html} frame={frame} />
    </div>
  );
}
