// Errors and warnings, each shown at the field that its JSON pointer names.
import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import type { Fault, Problem } from '../api/client.ts';
import type { Fields } from './schema.ts';

export interface Note extends Fault {
  level: 'error' | 'warning';
}

export interface FormState {
  /** Keeps the ids of two forms apart. */
  name: string;
  notes: Note[];
  /** Requests from which a newly chosen variant takes its first values. */
  examples: Fields[];
}

export const FormContext = createContext<FormState>({ name: 'form', notes: [], examples: [] });

export function errorsOf(problem: Problem | undefined): Note[] {
  return (problem?.faults ?? []).map((fault) => ({ ...fault, level: 'error' }));
}

export const isUnder = (pointer: string, part: string): boolean => `${pointer}/`.startsWith(`${part}/`);

/** The notes at or below `pointer`, without those that the fields named `inner` show themselves. */
export function useNotes(pointer: string, inner: readonly string[] = []): Note[] {
  return useContext(FormContext).notes.filter(
    (note) =>
      isUnder(note.pointer, pointer) && !inner.some((name) => isUnder(note.pointer, `${pointer}/${name}`)),
  );
}

const idOf = (form: string, pointer: string): string => form + pointer.replaceAll('/', '-');

export function useFieldId(pointer: string): string {
  return idOf(useContext(FormContext).name, pointer);
}

/** Moves to the field, or to the nearest part around it that the form shows. */
function goTo(form: string, pointer: string): void {
  const field = document.getElementById(idOf(form, pointer));
  if (!field && pointer) goTo(form, pointer.slice(0, pointer.lastIndexOf('/')));
  field?.scrollIntoView({ block: 'center' });
  field?.focus({ preventScroll: true });
}

/** Away from the form, give its name, and each note leads to its field. */
export function Notes({ notes, id, form }: { notes: readonly Note[]; id?: string; form?: string }): VNode {
  return (
    <div id={id} class="notes">
      {notes.map(({ level, detail, pointer }) => (
        <p key={detail} class={`note ${level}`}>
          <b>{level === 'error' ? 'Error' : 'Warning'}.</b> {detail}
          {form && pointer && (
            <button type="button" class="small" onClick={() => goTo(form, pointer)}>
              Show the field
            </button>
          )}
        </p>
      ))}
    </div>
  );
}
