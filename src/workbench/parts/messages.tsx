import type { VNode } from 'preact';
import type { Warning } from '../api/answers.ts';
import type { Problem } from '../api/client.ts';
import { errorsOf, Notes } from '../form/notes.tsx';

/** It is always in the page, so that a screen reader announces what comes into it. */
export function Failure({ problem }: { problem?: Problem }): VNode {
  return (
    <div role="alert" class="failure">
      <Notes notes={errorsOf(problem)} />
    </div>
  );
}

export function Warnings({ warnings = [] }: { warnings?: readonly Warning[] }): VNode {
  return (
    <Notes notes={warnings.map(({ message }) => ({ pointer: '', detail: message, level: 'warning' }))} />
  );
}

/** Stands in for a page until its first answer. */
export function Waiting({ problem }: { problem?: Problem }): VNode {
  return (
    <div class="page">
      <h1 class={problem ? undefined : 'waiting'}>{problem ? 'This page cannot be shown' : 'Loading…'}</h1>
      <Failure problem={problem} />
      {problem && <a href="#/">Go to the start</a>}
    </div>
  );
}
