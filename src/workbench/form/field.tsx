// The form for any schema. These components call each other, as the schemas nest.
import type { VNode } from 'preact';
import { useContext, useState } from 'preact/hooks';
import { type FieldProps, OneLineField, Select } from './controls.tsx';
import { Entries, Group, MoreFields } from './layout.tsx';
import { FormContext, useFieldId } from './notes.tsx';
import {
  asRead,
  emptyValue,
  type Fields,
  fieldsOf,
  fitsOneLine,
  isFields,
  type Schema,
  tagOf,
  variantFor,
  variantsOf,
  withField,
} from './schema.ts';
import { switchedTo, tagChoices, tagLabel, variantLabel } from './variants.ts';
import { fieldLabel } from './words.ts';

/** A part with no more fields than this shows them all. */
const FEW_FIELDS = 3;

const STRAY: Schema = { type: 'string', description: 'There is no such field here. Clear it.' };

interface ObjectProps extends Omit<FieldProps, 'label'> {
  /** The fields to show, in order. */
  names: string[];
  /** Fields that stay in view although they are not given. */
  inView?: (name: string, field: Schema) => boolean;
}

/** Fields that are needed or given stand in view. The rest wait under "More options". */
export function ObjectFields({ schema, names, pointer, value, inView, onChange }: ObjectProps): VNode {
  const given = isFields(value) ? value : {};
  const schemaOf = (name: string): Schema => schema.properties?.[name] ?? STRAY;
  const required = (name: string): boolean => schema.required?.includes(name) ?? false;
  const matters = (name: string): boolean =>
    required(name) ||
    (given[name] !== undefined && given[name] !== schemaOf(name).default) ||
    !!inView?.(name, schemaOf(name));
  // Chosen once, so that no field moves while it is being typed in.
  const [folded] = useState(() => names.filter((name) => !matters(name)));
  // An address can bring any field, and none may go to the service unseen.
  const strays = Object.keys(given).filter((name) => !Object.hasOwn(schema.properties ?? {}, name));
  const field = (name: string): VNode => (
    <Field
      key={name}
      label={fieldLabel(name)}
      schema={schemaOf(name)}
      pointer={`${pointer}/${name}`}
      value={given[name]}
      required={required(name)}
      onChange={(changed) => onChange(withField(given, name, changed))}
    />
  );
  return (
    <>
      {[...names.filter((name) => !folded.includes(name)), ...strays].map(field)}
      {folded.length > 0 && (
        <MoreFields names={folded} pointer={pointer}>
          {folded.map(field)}
        </MoreFields>
      )}
    </>
  );
}

const namesIn = (schema: Schema | undefined, without: Fields = {}): string[] =>
  fieldsOf(schema ?? {}).flatMap(([name]) => (name in without ? [] : [name]));

function Tagged(props: FieldProps & { tag: string }): VNode {
  const { label, schema, pointer, tag, required, onChange } = props;
  const value = props.value ?? schema.default;
  const variants = variantsOf(schema);
  const variant = variantFor(variants, value);
  const choices = tagChoices(variants, tag);
  const given = isFields(value) && (value[tag] ?? variant?.properties?.[tag]?.default);
  const chosen = choices.find((choice) => choice.variant === variant && choice.fixed[tag] === given);
  const { examples } = useContext(FormContext);
  const id = useFieldId(pointer);
  const name = pointer.slice(pointer.lastIndexOf('/') + 1);
  const names = namesIn(variant, chosen?.fixed);
  const control = (
    <Select
      wiring={{ id, 'aria-describedby': `${id}--help` }}
      options={choices}
      none={required || schema.default !== undefined ? undefined : 'Not given'}
      value={chosen}
      labelOf={tagLabel}
      onChange={(choice) => onChange(choice && switchedTo(choice, { value, variants }, name, examples))}
    />
  );
  return (
    <Group
      label={label}
      help={(variant ?? schema).description}
      pointer={pointer}
      inner={names}
      control={control}
    >
      {variant && (
        <ObjectFields
          {...props}
          key={variants.indexOf(variant)}
          schema={asRead(variant, value)}
          names={names}
          value={value}
        />
      )}
    </Group>
  );
}

/** Alternatives without a tag. An empty one cannot be told from its value, so the choice is kept here. */
function Alternatives(props: FieldProps): VNode {
  const { label, schema, pointer, value, onChange } = props;
  const variants = variantsOf(schema);
  const [picked, setPicked] = useState(
    () => (value !== undefined && variantFor(variants, value)) || variants[0],
  );
  const id = useFieldId(`${pointer}/-form`);
  const choose = (variant = variants[0]): void => {
    setPicked(variant);
    onChange(emptyValue(variant));
  };
  return (
    <>
      <div class="field">
        <label for={id}>{label}, given as</label>
        <Select wiring={{ id }} options={variants} value={picked} labelOf={variantLabel} onChange={choose} />
      </div>
      <Field {...props} key={variants.indexOf(picked)} schema={picked} />
    </>
  );
}

export function Field(props: FieldProps): VNode {
  const { label, schema, pointer, required, onChange } = props;
  if (fitsOneLine(schema)) return <OneLineField {...props} />;
  const variants = variantsOf(schema);
  const tag = tagOf(variants);
  if (tag) return <Tagged {...props} tag={tag} />;
  if (variants.length > 1) return <Alternatives {...props} />;
  const [only] = variants;
  if (only.items) return <Entries {...props} schema={only} items={only.items} entry={Field} />;
  const always = required || schema.default !== undefined;
  const value = props.value ?? schema.default ?? (always ? {} : undefined);
  const names = value === undefined ? [] : namesIn(only);
  const toggle = !always && (
    <button
      type="button"
      class="small"
      aria-label={`${value ? 'Remove' : 'Add'} ${label}`}
      onClick={() => onChange(value ? undefined : {})}
    >
      {value ? 'Remove' : 'Add'}
    </button>
  );
  return (
    <Group label={label} help={schema.description} pointer={pointer} inner={names} button={toggle}>
      {value !== undefined && (
        <ObjectFields
          {...props}
          schema={only}
          names={names}
          value={value}
          inView={() => names.length <= FEW_FIELDS}
        />
      )}
    </Group>
  );
}
