// The rules that choose the size of the next stage.
import { choice, input, number, optional, type Static } from '../fields.ts';

const LARGEST_STAGE = 1e10;

export const SIZE = { exclusiveMinimum: 0, maximum: LARGEST_STAGE };
export const UNIT = 'Subjects in all arms, events for survival, or information for a canonical endpoint.';

export const reestimationFields = {
  rule: optional(
    choice(
      'conditional-power (the default): reach targetPower. promising-zone: do so only when the planned size gives from promisingPower to targetPower (Mehta and Pocock). cost: maximise conditional power less costPerSubject × remaining size (Jennison and Turnbull). effect-ratio: the planned total × (design effect / estimate)² (Cui, Hung and Wang). nuisance: the planned total again, with a new variance or rate.',
      ['conditional-power', 'promising-zone', 'cost', 'effect-ratio', 'nuisance'],
    ),
  ),
  targetPower: optional(
    number('The conditional power to reach, over all remaining stages.', {
      minimum: 0.01,
      maximum: 0.999999,
    }),
  ),
  promisingPower: optional(
    number('For promising-zone: the conditional power at which the zone begins.', { minimum: 0, maximum: 1 }),
  ),
  costPerSubject: optional(
    number('For cost: the conditional power that one more subject, or event, must buy.', {
      minimum: 1e-10,
      maximum: 1,
    }),
  ),
  assuming: optional(
    choice(
      'The effect for conditional power: the endpoint’s, or the estimate so far. design if left out; trend for promising-zone and effect-ratio.',
      ['design', 'trend'],
    ),
  ),
  minStageSize: optional(
    number(`A floor on the next stage. ${UNIT}`, { minimum: 0, maximum: LARGEST_STAGE }),
  ),
  maxStageSize: optional(number(`A cap on the next stage. ${UNIT}`, SIZE)),
  maxTotalSize: optional(number(`A cap on the whole trial; it prevails over the floor. ${UNIT}`, SIZE)),
};

export const Reestimation = input('A rule for the size of the next stage.', reestimationFields, {
  title: 'Reestimation',
});
export type Reestimation = Static<typeof Reestimation>;
