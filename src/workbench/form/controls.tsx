// The controls for a value that fits on one line.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { lineOf, stepped, valueOfLine } from './line.ts';
import { Notes, useFieldId, useNotes } from './notes.tsx';
import { type Schema, variantsOf } from './schema.ts';
import { choiceLabel, helpFor } from './words.ts';

export interface FieldProps {
  label: string;
  schema: Schema;
  pointer: string;
  value: unknown;
  required?: boolean;
  onChange(value: unknown): void;
}

/** What ties a control to its label, its help and its errors. */
export interface Wiring {
  id: string;
  'aria-describedby': string;
  'aria-invalid': boolean;
}

export function Row(props: {
  label: string;
  help?: string;
  pointer: string;
  control(wiring: Wiring): VNode;
}): VNode {
  const id = useFieldId(props.pointer);
  const notes = useNotes(props.pointer);
  const invalid = notes.some(({ level }) => level === 'error');
  return (
    <div class="field">
      <label for={id}>{props.label}</label>
      {props.control({ id, 'aria-describedby': `${id}--help ${id}--notes`, 'aria-invalid': invalid })}
      <p class="help" id={`${id}--help`}>
        {props.help}
      </p>
      <Notes id={`${id}--notes`} notes={notes} />
    </div>
  );
}

export function Select<Option>(props: {
  wiring: Partial<Wiring>;
  options: readonly Option[];
  /** What the choice of no value is called, if there is one. */
  none?: string;
  value: Option | undefined;
  labelOf(option: Option): string;
  onChange(value: Option | undefined): void;
}): VNode {
  const { wiring, options, none, value, labelOf, onChange } = props;
  const chosen = value === undefined ? -1 : options.indexOf(value);
  return (
    <select
      {...wiring}
      value={String(chosen)}
      onChange={(event) => onChange(options[Number(event.currentTarget.value)])}
    >
      {(none !== undefined || chosen < 0) && <option value="-1">{none ?? 'Choose…'}</option>}
      {options.map((option, i) => (
        <option key={i} value={String(i)}>
          {labelOf(option)}
        </option>
      ))}
    </select>
  );
}

const STEPS: Record<string, 1 | -1 | undefined> = { ArrowUp: 1, ArrowDown: -1 };

function Line({ wiring, schema, value, required, onChange }: FieldProps & { wiring: Wiring }): VNode {
  const [typed, setTyped] = useState('');
  // What was typed stays, such as "0." or "0.70", until the value is changed from elsewhere.
  const line = lineOf(valueOfLine(typed, schema)) === lineOf(value) ? typed : lineOf(value);
  const type = (text: string): void => {
    setTyped(text);
    onChange(valueOfLine(text, schema));
  };
  const step = (event: KeyboardEvent): void => {
    const direction = STEPS[event.key];
    const next = direction && stepped(line || lineOf(schema.default), direction, schema);
    if (!next) return;
    event.preventDefault();
    type(next);
  };
  return (
    <input
      {...wiring}
      type="text"
      autocomplete="off"
      spellcheck={false}
      aria-required={required}
      placeholder={lineOf(schema.default)}
      value={line}
      onInput={(event) => type(event.currentTarget.value)}
      onKeyDown={step}
    />
  );
}

export function OneLineField(props: FieldProps): VNode {
  const { label, schema, pointer, value, required, onChange } = props;
  const variants = variantsOf(schema);
  const [only] = variants.length === 1 ? variants : [];
  const flag = only?.type === 'boolean';
  const options: unknown[] | undefined = flag ? [true, false] : only?.enum;
  const control = (wiring: Wiring): VNode =>
    options ? (
      <Select
        wiring={wiring}
        options={options}
        none={required || schema.default !== undefined ? undefined : 'Not given'}
        value={value ?? schema.default}
        labelOf={flag ? (yes) => (yes ? 'Yes' : 'No') : choiceLabel}
        onChange={onChange}
      />
    ) : (
      <Line {...props} wiring={wiring} />
    );
  return (
    <Row
      label={label}
      help={options ? schema.description : helpFor(schema)}
      pointer={pointer}
      control={control}
    />
  );
}
