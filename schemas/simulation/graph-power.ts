import { choice, defaulted, input, list, number, optional, type Static } from '../fields.ts';
import { CorrelationMatrix, edgeFields, Groups, nodeFields } from '../multiplicity/graph.ts';
import { runFields, TYPE } from './fields.ts';

const PER_HYPOTHESIS = { minItems: 1, maxItems: 12 };

export const GraphPowerTruth = input(
  'The distribution of the z values. Give marginalPower or meanZ. They are independent without correlation.',
  {
    marginalPower: optional(
      list(
        'Each hypothesis’s power if it were tested alone at the whole of alpha. A true null has alpha.',
        number('A power.', { minimum: 1e-10, maximum: 0.9999999999 }),
        PER_HYPOTHESIS,
      ),
    ),
    meanZ: optional(
      list(
        'The mean of each z; at most 0 for a true null.',
        number('A mean.', { minimum: -100, maximum: 100 }),
        PER_HYPOTHESIS,
      ),
    ),
    correlation: optional(CorrelationMatrix),
  },
  { title: 'GraphPowerTruth' },
);
export type GraphPowerTruth = Static<typeof GraphPowerTruth>;

export const GraphPowerSimulation = input(
  'The power of a graphical procedure at one analysis, with normal test statistics.',
  {
    type: choice(TYPE, ['graph-power']),
    design: input(
      'The graph, as POST /multiplicity/graph takes it, without p-values.',
      {
        alpha: defaulted(number('The one-sided familywise error.', { minimum: 1e-10, maximum: 0.5 }), 0.025),
        hypotheses: list('The hypotheses.', input('One hypothesis.', nodeFields), PER_HYPOTHESIS),
        ...edgeFields,
        groups: optional(Groups),
      },
      { title: 'SimulatedGraph' },
    ),
    ...runFields(GraphPowerTruth),
  },
  { title: 'GraphPowerSimulation' },
);
export type GraphPowerSimulation = Static<typeof GraphPowerSimulation>;
