// One route for an operation on a stored design: find the design, read the body by its kind, hand off, answer.
import type { FastifyInstance, FastifySchemaCompiler } from 'fastify';
import type { TSchema } from 'typebox';
import { isQuick, kindNamed, kindNameIn, servedBy } from '../../src/kinds/dispatch.ts';
import type { DesignKind } from '../../src/kinds/kind.ts';
import type { JsonOperation, OperationName } from '../../src/kinds/operations.ts';
import { invalid, noAnswer } from '../../src/refusal.ts';
import { TABLE_BODY_BYTES } from '../../src/service/limits.ts';
import type { Services } from '../../src/service/services.ts';
import { validatorCompiler } from '../../src/service/validation/validator.ts';
import { ANSWER_FORMS } from './answer-forms.ts';
import { describeOperation, type NamedRows } from './describe.ts';
import { bodyReader, variantsOf } from './variants.ts';

export interface OperationRoute {
  name: OperationName;
  operation: JsonOperation;
  /** The operation that serves a body of text/csv. */
  rows?: NamedRows;
  /** For a deprecated path, which serves one kind. */
  only?: { kind: DesignKind; refusal(other: string): string };
  /** For the operation under `/trials/{id}`. `find` gives the trial's design with the bounds issued. */
  trial?: {
    find(id: string): Promise<{ json: string }>;
    task: 'trialAnalysis' | 'operation';
    examples: unknown[];
  };
}

/** The body waits for the handler, which knows the design's kind. */
export const allButBody: FastifySchemaCompiler<TSchema> = (part) =>
  part.httpPart === 'body' ? (value) => ({ value }) : validatorCompiler(part);

/** `?final=true` beside a JSON body must not be dropped silently. */
function checkNoParameters(query: object): void {
  const [name] = Object.keys(query);
  if (name === undefined) return;
  throw invalid(
    `/${name}`,
    `The query parameter ${name} is for a file of subject rows, such as text/csv. With JSON, everything goes in the body.`,
  );
}

export function addOperationRoute(
  app: FastifyInstance,
  { designs, pool }: Services,
  { name, operation, rows, only, trial }: OperationRoute,
): void {
  const variants = variantsOf(name, only && [only.kind]);
  const readBody = bodyReader(variants);
  app.post<{ Params: { id: string }; Querystring: Record<string, unknown> }>(
    `/${trial ? 'trials' : 'designs'}/:id/${operation.path}`,
    {
      schema: {
        ...describeOperation(operation, variants, rows, trial?.examples),
        ...(only && { deprecated: true }),
      },
      validatorCompiler: allButBody,
      attachValidation: true,
      config: { needs: operation.blinded ? [] : ['outcomes'], acceptsCsv: rows !== undefined },
      ...(rows && { bodyLimit: TABLE_BODY_BYTES }),
    },
    async (request, reply) => {
      // As on every route, a fault in the body is told first, then one in the query, then an unknown id.
      const [found] = await Promise.allSettled([
        trial?.find(request.params.id) ?? designs.get(request.params.id),
      ]);
      const kind = found.status === 'fulfilled' ? kindNameIn(found.value.json) : '';
      const csv = Buffer.isBuffer(request.body) ? rows : undefined;
      const body = csv ? undefined : readBody(request.body, kind);
      if (request.validationError) throw request.validationError;
      if (found.status === 'rejected') throw found.reason;

      const ofAnswer = ['format', ...Object.keys(ANSWER_FORMS[operation.form].query ?? {})];
      // Beside a file, timeUnit is that of the file.
      const query = Object.fromEntries(
        Object.entries(request.query).filter(
          ([key]) => !ofAnswer.includes(key) || (csv && key === 'timeUnit'),
        ),
      );
      if (!csv) checkNoParameters(query);
      if (only && kind !== only.kind.name) throw noAnswer('', only.refusal(kind));
      const task = csv
        ? { name: csv.name, request: { bytes: request.body, query } }
        : { name, request: body };
      // A refusal need not wait for a thread, nor a file be copied to one.
      servedBy(kindNamed(kind), task.name);
      const design = found.value.json;
      const handOver = csv && (request.body as Buffer);
      const answer = await pool.run(
        trial?.task ?? 'operation',
        { ...task, design },
        { quick: isQuick(task.name, design), sort: task.name, cache: operation.cached, handOver },
      );
      return ANSWER_FORMS[operation.form].send(request, reply, pool, { design, answer, request: body });
    },
  );
}
