import { Efficacy } from '../design/families.ts';
import { choice, defaulted, flag, input, number, optional, type Static } from '../fields.ts';
import { Correlation, DesignOrId, runFields, SIGNED, TYPE } from './fields.ts';

export const GatekeepingTruth = input(
  'What is true.',
  {
    effect: optional(
      number('The primary effect, on its endpoint’s scale. The design effect if left out.', SIGNED),
    ),
    secondaryEffect: optional(
      number(
        'A difference or log ratio, signed so that positive favours the treatment. 0 if left out.',
        SIGNED,
      ),
    ),
    informationRatio: optional(
      number('The variance of the primary estimate over that of the secondary one. 1 if left out.', {
        minimum: 1e-12,
        maximum: 1e12,
      }),
    ),
    correlation: Correlation,
  },
  { title: 'GatekeepingTruth' },
);
export type GatekeepingTruth = Static<typeof GatekeepingTruth>;

export const GatekeepingSimulation = input(
  'A one-sided group sequential trial that tests a secondary endpoint once the primary is rejected. Statistics come from their large-sample distribution.',
  {
    type: choice(TYPE, ['gatekeeping']),
    design: DesignOrId,
    secondary: defaulted(
      input('The test of the secondary endpoint, at the design’s alpha and looks.', {
        efficacy: defaulted(Efficacy, { family: 'pocock' }),
        lookBack: defaulted(flag('Whether a crossing at an earlier look counts.'), false),
        continueTrial: defaulted(
          flag('Whether the trial goes on, once the primary is rejected, until the secondary is too.'),
          false,
        ),
      }),
      {},
    ),
    ...runFields(GatekeepingTruth),
  },
  { title: 'GatekeepingSimulation' },
);
export type GatekeepingSimulation = Static<typeof GatekeepingSimulation>;
