import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Trial } from '../api/answers.ts';
import { json } from '../api/client.ts';
import { requestFor, useContract } from '../api/contract.ts';
import { useAction } from '../api/use-answer.ts';
import { SchemaForm } from '../form/form.tsx';
import { errorsOf } from '../form/notes.tsx';
import type { Fields } from '../form/schema.ts';
import { Dialog } from '../parts/dialog.tsx';

export function EnterLook(props: {
  trial: Trial;
  next: NonNullable<Trial['next']>;
  onEntered(): void;
  onClose(): void;
}): VNode {
  const { trial, next } = props;
  const schema = requestFor(useContract().route('put', '/trials/{id}/looks/{n}'), trial.kind);
  const [look, setLook] = useState<Fields>({
    ...(next.hypotheses && { hypotheses: next.hypotheses.map(({ name }) => ({ name })) }),
    ...(next.final && { final: true }),
  });
  const action = useAction();
  const enter = async (): Promise<void> => {
    await json(`/trials/${trial.id}/looks/${next.look}`, { method: 'PUT', body: look });
    props.onEntered();
  };
  const size = (['events', 'sampleSize'] as const).find((name) => next[name] !== undefined) ?? 'information';
  return (
    <Dialog
      title={`Enter look ${next.look}`}
      confirm="Issue the bounds"
      onSubmit={() => action.run(enter)}
      onClose={props.onClose}
    >
      <p class="help">Give its size, and no outcome. The entry and its bounds stay in the record for good.</p>
      <div role="alert" class="unseen">
        {action.problem?.message}
      </div>
      <SchemaForm
        name="look"
        schema={schema}
        value={look}
        notes={errorsOf(action.problem)}
        leading={[size, 'date', 'final']}
        onChange={setLook}
        unplaced
      />
    </Dialog>
  );
}
