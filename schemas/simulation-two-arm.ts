import { choice, defaulted, input, number, optional, type Static } from './fields.ts';
import { DesignOrId, runFields, TYPE } from './simulation-fields.ts';

const SIGNED = { minimum: -1e9, maximum: 1e9 };
const POSITIVE = { minimum: 1e-9, maximum: 1e9 };

export const TwoArmTruth = input(
  'What is true, in the fields of the design’s endpoint. A field left out is as the design assumes.',
  {
    difference: optional(number('Normal: treatment minus control.', SIGNED)),
    sd: optional(number('Normal: the standard deviation of one response.', POSITIVE)),
  },
  { title: 'TwoArmTruth' },
);
export type TwoArmTruth = Static<typeof TwoArmTruth>;

export const TwoArmSimulation = input(
  'A trial of one treatment against control.',
  {
    type: defaulted(choice(TYPE, ['two-arm']), 'two-arm'),
    design: DesignOrId,
    ...runFields(TwoArmTruth),
  },
  { title: 'TwoArmSimulation' },
);
export type TwoArmSimulation = Static<typeof TwoArmSimulation>;
