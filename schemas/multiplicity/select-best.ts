import { Alpha, Warnings } from '../common.ts';
import {
  choice,
  defaulted,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
} from '../fields.ts';

const SIGNED = { minimum: -1e9, maximum: 1e9 };
const POSITIVE = { minimum: 1e-9, maximum: 1e9 };

export const SelectedStage = input(
  'The selected arm against the control, from one stage’s data alone. Give p, or z, or estimate with standardError.',
  {
    p: optional(number('The one-sided p-value.', { minimum: 0, maximum: 1 })),
    z: optional(number('Positive favours the treatment.', { minimum: -1000, maximum: 1000 })),
    estimate: optional(number('The difference in means; positive favours the treatment.', SIGNED)),
    standardError: optional(number('Of the estimate.', POSITIVE)),
  },
);
export type SelectedStage = Static<typeof SelectedStage>;

export const SelectBestRequest = input(
  'Thall, Simon and Ellenberg’s two stages: the best of several treatments goes on with the control. Differences are positive when they favour the treatment.',
  {
    treatments: integer('Treatment arms in the first stage.', { minimum: 1, maximum: 50 }),
    sd: number('The standard deviation of one response.', POSITIVE),
    alpha: Alpha,
    perArm: optional(
      list(
        'Subjects in each arm in stage 1 and in stage 2. If left out, the sizes with the least expected total are found.',
        number('Subjects in each arm in that stage alone.', { minimum: 1, maximum: 1e9 }),
        { minItems: 2, maxItems: 2 },
      ),
    ),
    futilityEstimate: optional(
      number(
        'The trial stops if the best first-stage estimate is below this. If left out it is searched for with the sizes, and with perArm there is none.',
        SIGNED,
      ),
    ),
    effect: optional(
      number('The difference that is worth finding, which one arm has. Needed for power.', POSITIVE),
    ),
    otherEffect: defaulted(
      number('The largest difference that is not, which all other arms have.', SIGNED),
      0,
    ),
    power: defaulted(
      number('What the search for sizes must reach.', { minimum: 0.05, maximum: 0.9999 }),
      0.9,
    ),
    stages: optional(list('The outcomes so far. They need perArm.', SelectedStage, { maxItems: 2 })),
  },
  {
    title: 'SelectBestRequest',
    examples: [
      {
        treatments: 4,
        sd: 3.5355,
        perArm: [100, 500],
        futilityEstimate: 0,
        stages: [{ z: 1.88 }, { z: 1.75 }],
      },
    ],
  },
);
export type SelectBestRequest = Static<typeof SelectBestRequest>;

const NO_STOP = 'Null when the trial always goes on.';

export const SelectBest = output(
  'The design, and the decision if outcomes were sent.',
  {
    alpha: number('The one-sided familywise error, with the futility stop obeyed.'),
    treatments: integer('Treatment arms in the first stage.'),
    perArm: list('As sent, or as found.', number('Subjects in each arm in that stage.')),
    futilityEstimate: nullable(
      NO_STOP,
      number('The trial stops if the best first-stage estimate is below it.'),
    ),
    futilityZ: nullable(NO_STOP, number('The same on the z scale.')),
    criticalZ: number('Reject when the pooled z of both stages is at or above it.'),
    criticalEstimate: number('The same for the pooled estimate.'),
    power: optional(
      number('The chance of selecting the arm with effect and rejecting, when the others have otherEffect.'),
    ),
    continueNull: number('The chance of a second stage when no treatment works.'),
    continueAlternative: optional(number('The same with effect and otherEffect.')),
    sampleSize: output('Subjects in all arms.', {
      first: number('In the first stage.'),
      max: number('With a second stage.'),
      expectedNull: number('Expected when no treatment works.'),
      expectedAlternative: optional(number('Expected with effect and otherEffect.')),
      expectedAverage: optional(number('The mean of the two, which the search minimises.')),
    }),
    decision: optional(choice('After the stages sent.', ['continue', 'stop-efficacy', 'stop-futility'])),
    z: optional(number('Pooled over the stages analysed.')),
    estimate: optional(number('The same as a difference. Selection biases it upwards.')),
    p: optional(number('On a stop: the one-sided p-value, adjusted for the selection.')),
    warnings: Warnings,
  },
  { title: 'SelectBest' },
);
export type SelectBest = Static<typeof SelectBest>;
