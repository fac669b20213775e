import type { VNode } from 'preact';
import { ObjectFields } from './field.tsx';
import { FormContext, type FormState, isUnder, Notes } from './notes.tsx';
import { type Fields, fieldsOf, type Schema } from './schema.ts';

interface FormProps extends Partial<FormState> {
  name: string;
  schema: Schema;
  value: Fields;
  /** Fields that come first and stay in view, where the schema has them. */
  leading?: readonly string[];
  inView?: (name: string, field: Schema) => boolean;
  /** Whether to show the notes that name none of its fields, which a page may show elsewhere. */
  unplaced?: boolean;
  onChange(value: Fields): void;
}

/** The fields of a request, made from its schema. */
export function SchemaForm(props: FormProps): VNode {
  const { name, schema, value, notes = [], examples = [], leading = [], inView, onChange } = props;
  const all = fieldsOf(schema).map(([field]) => field);
  const names = [...new Set([...leading.filter((field) => all.includes(field)), ...all])];
  return (
    <FormContext.Provider value={{ name, notes, examples }}>
      <div class="fields">
        <ObjectFields
          schema={schema}
          names={names}
          pointer=""
          value={value}
          inView={(field, own) => leading.includes(field) || !!inView?.(field, own)}
          onChange={(changed) => onChange(changed as Fields)}
        />
      </div>
      {props.unplaced && (
        <Notes notes={notes.filter(({ pointer }) => !all.some((field) => isUnder(pointer, `/${field}`)))} />
      )}
    </FormContext.Provider>
  );
}
