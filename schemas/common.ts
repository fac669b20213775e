import Type, { type TUnsafe } from 'typebox';
import { ERROR_MEANINGS } from './error-codes.ts';
import { defaulted, input, list, number, output, type Static, text } from './fields.ts';
import { WARNING_CODES } from './warning-codes.ts';

export const MAX_LOOKS = 100;

export const Alpha = defaulted(
  number('The whole type I error. With two sides each tail spends half.', { minimum: 1e-10, maximum: 0.5 }),
  0.025,
);

export const Power = defaulted(
  number('The chance of rejecting in the direction of the design effect.', {
    minimum: 0.05,
    maximum: 0.999999,
  }),
  0.9,
);

export const Sides = defaulted(
  Type.Unsafe<1 | 2>({ type: 'integer', enum: [1, 2], description: 'A one-sided or a two-sided test.' }),
  1,
);

/** Text, not a choice, so that a later code breaks no generated client. `x-codes` has the list for programs. */
function codeField<Code extends string>(title: string, meanings: Record<Code, string>): TUnsafe<Code> {
  const list = Object.entries(meanings).map(([code, meaning]) => `- \`${code}\`: ${meaning}`);
  const description = `A stable name for programs. Later releases may add more.\n\n${list.join('\n')}`;
  return Type.Unsafe<Code>({ type: 'string', title, description, 'x-codes': Object.keys(meanings) });
}

const ErrorCode = codeField('ErrorCode', ERROR_MEANINGS);

export const Warning = output(
  'Something a statistician should know about a valid answer.',
  { code: codeField('WarningCode', WARNING_CODES), message: text('What it means, for people.') },
  { title: 'Warning' },
);
export type Warning = Static<typeof Warning>;

export const Warnings = list('Empty when there is nothing to add.', Warning);

export const IdPath = input('The path.', { id: text('The id that was given when it was created.') });

export const Fault = output('One fault.', {
  pointer: text('A JSON pointer to the field; empty for the request as a whole.'),
  detail: text('The field, what was received and how to fix it.'),
});

export const Problem = output(
  'An error, as RFC 9457 defines it.',
  {
    type: text('Always about:blank; the code gives the kind.'),
    title: text('The name of the status.'),
    status: number('The HTTP status.'),
    code: ErrorCode,
    detail: text('What went wrong.'),
    requestId: text('Matches the log and the X-Request-Id header.'),
    errors: list(
      'Each fault found. The code above is that of the first.',
      output('One fault.', { ...Fault.properties, code: ErrorCode }),
    ),
  },
  { title: 'Problem' },
);
export type Problem = Static<typeof Problem>;

/** The error answers that any route can give. Spread it into a route's `response`. */
export const problems = {
  '4xx': {
    description:
      '400: wrong on its face. 401: no valid key. 404: no such id. 409: contradicts a trial’s record. 413: too large. 422: no design or answer exists. 429: too many requests.',
    content: { 'application/problem+json': { schema: Problem } },
  },
  '5xx': {
    description: '503: busy or the store is unavailable; try again. 500: a fault of the service.',
    content: { 'application/problem+json': { schema: Problem } },
  },
};
