// Replaces Fastify's validator, which would drop unknown fields and turn null into 0.
import type { FastifySchemaCompiler } from 'fastify';
import type { Static, TSchema } from 'typebox';
import { Compile } from 'typebox/compile';
import { Refusal } from '../../refusal.ts';
import type { JsonSchema } from './json-schema.ts';
import { type ParseState, read } from './read.ts';
import { fieldName } from './wording.ts';

/** A function that returns its argument in canonical form, or throws a refusal. TypeBox has the last word. */
export function validatorFor<Schema extends TSchema>(
  schema: Schema,
  query = false,
): (value: unknown) => Static<Schema> {
  let compiled: ReturnType<typeof Compile> | undefined;
  return (given) => {
    const state: ParseState = { faults: [], query };
    const value = read(schema as JsonSchema, given ?? {}, '', state);
    if (state.faults.length > 0) throw new Refusal('invalid', state.faults);
    compiled ??= Compile(schema);
    if (compiled.Check(value)) return value as Static<Schema>;
    const faults = compiled.Errors(value).map(({ instancePath, message }) => ({
      pointer: instancePath,
      detail: `${fieldName(instancePath)} ${message}.`,
    }));
    throw new Refusal('invalid', faults);
  };
}

export const validatorCompiler: FastifySchemaCompiler<TSchema> = ({ schema, httpPart, contentType }) => {
  if (contentType === 'text/csv') return (value) => ({ value });
  const validate = validatorFor(schema, httpPart === 'querystring');
  return (given) => {
    try {
      return { value: validate(given) };
    } catch (error) {
      if (error instanceof Refusal) return { error };
      throw error;
    }
  };
};
