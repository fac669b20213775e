// What a part of a request becomes when another of its variants is chosen.
import { type Fields, isFields, type Schema } from './schema.ts';
import { choiceLabel, fieldLabel } from './words.ts';

/** The parts of a request, at any depth, that stand under `name`. */
function partsNamed(value: unknown, name: string): Fields[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    key === name && isFields(part) ? [part] : partsNamed(part, name),
  );
}

/** Starts from an example of the chosen variant, and keeps the fields that mean the same in both. */
export function switchedTo(
  { tag, choice, variant }: { tag: string; choice: unknown; variant: Schema },
  before: { value: unknown; variant?: Schema },
  name: string,
  examples: readonly Fields[],
): Fields {
  const example = partsNamed(examples, name).find((part) => part[tag] === choice) ?? {};
  const needed = variant.required?.some((field) => field !== tag);
  const kept = Object.entries(isFields(before.value) ? before.value : {}).filter(([field]) => {
    const [old, next] = [before.variant?.properties?.[field], variant.properties?.[field]];
    return next && JSON.stringify(old) === JSON.stringify(next);
  });
  // The example of an endpoint is a whole set of assumptions, into which another's do not fit.
  const whole = Object.keys(example).length > 3;
  const fields = { ...(needed && example), ...(!whole && Object.fromEntries(kept)) };
  return { [tag]: choice, ...Object.fromEntries(Object.entries(fields).filter(([field]) => field !== tag)) };
}

/** A name for an alternative that has no tag. */
export function variantLabel({ type, title, required = [], description = '' }: Schema): string {
  if (type === 'object' && required.length > 0 && !title) return required.map(fieldLabel).join(' and ');
  return description.split(/[.:;](?: |$)/)[0] || choiceLabel(type);
}
