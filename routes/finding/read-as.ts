import type { FastifySchemaCompiler } from 'fastify';
import type { TSchema } from 'typebox';
import { validatorCompiler } from '../../src/service/validation/validator.ts';

/** For a body that holds designs: it is read by `outer`, and the handler reads each design by its kind. */
export function readBodyAs(outer: TSchema): FastifySchemaCompiler<TSchema> {
  return (part) => validatorCompiler(part.httpPart === 'body' ? { ...part, schema: outer } : part);
}
