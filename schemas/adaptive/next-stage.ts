// Re-estimation in a trial with several hypotheses.
import {
  choice,
  defaulted,
  flag,
  input,
  integer,
  list,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { reestimationFields, SIZE } from './reestimation.ts';

const ONE_COMPARISON =
  'In one comparison: subjects on the control and one arm, or their events, or information.';

export const NextStageRequest = input(
  'The stage to come, with the endpoint’s allocation. Give targetPower to find its size, or size to find its conditional power.',
  {
    hypotheses: list('The names of those that go on.', text('A name.', { minLength: 1, maxLength: 100 }), {
      minItems: 1,
      maxItems: 12,
    }),
    targetPower: reestimationFields.targetPower,
    powerFor: defaulted(
      choice('Who must reach targetPower: the best placed hypothesis, or each that goes on.', [
        'best',
        'each',
      ]),
      'best',
    ),
    assuming: optional(
      choice(
        'The effect for conditional power: the endpoint’s (the default), or each hypothesis’s estimate so far.',
        ['design', 'trend'],
      ),
    ),
    size: optional(number(`The size whose conditional power is wanted. ${ONE_COMPARISON}`, SIZE)),
    minStageSize: optional(number(`A floor. ${ONE_COMPARISON}`, SIZE)),
    maxStageSize: optional(number(`A cap. ${ONE_COMPARISON}`, SIZE)),
  },
  { title: 'NextStageRequest' },
);
export type NextStageRequest = Static<typeof NextStageRequest>;

export const NextStageAnswer = output(
  'The stage to come. Later ones keep their planned proportion to it.',
  {
    size: number(`Unrounded. ${ONE_COMPARISON}`),
    rounded: optional(
      output('In whole subjects.', {
        control: optional(integer('On the control.')),
        treatment: integer('On each arm that goes on.'),
      }),
    ),
    lowerBound: flag(
      'Whether several hypotheses go on, so that each conditional power leaves out the help of the others.',
    ),
    hypotheses: list(
      'Those that go on.',
      output('One hypothesis.', {
        name: text('As it was sent.'),
        effect: number('The effect assumed.'),
        conditionalPower: number('The chance that the closed test will reject it.'),
      }),
    ),
  },
  { title: 'NextStage' },
);
export type NextStageAnswer = Static<typeof NextStageAnswer>;

const UNIT = 'In the unit of the stage’s planned size; with several arms, in one comparison.';

export const StageResizing = input(
  'In a simulation: the last stage is sized as nextStage of a closed test does it, for the best placed hypothesis that goes on.',
  {
    targetPower: number('The conditional power to reach.', { minimum: 0.01, maximum: 0.999999 }),
    assuming: NextStageRequest.properties.assuming,
    minStageSize: number(`A floor. ${UNIT}`, SIZE),
    maxStageSize: number(`A cap. ${UNIT}`, SIZE),
  },
  { title: 'StageResizing' },
);
export type StageResizing = Static<typeof StageResizing>;
