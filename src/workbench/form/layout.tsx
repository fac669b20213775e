// How the parts of a form are framed: a group, a list of entries, and the fields that are folded away.
import type { ComponentChildren, VNode } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { FieldProps } from './controls.tsx';
import { isUnder, Notes, useFieldId, useNotes } from './notes.tsx';
import { emptyValue, type Schema } from './schema.ts';
import { fieldLabel } from './words.ts';

export function Group(props: {
  label: string;
  help?: string;
  pointer: string;
  /** The fields inside, which show their own notes. */
  inner: string[];
  /** A control that the label names, and whose id is that of the pointer. */
  control?: VNode;
  button?: ComponentChildren;
  children: ComponentChildren;
}): VNode {
  const { label, help, pointer, inner, control, button, children } = props;
  const id = useFieldId(pointer);
  return (
    <fieldset class="group" aria-labelledby={`${id}--label`} {...(!control && { id, tabIndex: -1 })}>
      <div class="field head">
        {control ? (
          <label id={`${id}--label`} for={id}>
            {label}
          </label>
        ) : (
          <span id={`${id}--label`}>{label}</span>
        )}
        {control}
        {button}
        <p class="help" id={`${id}--help`}>
          {help}
        </p>
        <Notes notes={useNotes(pointer, inner)} />
      </div>
      <div class="inside">{children}</div>
    </fieldset>
  );
}

/** It opens by itself when one of its fields has an error or a warning. */
export function MoreFields(props: { names: string[]; pointer: string; children: ComponentChildren }): VNode {
  const { names, pointer, children } = props;
  const details = useRef<HTMLDetailsElement>(null);
  const noted = useNotes(pointer).some((note) =>
    names.some((name) => isUnder(note.pointer, `${pointer}/${name}`)),
  );
  useEffect(() => {
    if (noted && details.current) details.current.open = true;
  }, [noted]);
  return (
    <details class="more" ref={details}>
      <summary>
        More options<span>: {names.map(fieldLabel).join(', ')}</span>
      </summary>
      {children}
    </details>
  );
}

export function Entries(props: FieldProps & { items: Schema; entry(props: FieldProps): VNode }): VNode {
  const { label, schema, items, pointer, value, entry: Entry, onChange } = props;
  const entries: unknown[] = Array.isArray(value) ? value : [];
  const addButton = useRef<HTMLButtonElement>(null);
  // After a removal the entries move up, and must not inherit the state of the ones that stood there.
  const [removals, setRemovals] = useState(0);
  const add = (): void =>
    onChange(entries.length > 0 ? [...entries, emptyValue(items)] : (emptyValue(schema) ?? [undefined]));
  const remove = (index: number): void => {
    setRemovals(removals + 1);
    onChange(entries.length > 1 ? entries.toSpliced(index, 1) : undefined);
    addButton.current?.focus();
  };
  const button = (
    <button
      type="button"
      class="small"
      ref={addButton}
      aria-label={`Add to ${label}`}
      disabled={entries.length >= (schema.maxItems ?? Infinity)}
      onClick={add}
    >
      Add
    </button>
  );
  return (
    <Group
      label={label}
      help={schema.description}
      pointer={pointer}
      inner={entries.map((_, i) => String(i))}
      button={button}
    >
      {entries.map((entry, i) => (
        <div class="entry" key={`${removals} ${i}`}>
          <Entry
            label={`${label} ${i + 1}`}
            schema={items}
            pointer={`${pointer}/${i}`}
            value={entry ?? undefined}
            required
            onChange={(changed) => onChange(entries.with(i, changed))}
          />
          <button
            type="button"
            class="remove"
            aria-label={`Remove ${label} ${i + 1}`}
            onClick={() => remove(i)}
          >
            ×
          </button>
        </div>
      ))}
    </Group>
  );
}
