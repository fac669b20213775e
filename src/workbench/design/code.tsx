import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { apiKey, SERVICE } from '../api/client.ts';
import type { Kind } from '../api/contract.ts';
import type { Fields } from '../form/schema.ts';
import { Choices } from '../parts/choices.tsx';
import { CopyButton } from '../parts/copy-button.tsx';
import { SNIPPETS } from './snippets.ts';

const LANGUAGES = { curl: 'curl', R: 'R', Python: 'Python' };

export function Code({ kind, request }: { kind: Kind; request: Fields }): VNode {
  const [language, setLanguage] = useState<keyof typeof SNIPPETS>('curl');
  const url = new URL(kind.path.slice(1), SERVICE).href;
  const code = SNIPPETS[language]({ url, request, needsKey: apiKey.get() !== null });
  return (
    <section class="card" aria-label="Code">
      <div class="toolbar">
        <Choices label="Language" options={LANGUAGES} value={language} onChange={setLanguage} />
        <CopyButton label="Copy code" text={() => code} />
      </div>
      <pre>{code}</pre>
      <p class="help">
        This request stores the design. Add ?store=false to the address to compute it without storing it.
      </p>
    </section>
  );
}
