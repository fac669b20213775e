import type { VNode } from 'preact';
import { useId } from 'preact/hooks';

/** One of a few, as radio buttons, so the arrow keys move between them. `options` gives each one's label. */
export function Choices<Value extends string>(props: {
  label: string;
  look?: 'tabs' | 'segments';
  options: Partial<Record<Value, string>>;
  value: Value;
  onChange(value: NoInfer<Value>): void;
}): VNode {
  const name = useId();
  return (
    <fieldset class={props.look ?? 'segments'} aria-label={props.label}>
      {(Object.keys(props.options) as Value[]).map((option) => (
        <label key={option}>
          <input
            type="radio"
            name={name}
            checked={option === props.value}
            onChange={() => props.onChange(option)}
          />
          <span>{props.options[option]}</span>
        </label>
      ))}
    </fieldset>
  );
}
