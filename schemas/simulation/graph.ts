import { choice, either, input, list, nullable, number, optional, type Static } from '../fields.ts';
import { GRAPH_HYPOTHESES, GraphDesignRequest } from '../graph-design/design.ts';
import { DesignId, runFields, SIGNED, TYPE } from './fields.ts';

const CORRELATION = { minimum: -1, maximum: 1 };

export const GraphTruth = input(
  'What is true.',
  {
    effects: optional(
      list(
        'One for each hypothesis, in the order of the design. The design effects if left out.',
        nullable('Null for its design effect.', number('On its endpoint’s scale.', SIGNED)),
        GRAPH_HYPOTHESES,
      ),
    ),
    correlation: either(
      'Between the z statistics at the final looks, each positive in favour of the treatment.',
      [
        number('The same for every pair of hypotheses.', CORRELATION),
        list(
          'A symmetric matrix in the order of the hypotheses, with 1 on its diagonal.',
          list('One row.', number('A correlation.', CORRELATION), GRAPH_HYPOTHESES),
          GRAPH_HYPOTHESES,
        ),
      ],
    ),
  },
  { title: 'GraphTruth' },
);
export type GraphTruth = Static<typeof GraphTruth>;

export const GraphSimulation = input(
  'A design with several hypotheses, at its planned looks. Statistics come from their large-sample distribution.',
  {
    type: choice(TYPE, ['graph']),
    design: either('A request to POST /designs/graph, or the id of a stored one.', [
      GraphDesignRequest,
      DesignId,
    ]),
    ...runFields(GraphTruth),
  },
  { title: 'GraphSimulation' },
);
export type GraphSimulation = Static<typeof GraphSimulation>;
