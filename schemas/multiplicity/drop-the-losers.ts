import { Power, Warnings } from '../common.ts';
import { EndpointSpec } from '../design/endpoints.ts';
import { defaulted, input, integer, list, number, optional, output, type Static } from '../fields.ts';

const STAGES = { minItems: 2, maxItems: 3 };

export const DropTheLosersRequest = input(
  'A trial that carries on a fixed number of its best arms after each stage, and tests the last one on all its data (Wason, Stallard, Bowden and Jennison 2017). The endpoint describes one comparison.',
  {
    arms: list(
      'Treatment arms in each stage, falling to 1, as in [4, 2, 1].',
      integer('Not counting the control.', { minimum: 1, maximum: 30 }),
      STAGES,
    ),
    alpha: defaulted(number('The one-sided familywise error.', { minimum: 1e-6, maximum: 0.25 }), 0.025),
    power: Power,
    endpoint: EndpointSpec,
    otherEffect: optional(
      number(
        'Power is for one arm with the design effect and all others with this effect. The null effect if left out.',
        { minimum: -1e9, maximum: 1e9 },
      ),
    ),
    stageSizes: optional(
      list(
        'The size of an arm in each stage, relative to the others. Equal if left out.',
        number('A relative size.', { minimum: 1e-6, maximum: 1e9 }),
        STAGES,
      ),
    ),
    size: optional(
      number(
        'Of the last comparison over all stages, in subjects, events or information. The power is then found.',
        { minimum: 1e-9, maximum: 1e9 },
      ),
    ),
  },
  {
    title: 'DropTheLosersRequest',
    examples: [
      {
        arms: [4, 2, 1],
        alpha: 0.05,
        endpoint: { type: 'normal', difference: 0.545, sd: 1 },
        otherEffect: 0.178,
      },
    ],
  },
);
export type DropTheLosersRequest = Static<typeof DropTheLosersRequest>;

export const DropTheLosers = output(
  'Its size is fixed: it does not depend on the outcomes.',
  {
    alpha: number('The familywise error.'),
    criticalZ: number('The last arm is rejected if its z from all stages reaches this.'),
    power: number('The chance that the arm with the design effect is the last, and is rejected.'),
    selection: number('The chance that it is the last.'),
    size: number('Of the last comparison over all stages: subjects, events or information.'),
    totalSampleSize: optional(number('Subjects in all arms and stages, unrounded.')),
    stages: list(
      'Each stage.',
      output('One stage.', {
        stage: integer('Counted from 1.'),
        arms: integer('Treatment arms.'),
        size: number('Added to one comparison.'),
        control: optional(integer('New subjects on control, rounded up.')),
        treatment: optional(integer('New subjects on each treatment, rounded up.')),
      }),
    ),
    roundedSampleSize: optional(integer('Subjects in all, with those whole numbers.')),
    warnings: Warnings,
  },
  { title: 'DropTheLosers' },
);
export type DropTheLosers = Static<typeof DropTheLosers>;
