// The choices that a tag such as `family` offers, and what a part of a request becomes when one is taken.
import { type Fields, fieldsOf, isFields, type Schema, variantFor } from './schema.ts';
import { choiceLabel, fieldLabel } from './words.ts';

export interface TagChoice {
  variant: Schema;
  /** The tag, and any other field that can have only one value, such as the scale of a ratio of means. */
  fixed: Fields;
}

export function tagChoices(variants: readonly Schema[], tag: string): TagChoice[] {
  return variants.flatMap((variant) => {
    const constants = fieldsOf(variant)
      .filter(([name, field]) => field.enum?.length === 1 && variant.required?.includes(name) && name !== tag)
      .map(([name, field]) => [name, field.enum?.[0]]);
    const values = variant.properties?.[tag]?.enum ?? [];
    return values.map((value) => ({ variant, fixed: { [tag]: value, ...Object.fromEntries(constants) } }));
  });
}

export function tagLabel({ fixed }: TagChoice): string {
  const [tag, ...others] = Object.values(fixed);
  return [choiceLabel(tag), ...others].join(', ');
}

/** The parts of a request, at any depth, that stand under `name`. */
function partsNamed(value: unknown, name: string): Fields[] {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) =>
    key === name && isFields(part) ? [part] : partsNamed(part, name),
  );
}

/** Starts from an example of the choice, and keeps the fields that mean the same as before. */
export function switchedTo(
  { variant, fixed }: TagChoice,
  before: { value: unknown; variants: readonly Schema[] },
  name: string,
  examples: readonly Fields[],
): Fields {
  const fits = (part: Fields): boolean =>
    Object.entries(fixed).every(([field, value]) => part[field] === value) &&
    Object.keys(part).every((field) => variant.properties?.[field]);
  const old = variantFor(before.variants, before.value);
  const kept = Object.entries(isFields(before.value) ? before.value : {}).filter(([field]) => {
    const next = variant.properties?.[field];
    return next && JSON.stringify(old?.properties?.[field]) === JSON.stringify(next);
  });
  // The tag comes first, as it does in the docs.
  return { ...fixed, ...partsNamed(examples, name).find(fits), ...Object.fromEntries(kept), ...fixed };
}

/** A name for an alternative that has no tag. */
export function variantLabel({ type, title, required = [], description = '' }: Schema): string {
  if (type === 'object' && required.length > 0 && !title) return required.map(fieldLabel).join(' and ');
  return description.split(/[.:;](?: |$)/)[0] || choiceLabel(type);
}
