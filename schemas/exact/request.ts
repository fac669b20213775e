import Type from 'typebox';
import { Alpha, MAX_LOOKS, Power } from '../common.ts';
import { Efficacy, Futility } from '../design/families.ts';
import {
  choice,
  defaulted,
  either,
  flag,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  type Static,
} from '../fields.ts';

/** The most subjects or cases in an exact design. */
export const MAX_EXACT_SIZE = 2000;

const TYPE = 'The kind of endpoint.';
const RATE = { exclusiveMinimum: 0, exclusiveMaximum: 1 };
const EFFICACY = { minimum: -100, exclusiveMaximum: 1 };
const SIZE = { minimum: 1, maximum: MAX_EXACT_SIZE };

const OneRate = input(
  'The rate in one arm against a fixed reference. An effect is the rate minus controlRate.',
  {
    type: choice(TYPE, ['binary']),
    arms: defaulted(
      Type.Unsafe<1>({ type: 'integer', enum: [1], description: 'An exact design has one arm.' }),
      1,
    ),
    controlRate: number('The reference rate.', RATE),
    treatmentRate: number('The rate to detect. Benefit lies on this side of the null.', RATE),
    nullEffect: defaulted(
      number('The difference from the reference under the null: a margin.', {
        exclusiveMinimum: -1,
        exclusiveMaximum: 1,
      }),
      0,
    ),
  },
  { title: 'ExactBinaryEndpoint' },
);

const CaseSplit = input(
  'How the cases of a rare event split between two arms. An effect is 1 − the ratio of their incidences.',
  {
    type: choice(TYPE, ['case-split']),
    vaccineEfficacy: number('The efficacy to detect: 0.6 is 60% fewer cases on treatment.', EFFICACY),
    nullEffect: defaulted(number('The efficacy under the null.', EFFICACY), 0),
    allocationRatio: defaulted(
      number('Time at risk on treatment for each unit on control.', { minimum: 0.01, maximum: 100 }),
      1,
    ),
  },
  { title: 'CaseSplitEndpoint' },
);

export const ExactEndpoint = either('What is counted.', [OneRate, CaseSplit], { title: 'ExactEndpoint' });
export type ExactEndpoint = Static<typeof ExactEndpoint>;

const countFields = {
  family: choice('The boundary family.', ['counts']),
  counts: list(
    'Events so far, or cases on treatment. A count on its bound crosses it.',
    nullable('Null for no bound at that look.', integer('A count.', { minimum: 0, maximum: MAX_EXACT_SIZE })),
    { minItems: 1, maxItems: MAX_LOOKS },
  ),
};

export const ExactRequest = input(
  'A one-sided design whose error rates are sums of binomial chances. Give search or looks.',
  {
    alpha: Alpha,
    power: Power,
    endpoint: ExactEndpoint,
    search: optional(
      choice('Simon’s two stages, with the least expected size under the null or the least maximum.', [
        'optimal',
        'minimax',
      ]),
    ),
    looks: optional(
      either(
        'When the data are analysed. Given a count or fractions, the smallest size with the power is found.',
        [
          integer('A count of equally spaced looks.', { minimum: 1, maximum: MAX_LOOKS }),
          list(
            'Whole numbers of subjects or of cases in all, or fractions that end at 1.',
            number('A size or a fraction.', { exclusiveMinimum: 0, maximum: MAX_EXACT_SIZE }),
            { minItems: 1, maxItems: MAX_LOOKS },
          ),
        ],
      ),
    ),
    efficacy: optional(
      either('A spending family, by default of O’Brien-Fleming type, or one count for each look.', [
        Efficacy,
        input('Your own counts.', countFields),
      ]),
    ),
    futility: optional(
      either('A family that spends β, or one count for each interim look.', [
        Futility,
        input('Your own counts.', {
          ...countFields,
          binding: defaulted(flag('Whether α may count on this bound being obeyed.'), false),
        }),
      ]),
    ),
    maxSampleSize: optional(
      integer('Subjects at the last look, or with search the most that it may use.', SIZE),
    ),
    maxEvents: optional(integer('The same in cases, for a case split.', SIZE)),
  },
  {
    title: 'ExactRequest',
    examples: [
      {
        alpha: 0.05,
        power: 0.8,
        search: 'optimal',
        endpoint: { type: 'binary', arms: 1, controlRate: 0.2, treatmentRate: 0.4 },
      },
      { looks: [60, 105, 150], endpoint: { type: 'case-split', vaccineEfficacy: 0.6, nullEffect: 0.3 } },
    ],
  },
);
export type ExactRequest = Static<typeof ExactRequest>;

/** A request after normalising: its looks are a list. */
export type ExactSpec = Omit<ExactRequest, 'looks'> & { looks?: number[] };
