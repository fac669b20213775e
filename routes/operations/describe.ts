// An operation's route as the OpenAPI document gives it.
import type { FastifySchema } from 'fastify';
import type { TSchema } from 'typebox';
import { FILE_BODIES } from '../../schemas/analysis/row-query.ts';
import { IdPath, problems } from '../../schemas/common.ts';
import { either, input, type Naming } from '../../schemas/fields.ts';
import { formatField, inFormats } from '../../schemas/views/formats.ts';
import { servingOf } from '../../src/kinds/dispatch.ts';
import type { JsonOperation, OperationName, RowsOperation } from '../../src/kinds/operations.ts';
import { KINDS } from '../../src/kinds/table.ts';
import { ANSWER_FORMS } from './answer-forms.ts';
import { type Variant, variantsOf } from './variants.ts';

export type NamedRows = RowsOperation & { name: OperationName };

const naming = (schema: TSchema): Naming => schema as Naming;

/** Examples belong beside a schema, where they do not become part of its component. */
export function withoutExamples(schema: TSchema): TSchema {
  const { examples: _, ...rest } = naming(schema);
  return rest;
}

export function anyOf(schemas: readonly TSchema[], examples?: unknown[]): TSchema {
  const distinct = [...new Set(schemas)];
  if (distinct.length === 1) return distinct[0];
  return either('The kind of the stored design decides which applies.', distinct.map(withoutExamples), {
    ...(examples && { examples }),
  });
}

export function requestOf(
  variants: readonly Variant[],
  examples = naming(variants[0].request).examples,
): TSchema {
  return anyOf(
    variants.map((variant) => variant.request),
    examples,
  );
}

export function variantTable(variants: readonly Variant[]): string {
  const rows = variants.map(
    ({ kinds, request, answer }) =>
      `| ${kinds.join(', ')} | ${naming(request).title} | ${naming(answer).title} |`,
  );
  return ['| Kind of design | Request | Answer |', '|---|---|---|', ...rows].join('\n');
}

function kindsNote(released?: TSchema): string {
  const note = released
    ? ` The schema under 200 is ${naming(released).title}, and holds only for the first row. In a generated client, give any other kind’s answer the type named here.`
    : '';
  return `The kind of the stored design decides the request and the answer, and \`x-kinds\` gives them to tools.${note}`;
}

/** A sentence on the kinds that refuse, if any do. */
export function refusalNote(name: OperationName, what: string): string[] {
  const refusing = KINDS.filter((kind) => !('run' in servingOf(kind, name))).map((kind) => kind.name);
  return refusing.length > 0 ? [`${what} 422 with the reason for these kinds: ${refusing.join(', ')}.`] : [];
}

/** A route with `examples` of its own, as a trial's has, gets no `x-kinds`. */
export function describeOperation(
  { text, form, keepsReleasedAnswer }: JsonOperation,
  variants: readonly Variant[],
  rows?: NamedRows,
  examples?: unknown[],
): FastifySchema {
  const { formats, query: ofAnswer } = ANSWER_FORMS[form];
  const [first] = variants;
  const several = variants.length > 1;
  const request = requestOf(variants, examples);
  // A union here would stop a generated client that reads the released answer from compiling.
  const released = keepsReleasedAnswer ? first.answer : undefined;
  const answer = released ?? anyOf(variants.map((variant) => variant.answer));
  const query = { ...rows?.query, ...ofAnswer, ...(formats.length > 0 && { format: formatField(formats) }) };
  const byKind = variants.map(({ kinds, request, answer }) => ({
    kinds,
    request: withoutExamples(request),
    examples: naming(request).examples,
    answer,
  }));
  return {
    ...text,
    ...(several && {
      description: [
        text.description,
        ...(examples ? [] : [kindsNote(released)]),
        variantTable(variants),
      ].join('\n\n'),
      ...(!examples && { 'x-kinds': byKind }),
    }),
    params: IdPath,
    querystring: input('The form of the answer, and how to read any subject rows.', query),
    body: rows
      ? {
          content: {
            'application/json': { schema: request },
            'text/csv': { schema: variantsOf(rows.name)[0].request },
            ...FILE_BODIES,
          },
        }
      : request,
    response: { 200: formats.length > 0 ? inFormats(answer, formats) : answer, ...problems },
  };
}
