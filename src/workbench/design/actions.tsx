// What can be done with the design in the editor: pin, share, save, report and start a trial.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { addressWith } from '../addresses.ts';
import type { Design, Labels, ListedDesign, Source } from '../api/answers.ts';
import { json } from '../api/client.ts';
import type { Kind } from '../api/contract.ts';
import type { Action } from '../api/use-answer.ts';
import { CopyButton } from '../parts/copy-button.tsx';
import { MOST_PINS, setPins, usePins } from '../pins.ts';
import { StartTrial } from '../trial/start-trial.tsx';
import { SaveDialog } from './save-dialog.tsx';
import type { Calendar } from './summary.ts';

interface ActionsProps {
  kind: Kind;
  source: Source;
  /** Undefined until the form's request has its design. */
  design?: Design;
  title: string;
  address: string;
  calendar: Calendar;
  action: Action;
  onSaved(id: string, labels: Labels): void;
}

export function DesignActions(props: ActionsProps): VNode {
  const { kind, source, design, title, calendar, action } = props;
  const pins = usePins();
  const [saving, setSaving] = useState<{ labels?: Labels; toReport: boolean }>();
  const [starting, setStarting] = useState(false);
  const pinned = pins.some(({ id }) => id === design?.id);
  const reportOf = (id: string): string =>
    addressWith(`/designs/${id}/report`, { unit: design?.duration && calendar.unit });

  const pin = async ({ id }: Design): Promise<void> => {
    if (pinned) return setPins(pins.filter((other) => other.id !== id));
    if (pins.length >= MOST_PINS)
      throw new Error(`${MOST_PINS} designs are pinned. Unpin one under Compare.`);
    setPins([...pins, { id, name: title, source }]);
  };
  // Someone may have saved the same design already, and their name for it must not be replaced unseen.
  const openSaving = async ({ id }: Design, toReport: boolean): Promise<void> => {
    const { designs } = await json<{ designs: ListedDesign[] }>('/designs', { query: { q: id } });
    setSaving({ labels: designs.find((found) => found.id === id), toReport });
  };
  const report = async (ready: Design): Promise<void> => {
    if ('id' in source) location.hash = reportOf(source.id);
    else await openSaving(ready, true);
  };
  const store = async (): Promise<string> =>
    'id' in source ? source.id : (await json<Design>(kind.path, { body: source.design })).id;
  const saved = (id: string, labels: Labels): void => {
    setSaving(undefined);
    setPins(pins.map((old) => (old.id === id ? { id, name: labels.name ?? old.name, source: { id } } : old)));
    props.onSaved(id, labels);
    if (saving?.toReport) location.hash = reportOf(id);
  };
  const button = (label: string, work: (design: Design) => Promise<void>, look?: string): VNode => (
    <button
      type="button"
      class={look}
      aria-disabled={!design}
      onClick={() => design && action.run(() => work(design))}
    >
      {label}
    </button>
  );
  return (
    <>
      {button(pinned ? 'Unpin' : 'Pin to compare', pin, 'steady')}
      <CopyButton label="Copy link" text={() => new URL(props.address, location.href).href} />
      {'id' in source && button('Start a trial', async () => setStarting(true))}
      {button('Report', report)}
      {button(
        'id' in source ? 'Rename' : 'Save',
        (ready) => openSaving(ready, false),
        'id' in source ? undefined : 'primary',
      )}
      {saving && (
        <SaveDialog
          labels={saving.labels}
          store={store}
          onSaved={saved}
          onClose={() => setSaving(undefined)}
        />
      )}
      {starting && 'id' in source && <StartTrial design={source.id} onClose={() => setStarting(false)} />}
    </>
  );
}
