import { Alpha, MAX_LOOKS, Power, Sides } from '../common.ts';
import { identityFields, resultFields, type SequentialSpec } from '../design/design.ts';
import { Looks, Rounding } from '../design/design-request.ts';
import { EndpointSpec } from '../design/endpoints.ts';
import { Efficacy, Futility } from '../design/families.ts';
import {
  choice,
  defaulted,
  either,
  flag,
  input,
  list,
  number,
  optional,
  output,
  type Static,
} from '../fields.ts';

const CRITERION = 'The kind of criterion.';
const EFFECT_COUNT = { minItems: 1, maxItems: 20 };
const MULTIPLES = { minimum: -2, maximum: 3 };

export const Criterion = either(
  'An expected size. Effects are multiples of the design effect: 0 is the null and 1 the design effect.',
  [
    input('A weighted average over true effects. [0] is null-optimal and [1] alternative-optimal.', {
      type: defaulted(choice(CRITERION, ['weighted']), 'weighted'),
      effects: defaulted(
        list('The true effects.', number('A multiple of the design effect.', MULTIPLES), EFFECT_COUNT),
        [0, 1],
      ),
      weights: optional(
        list(
          'One for each effect; equal if left out. They are divided by their sum.',
          number('A relative weight.', { minimum: 0, maximum: 1e9 }),
          EFFECT_COUNT,
        ),
      ),
    }),
    input('The average over a normal distribution of the true effect.', {
      type: choice(CRITERION, ['normal-prior']),
      mean: defaulted(number('Its mean, as a multiple of the design effect.', MULTIPLES), 0.5),
      sd: defaulted(
        number('Its standard deviation, as a multiple of the design effect.', { minimum: 0, maximum: 2 }),
        0.5,
      ),
    }),
    input('The largest expected size over all true effects.', { type: choice(CRITERION, ['minimax']) }),
  ],
  { title: 'Criterion' },
);
export type Criterion = Static<typeof Criterion>;

const SETS_INFLATION = 'Sets the inflation factor; the power stays as asked.';

const optimalFields = {
  alpha: Alpha,
  sides: Sides,
  power: Power,
  looks: Looks,
  endpoint: defaulted(EndpointSpec, {}),
  minimize: defaulted(Criterion, {}),
  within: defaulted(
    choice(
      'The designs to search. all: every one-sided test, with binding futility. power-family: Wang-Tsiatis efficacy and binding Pampallona-Tsiatis futility, each with its own Δ. wang-tsiatis: efficacy alone, with one or two sides.',
      ['all', 'power-family', 'wang-tsiatis'],
    ),
    'all',
  ),
  maxSizeWeight: defaulted(
    number('The weight w on the maximum size: (1 − w) × expected + w × maximum is minimised.', {
      minimum: 0,
      maximum: 0.99,
    }),
    0,
  ),
  inflationFactor: optional(
    number('The maximum size over a fixed design’s, above 1. Optimised if no maximum size is given.', {
      maximum: 1e6,
    }),
  ),
  maxInformation: optional(
    number(`The information at the last look. ${SETS_INFLATION}`, { minimum: 1e-20, maximum: 1e20 }),
  ),
  maxSampleSize: optional(
    number(`Subjects in all arms at the last look. ${SETS_INFLATION}`, { minimum: 1, maximum: 1e9 }),
  ),
  maxEvents: optional(number(`Events at the last look. ${SETS_INFLATION}`, { minimum: 1, maximum: 1e9 })),
  rounding: Rounding,
};

const INDUCED = 'A bound found by backward induction. It is monitored by the error that it spends.';
const inducedFamily = choice('The boundary family.', ['optimal']);

const ECHO =
  'The search chooses it. It is taken so that a stored spec can be posted again, and must then be what the search finds.';

const searchedLooks = optional(
  list(
    'Only in a spec whose search dropped looks: the looks that were asked for, as fractions.',
    number('A fraction.', { exclusiveMinimum: 0, maximum: 1 }),
    { minItems: 1, maxItems: MAX_LOOKS },
  ),
);

/** Tells a form that nobody types this field. */
const found = <Field extends object>(field: Field): Field => Object.assign(field, { 'x-found': true });

/** What a stored spec holds beside the request. */
const echoFields = {
  efficacy: found(optional(either(ECHO, [Efficacy, input(INDUCED, { family: inducedFamily })]))),
  futility: found(
    optional(
      either(ECHO, [
        Futility,
        input(INDUCED, { family: inducedFamily, binding: optional(flag('Always true.')) }),
      ]),
    ),
  ),
  searchedLooks: found(searchedLooks),
};

export const OptimalRequest = input(
  'A design to optimise. Only looks is required.',
  { ...optimalFields, ...echoFields },
  {
    title: 'OptimalRequest',
    examples: [
      {
        looks: 5,
        inflationFactor: 1.1,
        minimize: { type: 'weighted', effects: [0, 1], weights: [0.5, 0.5] },
        endpoint: { type: 'normal', difference: 0.4, sd: 0.8 },
      },
      { looks: 3, within: 'power-family', minimize: { type: 'minimax' }, maxSizeWeight: 0.25 },
      { looks: 5, alpha: 0.05, sides: 2, within: 'wang-tsiatis', minimize: { effects: [1] } },
    ],
  },
);
export type OptimalRequest = Static<typeof OptimalRequest>;

/** A request after normalising: its looks are fractions, and its weights sum to 1. */
export type OptimalSpec = Omit<OptimalRequest, 'looks' | keyof typeof echoFields> & { looks: number[] };

export const OptimalDesign = output(
  'A stored optimal design. Every route under /designs/{id} works on it.',
  {
    ...identityFields,
    kind: choice('The route that made it.', ['optimal']),
    request: OptimalRequest,
    spec: output('The request with the looks that the design uses and the families that the search chose.', {
      ...optimalFields,
      searchedLooks,
      efficacy: either('The efficacy bound.', [Efficacy, output(INDUCED, { family: inducedFamily })]),
      futility: optional(
        either('The futility bound.', [
          Futility,
          output(INDUCED, { family: inducedFamily, binding: flag('Always true.') }),
        ]),
      ),
    }),
    objective: number('What was minimised, as a share of the fixed design’s information.'),
    ...resultFields,
  },
  { title: 'OptimalDesign' },
);
export type OptimalDesign = Omit<Static<typeof OptimalDesign>, 'spec'> & {
  spec: OptimalSpec & SequentialSpec;
};
