// Pages that the service has written, and the other forms in which it offers an answer.
import type { RefObject, VNode } from 'preact';
import { type Call, download } from '../api/client.ts';
import type { Action } from '../api/use-answer.ts';

const FORMAT_NAMES: Record<string, string | undefined> = {
  docx: 'Word',
  xlsx: 'Excel',
  markdown: 'Markdown',
  text: 'Text',
  csv2: 'CSV with semicolons',
};

/** One button for each format. The action's problem is for the caller to show. */
export function Downloads(props: {
  label?: string;
  path: string;
  call?: Call;
  formats: readonly (string | undefined)[];
  action: Action;
}): VNode {
  const { label = 'Download', path, call, formats, action } = props;
  return (
    <fieldset class="downloads" aria-label={label}>
      <span>{label}</span>
      {formats.map((format) => (
        <button
          type="button"
          class="small"
          key={format}
          onClick={() => action.run(() => download(path, { ...call, query: { ...call?.query, format } }))}
        >
          {FORMAT_NAMES[format ?? ''] ?? (format ?? 'html').toUpperCase()}
        </button>
      ))}
    </fieldset>
  );
}

/** No script runs in the frame. Its page has no address, so it enters neither the history nor the cache. */
export function Sheet(props: {
  title: string;
  html: string;
  frame: RefObject<HTMLIFrameElement | null>;
}): VNode {
  const { title, html, frame } = props;
  const fit = (): void => {
    const height = frame.current?.contentDocument?.documentElement.scrollHeight;
    if (frame.current && height) frame.current.height = String(height + 2);
  };
  return (
    <iframe
      key={html}
      class="sheet"
      ref={frame}
      title={title}
      sandbox="allow-same-origin allow-modals"
      srcdoc={html}
      onLoad={fit}
    />
  );
}

export function PrintButton({ frame }: { frame: RefObject<HTMLIFrameElement | null> }): VNode {
  return (
    <button type="button" onClick={() => frame.current?.contentWindow?.print()}>
      Print
    </button>
  );
}
