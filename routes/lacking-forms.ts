// A route whose query has no `format` or no `timeUnit` says so, where it might have ignored the parameter.
import type { FastifyInstance, FastifySchema } from 'fastify';
import { invalid } from '../src/refusal.ts';
import { received } from '../src/service/validation/wording.ts';

/** The routes whose one form is not JSON. */
const OTHER_FORMS: Record<string, string | undefined> = {
  '/metrics': 'text',
  '/jobs/:id/events': 'event-stream',
};

function takes({ querystring }: FastifySchema, name: string): boolean {
  return name in ((querystring as { properties?: object } | undefined)?.properties ?? {});
}

export function refuseLackingForms(app: FastifyInstance): void {
  app.addHook('preValidation', (request, _reply, done) => {
    const query = request.query as Record<string, unknown>;
    const { format, timeUnit } = query;
    if (format === undefined && timeUnit === undefined) return done();
    const { schema, url = '' } = request.routeOptions;
    if (!schema?.operationId) return done();
    if (timeUnit !== undefined && !takes(schema, 'timeUnit'))
      return done(invalid('/timeUnit', 'timeUnit does not apply to this route. Leave it out.'));
    if (format === undefined || takes(schema, 'format')) return done();
    const only = OTHER_FORMS[url] ?? 'json';
    if (String(format).toLowerCase() !== only)
      return done(invalid('/format', `format is ${received(format)}, but this route has only ${only}.`));
    delete query.format;
    done();
  });
}
