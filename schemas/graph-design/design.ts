import { Warnings } from '../common.ts';
import { Bound, Design, identityFields, PlannedLook, resultFields } from '../design/design.ts';
import { DesignRequest, type DesignSpec } from '../design/design-request.ts';
import {
  choice,
  defaulted,
  either,
  flag,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { edgeFields, GraphState, nodeFields } from '../multiplicity/graph.ts';
import { LevelBounds, SequentialGraphRequest } from '../multiplicity/sequential-graph.ts';

export const GRAPH_HYPOTHESES = { minItems: 1, maxItems: 16 };
export const MAX_GRAPH_ANALYSES = 20;

export const AnalysisNumber = integer('An analysis of the trial, counted from 1.', {
  minimum: 1,
  maximum: MAX_GRAPH_ANALYSES,
});

const { alpha: _, ...ownFields } = DesignRequest.properties;

const HypothesisDesign = input(
  'A one-sided request to POST /designs, without alpha. It is sized for its power at its first level, unless it states its size.',
  ownFields,
  { title: 'HypothesisDesign' },
);

const PlannedHypothesis = input('One hypothesis with its own design.', {
  ...nodeFields,
  design: either('Its endpoint, looks, bounds and size.', [
    HypothesisDesign,
    text('The id of a stored group sequential design, whose size it keeps.', { minLength: 1, maxLength: 64 }),
  ]),
  analyses: optional(
    list('The analyses at which its looks fall; 1, 2, 3, … if left out.', AnalysisNumber, {
      minItems: 1,
      maxItems: MAX_GRAPH_ANALYSES,
    }),
  ),
  lookBack: optional(flag('Overrides the request’s lookBack for this hypothesis.')),
});
export type PlannedHypothesis = Static<typeof PlannedHypothesis>;

const survival = (looks: number[], hazardRatio: number): object => ({
  looks,
  maxEvents: looks[looks.length - 1],
  endpoint: { type: 'survival', hazardRatio },
});

export const GraphDesignRequest = input(
  'A trial of several hypotheses, and the graph along which α is passed on.',
  {
    alpha: SequentialGraphRequest.properties.alpha,
    hypotheses: list('The hypotheses.', PlannedHypothesis, GRAPH_HYPOTHESES),
    transitions: edgeFields.transitions,
    preset: edgeFields.preset,
    lookBack: defaulted(
      flag('Whether a hypothesis that gains α is tested again at its earlier looks.'),
      false,
    ),
  },
  {
    title: 'GraphDesignRequest',
    examples: [
      {
        preset: 'holm',
        hypotheses: [
          { name: 'PFS', weight: 0.2, analyses: [1, 2], design: survival([280, 380], 0.65) },
          { name: 'OS', weight: 0.8, analyses: [1, 2, 3], design: survival([200, 300, 420], 0.72) },
        ],
      },
    ],
  },
);
export type GraphDesignRequest = Static<typeof GraphDesignRequest>;

export interface HypothesisSpec extends Required<Omit<PlannedHypothesis, 'design'>> {
  design: Omit<DesignSpec, 'alpha'>;
}

/** A request after normalising: no preset or id is left, and each hypothesis says all that applies to it. */
export interface GraphSpec {
  alpha: number;
  hypotheses: HypothesisSpec[];
  transitions: number[][];
  lookBack: boolean;
}

const { z, p, effect, spent } = Bound.properties;

export const GraphBound = output(
  'One bound of one hypothesis.',
  { z, p, effect, spent },
  { title: 'GraphBound' },
);
export type GraphBound = Static<typeof GraphBound>;

const { look, fraction, information, sampleSize, events, time } = PlannedLook.properties;

export const graphLookFields = { look, analysis: AnalysisNumber, fraction, information, sampleSize, events };

export const LevelEfficacy = nullable('Reject at or above it; null for no bound.', GraphBound);

const { weight, level, after } = LevelBounds.properties;
export const levelFields = { level, weight, after };

const PlannedLevel = output('One hypothesis at one level.', {
  ...levelFields,
  power: number(
    'If it holds this level from the start, at its design effect, with its futility and harm bounds obeyed.',
  ),
  drift: resultFields.drift,
  looks: list(
    'Its planned looks.',
    output('One look.', {
      ...graphLookFields,
      time,
      efficacy: LevelEfficacy,
      power: number('The chance of rejecting at this look or before it.'),
    }),
  ),
});
export type PlannedLevel = Static<typeof PlannedLevel>;

export const GraphDesign = output(
  'A stored design with several hypotheses. It never changes.',
  {
    ...identityFields,
    kind: choice('The route that made it.', ['graph']),
    spec: GraphDesignRequest,
    alpha: number('The one-sided familywise error.'),
    graph: GraphState,
    analyses: integer('The number of planned analyses.'),
    hypotheses: list(
      'In the order sent.',
      output('One hypothesis.', {
        name: text('As it was sent.'),
        design: output(
          'Its design at its first level, or at its highest if it has no weight at first. The futility and harm bounds hold at every level.',
          { spec: Design.properties.spec, ...resultFields },
        ),
        levels: list('Every level that it can reach, lowest first.', PlannedLevel),
      }),
    ),
    warnings: Warnings,
  },
  { title: 'GraphDesign' },
);
export type GraphDesign = Static<typeof GraphDesign>;

export interface GraphHypothesis {
  name: string;
  design: Omit<GraphDesign['hypotheses'][number]['design'], 'spec'> & { spec: DesignSpec };
  levels: PlannedLevel[];
}

export interface GraphPlan extends Pick<GraphDesign, 'alpha' | 'graph' | 'analyses' | 'warnings'> {
  spec: GraphSpec;
  hypotheses: GraphHypothesis[];
}
