import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { apiKey, problemOf } from '../api/client.ts';
import { Dialog } from './dialog.tsx';

/** Opens when the service asks for a key. The requests that were refused wait for it, and go on. */
export function KeyDialog({ onKey }: { onKey(): void }): VNode | null {
  const [waiting, setWaiting] = useState<(() => void)[]>([]);
  const [key, setKey] = useState('');
  useLayoutEffect(() => {
    apiKey.ask = () => new Promise((resume) => setWaiting((others) => [...others, resume]));
  }, []);
  if (waiting.length === 0) return null;
  const submit = (): void => {
    apiKey.set(key.trim());
    setKey('');
    setWaiting([]);
    for (const resume of waiting) resume();
    onKey();
  };
  const problem = apiKey.get() ? problemOf('The service does not know that key.') : undefined;
  return (
    <Dialog title="This service needs an API key" confirm="Continue" problem={problem} onSubmit={submit}>
      <label class="stacked">
        API key
        <input
          type="password"
          required
          pattern="\s*[!-~]+\s*"
          autocomplete="off"
          value={key}
          onInput={(event) => setKey(event.currentTarget.value)}
        />
      </label>
      <p class="help">Whoever runs the service can give you one. It is kept until you close this tab.</p>
    </Dialog>
  );
}
