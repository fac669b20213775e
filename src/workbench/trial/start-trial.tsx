import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Trial } from '../api/answers.ts';
import { json } from '../api/client.ts';
import { useAction } from '../api/use-answer.ts';
import { Dialog } from '../parts/dialog.tsx';

export function StartTrial({ design, onClose }: { design: string; onClose(): void }): VNode {
  const [name, setName] = useState('');
  const action = useAction();
  const start = async (): Promise<void> => {
    location.hash = `#/trials/${(await json<Trial>('/trials', { body: { name, design } })).id}`;
  };
  return (
    <Dialog
      title="Start a trial with this design"
      confirm="Start the trial"
      problem={action.problem}
      onSubmit={() => action.run(start)}
      onClose={onClose}
    >
      <label class="stacked">
        Name, such as the protocol number
        <input type="text" required value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      <p class="help">The record of a trial keeps its design for good, and cannot be deleted.</p>
    </Dialog>
  );
}
