import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useId, useRef } from 'preact/hooks';
import type { Problem } from '../api/client.ts';
import { Failure } from './messages.tsx';

/** A modal form. The browser keeps the focus inside it. Without `onClose` it has to be answered. */
export function Dialog(props: {
  title: string;
  confirm: string;
  problem?: Problem;
  children: ComponentChildren;
  onSubmit(): void;
  onClose?(): void;
}): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => {
      // Until the dialog has left the page, nothing outside it can take the focus.
      if (opener instanceof HTMLElement) setTimeout(() => opener.focus());
    };
  }, []);
  const submit = (event: Event): void => {
    event.preventDefault();
    props.onSubmit();
  };
  return (
    <dialog ref={dialog} aria-labelledby={id} onClose={props.onClose ?? (() => dialog.current?.showModal())}>
      <form onSubmit={submit}>
        <h2 id={id}>{props.title}</h2>
        {props.children}
        <Failure problem={props.problem} />
        <div class="actions">
          {props.onClose && (
            <button type="button" onClick={props.onClose}>
              Cancel
            </button>
          )}
          <button type="submit" class="primary">
            {props.confirm}
          </button>
        </div>
      </form>
    </dialog>
  );
}
