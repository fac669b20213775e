import Type, { type TSchema } from 'typebox';
import { Problem } from '../common.ts';
import { choice, either, input, list, optional, output, type Static, text } from '../fields.ts';
import { ALL_FORMATS, formatField, timeUnitField } from '../views/formats.ts';
import { anyValue, type KindSchemas, kindField, requestOfAnyKind } from './drafts.ts';

export const SWEEP_ROWS = 20_000;
export const SWEEP_FIELDS = 10;

export interface SweepRequest {
  kind: string;
  design: Record<string, unknown>;
  vary: Record<string, unknown[]>;
}

const DESIGN = 'A request for that kind of design. A field that is varied may be left out.';

const Vary = Type.Object(
  {},
  {
    description: `For each field, the values to try. A field is named by its path, such as endpoint.hazardRatio or endpoint.accrual.0.rate. Every combination is a row, up to ${SWEEP_ROWS}.`,
    additionalProperties: list('The values of one field.', anyValue('A value. Null leaves the field out.'), {
      minItems: 1,
      maxItems: SWEEP_ROWS,
    }),
    minProperties: 1,
    maxProperties: SWEEP_FIELDS,
  },
);

const EXAMPLES = [
  {
    design: { looks: 3, endpoint: { type: 'survival', hazardRatio: 0.7 } },
    vary: { 'endpoint.hazardRatio': [0.65, 0.7, 0.75], looks: [2, 4] },
  },
];

/** As it is documented, and as it is first read: the design is whole only once a row's values are in it. */
export function sweepRequestSchemas(kinds: readonly KindSchemas[]): Record<'documented' | 'outer', TSchema> {
  const request = (design: TSchema, vary: TSchema): TSchema =>
    input(
      'A design, and the fields to vary.',
      { kind: kindField(kinds), design, vary },
      { title: 'SweepRequest', examples: EXAMPLES },
    );
  return {
    documented: request(requestOfAnyKind(DESIGN, kinds), Vary),
    outer: request(optional(anyValue(DESIGN)), optional(anyValue('The fields to vary.'))),
  };
}

export const SWEEP_FIGURES = [
  'events',
  'sampleSize',
  'duration',
  'information',
  'expectedNull',
  'expectedAlternative',
  'power',
  'inflationFactor',
] as const;
export type SweepFigure = (typeof SWEEP_FIGURES)[number];

export const SweepQuery = input('The form of the answer.', {
  format: formatField(ALL_FORMATS),
  timeUnit: timeUnitField,
  x: optional(
    text('For a plot: the varied field on the horizontal axis. By default, the one with the most numbers.', {
      maxLength: 200,
    }),
  ),
  y: optional(
    choice(
      'For a plot: the figure on the vertical axis. Sizes are maxima, and the expected ones are in the endpoint’s unit. By default the size, or the power if only that changes.',
      SWEEP_FIGURES,
    ),
  ),
});
export type SweepQuery = Static<typeof SweepQuery>;

const { status, code, detail, errors } = Problem.properties;
const RowError = output('Why this combination has no design.', { status, code, detail, errors });
export type RowError = Static<typeof RowError>;

export function sweepSchema(kinds: readonly KindSchemas[]): TSchema {
  const designs = kinds.map(({ design }) => design);
  const row = output('One combination. It has either a design or an error.', {
    values: output('The value of each varied field, under its path.', {}),
    design: optional(either('As its own route would answer. Its id works once it is stored.', designs)),
    error: optional(RowError),
  });
  const rows = list('Every combination, with the last field of vary changing fastest.', row);
  return output('The designs of a sweep. None is kept.', { rows }, { title: 'Sweep' });
}
