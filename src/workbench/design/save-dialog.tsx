import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Labels } from '../api/answers.ts';
import { json } from '../api/client.ts';
import { useAction } from '../api/use-answer.ts';
import { Dialog } from '../parts/dialog.tsx';

/** `store` stores the design if it is a draft, and gives its id. `labels` are those that it has already. */
export function SaveDialog(props: {
  labels?: Labels;
  store(): Promise<string>;
  onSaved(id: string, labels: Labels): void;
  onClose(): void;
}): VNode {
  const { labels } = props;
  const [name, setName] = useState(labels?.name ?? '');
  const [notes, setNotes] = useState(labels?.notes ?? '');
  const [tags, setTags] = useState(labels?.tags.join(', ') ?? '');
  const action = useAction();
  const save = async (): Promise<void> => {
    const id = await props.store();
    const body = { name, notes, tags: tags.split(',').filter((tag) => tag.trim()) };
    props.onSaved(id, await json<Labels>(`/designs/${id}/labels`, { method: 'PUT', body }));
  };
  return (
    <Dialog
      title="Save the design"
      confirm="Save"
      problem={action.problem}
      onSubmit={() => action.run(save)}
      onClose={props.onClose}
    >
      {labels?.name && (
        <p class="help">
          This design is already saved. Saving changes its name, notes and tags for everyone.
        </p>
      )}
      <label class="stacked">
        Name
        <input type="text" required value={name} onInput={(event) => setName(event.currentTarget.value)} />
      </label>
      <label class="stacked">
        Notes
        <textarea rows={3} value={notes} onInput={(event) => setNotes(event.currentTarget.value)} />
      </label>
      <label class="stacked">
        Tags, separated by commas
        <input type="text" value={tags} onInput={(event) => setTags(event.currentTarget.value)} />
      </label>
      <p class="help">A saved design is kept for good, and everyone who uses this service can find it.</p>
    </Dialog>
  );
}
