import { Alpha, MAX_LOOKS, Power, Sides } from '../common.ts';
import { Rounding, sizeFields } from '../design/design-request.ts';
import { EndpointSpec } from '../design/endpoints.ts';
import { Efficacy, Futility } from '../design/families.ts';
import { defaulted, flag, input, list, number, optional, type Static } from '../fields.ts';
import { Criterion } from '../optimal/optimal.ts';

const PipelineLook = input('One look. Both sizes are divided by the last look’s observed.', {
  observed: number('Responses in hand at the look, as a fraction or a size.', {
    exclusiveMinimum: 0,
    maximum: 1e12,
  }),
  pipeline: optional(
    number('Responses still to come if recruitment stops there. Needed at interim looks; 0 at the last.', {
      minimum: 0,
      maximum: 1e12,
    }),
  ),
});

export const DelayedRequest = input(
  'A one-sided design for a delayed response: error spending, or with minimize the optimal design.',
  {
    alpha: Alpha,
    sides: Sides,
    power: Power,
    looks: list('The interim looks, then the final analysis of all responses.', PipelineLook, {
      minItems: 1,
      maxItems: MAX_LOOKS,
    }),
    fixedPipeline: defaulted(
      flag(
        'Whether each pipeline is a count of subjects (or events, or information) that stays as it is whatever the size, and not a share of the size.',
      ),
      false,
    ),
    efficacy: optional(Efficacy),
    futility: optional(Futility),
    minimize: optional(Criterion),
    holdDecisionBounds: optional(
      flag(
        'With minimize: keep every decision bound at or above the fixed-sample critical value. False if left out; error-spending designs always do so at interim looks.',
      ),
    ),
    inflationFactor: optional(
      number(
        'With minimize: the maximum size over a fixed design’s, above 1. A maximum size sets it too, and the power stays as asked. Optimised if neither is given.',
        { maximum: 1e6 },
      ),
    ),
    endpoint: defaulted(EndpointSpec, {}),
    ...sizeFields,
    rounding: Rounding,
  },
  {
    title: 'DelayedRequest',
    examples: [
      {
        looks: [
          { observed: 28, pipeline: 16 },
          { observed: 54, pipeline: 16 },
          { observed: 96, pipeline: 0 },
        ],
        maxSampleSize: 96,
        efficacy: { family: 'kim-demets', rho: 1.345 },
        futility: { family: 'kim-demets', rho: 1.345 },
        endpoint: { type: 'normal', difference: 1, sd: Math.SQRT2 },
      },
      {
        looks: [
          { observed: 0.3, pipeline: 0.15 },
          { observed: 0.6, pipeline: 0.15 },
          { observed: 1, pipeline: 0 },
        ],
        minimize: { type: 'normal-prior' },
        inflationFactor: 1.1,
        holdDecisionBounds: true,
      },
    ],
  },
);

export type DelayedRequest = Static<typeof DelayedRequest>;

/** After normalising, `observed` is a fraction, and so is `pipeline` unless it is fixed. */
export type DelayedSpec = Omit<DelayedRequest, 'looks'> & { looks: { observed: number; pipeline: number }[] };
