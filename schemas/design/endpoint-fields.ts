// What the schemas of the endpoints share.
import Type, { type TUnsafe } from 'typebox';
import { defaulted, input, number, optional, type Static } from '../fields.ts';

export const TYPE = 'The kind of endpoint.';
export const SIGNED = { minimum: -1e9, maximum: 1e9 };
export const POSITIVE = { minimum: 1e-9, maximum: 1e9 };
export const NOT_NEGATIVE = { minimum: 0, maximum: 1e9 };
export const RATE = { exclusiveMinimum: 0, exclusiveMaximum: 1 };
export const RATIO = { minimum: 0.001, maximum: 1000 };

export const allocationRatio = defaulted(
  number('Subjects on treatment for each one on control.', { minimum: 0.01, maximum: 100 }),
  1,
);

export const armsField = (): TUnsafe<1 | 2> =>
  Type.Unsafe<1 | 2>({
    type: 'integer',
    enum: [1, 2],
    description: 'One arm or two. With one, a figure for control is a fixed reference.',
  });

export const Margins = input(
  'Makes it a trial of equivalence. Each margin is a one-sided null, tested at alpha with the design’s bounds, and the design effect lies between them.',
  { lower: number('On the endpoint’s scale.', SIGNED), upper: number('On the endpoint’s scale.', SIGNED) },
  { title: 'Margins' },
);
export type Margins = Static<typeof Margins>;

export const equivalence = optional(Margins);
