import { MAX_LOOKS, Warnings } from '../common.ts';
import { Sizes } from '../design/design.ts';
import { input, integer, list, number, optional, output, type Static } from '../fields.ts';
import { DelayedDesign } from './design.ts';
import { DelayedRequest } from './request.ts';

export const ShortTermRequest = input(
  'A design for a delayed response, and a short-term endpoint that some subjects in the pipeline already have (Hampson and Jennison 2013).',
  {
    design: DelayedRequest,
    correlation: number('Between a subject’s short-term and primary responses, within an arm.', {
      minimum: -0.99,
      maximum: 0.99,
    }),
    shortTerm: list(
      'For each interim look: the subjects in its pipeline who have the short-term response, in the units of looks.',
      number('A fraction or a size.', { minimum: 0, maximum: 1e12 }),
      { minItems: 1, maxItems: MAX_LOOKS },
    ),
  },
  {
    title: 'ShortTermRequest',
    examples: [
      {
        design: {
          looks: [{ observed: 28, pipeline: 16 }, { observed: 54, pipeline: 16 }, { observed: 96 }],
          endpoint: { type: 'normal', difference: 1, sd: Math.SQRT2 },
        },
        correlation: 0.7,
        shortTerm: [12, 12],
      },
    ],
  },
);
export type ShortTermRequest = Static<typeof ShortTermRequest>;

const {
  id: _id,
  engine: _engine,
  methodRevision: _revision,
  kind: _kind,
  ...planFields
} = DelayedDesign.properties;

/** A design for a delayed response that is not stored. */
export const UnstoredDelayedDesign = output(
  'A design for a delayed response. It is not stored, and has no id.',
  planFields,
  {
    title: 'UnstoredDelayedDesign',
  },
);

export const ShortTerm = output(
  'The information that a short-term endpoint adds, and the design that follows.',
  {
    looks: list(
      'Each interim look, in the units that were sent.',
      output('One look.', {
        look: integer('Counted from 1.'),
        observed: number('Primary responses.'),
        shortTerm: number('Short-term responses in the pipeline.'),
        equivalent: number('The primary responses that alone would give the same information.'),
        informationRatio: number('equivalent over observed.'),
      }),
    ),
    request: DelayedRequest,
    design: UnstoredDelayedDesign,
    without: output('The design that was sent, for comparison.', {
      power: number('Its power.'),
      information: Sizes,
      sampleSize: optional(Sizes),
    }),
    warnings: Warnings,
  },
  { title: 'ShortTerm' },
);
export type ShortTerm = Static<typeof ShortTerm>;
