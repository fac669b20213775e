// The bias of the estimate at the end of a trial, with or without a planned change of size.
import { SIGNED } from '../analysis/analysis-request.ts';
import { Warnings } from '../common.ts';
import { input, integer, list, number, optional, output, type Static } from '../fields.ts';

const Z = { minimum: -100, maximum: 100 };

const Adaptation = input(
  'A rule that changes the size of all later groups. The trial then keeps its bounds, and combines its stages by the inverse normal with the planned weights.',
  {
    look: integer('The interim look at which it applies, counted from 1.', { minimum: 1, maximum: 100 }),
    zones: list(
      'Ranges of z at that look, in rising order. Elsewhere the size stays as planned.',
      input('One range.', {
        from: number('Its lowest z.', Z),
        to: number('Its highest z.', Z),
        factor: number('Each later group is this many times as large.', { minimum: 0.1, maximum: 20 }),
      }),
      { minItems: 1, maxItems: 10 },
    ),
  },
  { title: 'Adaptation' },
);
export type Adaptation = Static<typeof Adaptation>;

export const BiasRequest = input(
  'The true effects at which to find the bias. To adjust an estimate, send it as one of them.',
  {
    effects: optional(
      list(
        'On the endpoint’s scale. If left out, steps of a tenth from the null to 1.5 times the design effect.',
        number('An effect.', SIGNED),
        { minItems: 1, maxItems: 61 },
      ),
    ),
    adaptation: optional(Adaptation),
  },
  {
    title: 'BiasRequest',
    examples: [{ effects: [0, 0.2, 0.4] }],
  },
);
export type BiasRequest = Static<typeof BiasRequest>;

export const BiasCurve = output(
  'By numerical integration, with both bounds obeyed. For a ratio, a bias is that of its logarithm.',
  {
    scenarios: list(
      'One entry for each effect.',
      output('One true effect.', {
        effect: number('The true effect.'),
        bias: number('The mean of the maximum likelihood estimate, less the effect.'),
        adjustedBias: number('The same for Whitehead’s adjusted estimate.'),
        adjustedEstimate: number(
          'That adjusted estimate, in a trial whose maximum likelihood estimate is this effect.',
        ),
        power: number('The chance of rejecting for benefit.'),
        expectedSize: number('At the stop: in subjects, events or information, as the design counts.'),
      }),
    ),
    warnings: Warnings,
  },
  { title: 'BiasCurve' },
);
export type BiasCurve = Static<typeof BiasCurve>;
