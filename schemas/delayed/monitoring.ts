import { MAX_LOOKS } from '../common.ts';
import { Boundaries, Final, monitoredLookFields, progressFields } from '../design/boundaries.ts';
import { CharacteristicsRequest } from '../design/characteristics.ts';
import { input, list, nullable, number, optional, output, type Static } from '../fields.ts';
import { delayedLookFields } from './design.ts';

export const Pipeline = optional(
  number(
    'Responses expected to follow if recruitment stops here: a fraction or information if the look is given as one, and otherwise subjects or events. If left out, that of the nearest planned look.',
    { minimum: 0, maximum: 1e30 },
  ),
);

export const PipelineLook = input(
  'One look as it really fell, with the pipeline predicted then.',
  { ...progressFields, pipeline: Pipeline },
  { title: 'PipelineLook' },
);
export type PipelineLook = Static<typeof PipelineLook>;

const { information, fraction, events, sampleSize } = progressFields;

export const DelayedBoundariesRequest = input(
  'Every look so far, in order. It carries no outcome data.',
  {
    looks: list('The looks, from the first.', PipelineLook, { minItems: 1, maxItems: MAX_LOOKS }),
    withPipeline: optional(
      input('If recruitment stopped at the last look: the whole size, now that its pipeline is in.', {
        information,
        fraction,
        events,
        sampleSize,
      }),
    ),
    final: Final,
  },
  {
    title: 'DelayedBoundariesRequest',
    examples: [
      {
        looks: [
          { sampleSize: 30, pipeline: 16 },
          { sampleSize: 56, pipeline: 16 },
        ],
        withPipeline: { sampleSize: 68 },
      },
    ],
  },
);
export type DelayedBoundariesRequest = Static<typeof DelayedBoundariesRequest>;

const CLOSED = 'Null at an interim look by which recruitment is complete.';

export const monitoredDelayedFields = {
  ...monitoredLookFields,
  ...delayedLookFields,
  decisionZ: nullable(CLOSED, delayedLookFields.decisionZ),
  decisionP: nullable(CLOSED, delayedLookFields.decisionP),
  decisionEffect: nullable(
    `${CLOSED} Also null if no estimate reaches the bound.`,
    number('The estimate that would just reach it, on the endpoint’s scale.'),
  ),
};

export const DelayedBoundaries = output(
  'The bounds of a design for a delayed response at the information observed.',
  {
    ...Boundaries.properties,
    looks: list(
      'One entry for each look sent.',
      output('One look with its bounds.', monitoredDelayedFields, { title: 'MonitoredDelayedLook' }),
    ),
  },
  { title: 'DelayedBoundaries' },
);
export type DelayedBoundaries = Static<typeof DelayedBoundaries>;

export const DelayedCharacteristicsRequest = input(
  'The true effects at which to evaluate a design for a delayed response.',
  { effects: CharacteristicsRequest.properties.effects, method: CharacteristicsRequest.properties.method },
  { title: 'DelayedCharacteristicsRequest', examples: [{ effects: [0, 0.5, 1] }] },
);
export type DelayedCharacteristicsRequest = Static<typeof DelayedCharacteristicsRequest>;
