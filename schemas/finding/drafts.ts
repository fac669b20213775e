// What requests about designs that need not be stored share.
import Type, { type TSchema } from 'typebox';
import { choice, defaulted, either, flag, input, type Naming, optional } from '../fields.ts';
import { TableQuery } from '../views/formats.ts';

export const CreationQuery = input('Whether to keep the design, and the form of the answer.', {
  ...TableQuery.properties,
  store: optional(flag('With false, the answer is a preview: 200 with the design, which is not kept.')),
});

/** Any JSON. The reader passes it on as it is. */
export const anyValue = (description: string): TSchema => Type.Unknown({ description });

export interface KindSchemas {
  name: string;
  request: TSchema;
  design: TSchema;
}

export function kindField(kinds: readonly KindSchemas[]): ReturnType<typeof choice<string[]>> {
  const names = kinds.map(({ name }) => name);
  return defaulted(choice('The kind of design, which decides the fields of design.', names), names[0]);
}

export function requestOfAnyKind(description: string, kinds: readonly KindSchemas[]): TSchema {
  const withoutExamples = ({ examples: _, ...schema }: Naming): TSchema => schema;
  return either(
    description,
    kinds.map(({ request }) => withoutExamples(request as Naming)),
  );
}
