import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

/** Browsers have `navigator.clipboard` only over HTTPS and on localhost. */
async function copy(text: string): Promise<void> {
  if (navigator.clipboard) return navigator.clipboard.writeText(text);
  const write = (event: ClipboardEvent): void => {
    event.clipboardData?.setData('text/plain', text);
    event.preventDefault();
  };
  document.addEventListener('copy', write, { once: true });
  if (!document.execCommand('copy')) throw new Error('The browser refused.');
}

export function CopyButton({ label, text }: { label: string; text(): string }): VNode {
  const [outcome, setOutcome] = useState('');
  const press = async (): Promise<void> => {
    setOutcome(
      await copy(text()).then(
        () => 'Copied',
        () => 'Not copied',
      ),
    );
    setTimeout(() => setOutcome(''), 1500);
  };
  return (
    <button type="button" class="steady" aria-live="polite" onClick={press}>
      {outcome || label}
    </button>
  );
}
