import { AnalysedLook, ConditionalPower, DECISIONS } from '../analysis/analysis.ts';
import { AnalysisRequest, OutcomeLook } from '../analysis/analysis-request.ts';
import { Warnings } from '../common.ts';
import { issuerFields, monitoredLookFields, progressFields } from '../design/boundaries.ts';
import {
  choice,
  defaulted,
  flag,
  input,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { nodeFields } from '../multiplicity/graph.ts';
import { SequentialGraphTest } from '../multiplicity/sequential-graph.ts';
import {
  AnalysisNumber,
  GRAPH_HYPOTHESES,
  GraphBound,
  graphLookFields,
  LevelEfficacy,
  levelFields,
  MAX_GRAPH_ANALYSES,
} from './design.ts';

const name = text('The name of a hypothesis of the design.', { minLength: 1, maxLength: 100 });

export { name as hypothesisName };

const final = defaulted(
  flag('Whether its last look sent is final, and spends all that is left of its level.'),
  false,
);
const analysis = optional({
  ...AnalysisNumber,
  description: 'The analysis at which this look fell, if not the planned one.',
} as typeof AnalysisNumber);

const SO_FAR = 'The hypotheses that have had a look, in any order.';
const OWN_LOOKS = { maxItems: MAX_GRAPH_ANALYSES };

export const GraphBoundariesRequest = input(
  'Every look so far of each hypothesis. It carries no outcome data.',
  {
    hypotheses: list(
      SO_FAR,
      input('One hypothesis.', {
        name,
        looks: list(
          'Its own looks, from the first.',
          input('One look.', { ...progressFields, analysis }),
          OWN_LOOKS,
        ),
        final,
      }),
      GRAPH_HYPOTHESES,
    ),
  },
  {
    title: 'GraphBoundariesRequest',
    examples: [
      {
        hypotheses: [
          { name: 'PFS', looks: [{ events: 284 }] },
          { name: 'OS', looks: [{ events: 195 }] },
        ],
      },
    ],
  },
);
export type GraphBoundariesRequest = Static<typeof GraphBoundariesRequest>;

export const observedFields = {
  ...graphLookFields,
  spendingTime: monitoredLookFields.spendingTime,
  final: flag('Whether it is this hypothesis’s last.'),
  futility: nullable(
    'Non-binding, and the same at every level; null for no bound, and at a final look.',
    GraphBound,
  ),
  harm: optional(nullable('With a harm bound: the same at every level; null for no bound.', GraphBound)),
};

export const GraphLook = output(
  'One look of one hypothesis.',
  { ...observedFields, efficacy: LevelEfficacy },
  { title: 'MonitoredGraphLook' },
);
export type GraphLook = Static<typeof GraphLook>;

export const GraphBoundaries = output(
  'The bounds at the information observed, at every level.',
  {
    ...issuerFields,
    hypotheses: list(
      'In the order of the design.',
      output('One hypothesis.', {
        name: nodeFields.name,
        levels: list(
          'Every level that it can reach, lowest first.',
          output('One level.', { ...levelFields, looks: list('One entry for each look sent.', GraphLook) }),
        ),
      }),
    ),
    warnings: Warnings,
  },
  { title: 'GraphBoundaries' },
);
export type GraphBoundaries = Static<typeof GraphBoundaries>;

export const GraphAnalysisRequest = input(
  'Every look so far of each hypothesis, with its outcomes. Nothing of it is stored, cached or logged.',
  {
    hypotheses: list(
      SO_FAR,
      input('One hypothesis.', {
        name,
        looks: list(
          'Its own looks, from the first.',
          input('One look, in any form that its design’s analysis takes.', {
            ...OutcomeLook.properties,
            analysis,
          }),
          OWN_LOOKS,
        ),
        final,
        fractionBy: AnalysisRequest.properties.fractionBy,
      }),
      GRAPH_HYPOTHESES,
    ),
  },
  {
    title: 'GraphAnalysisRequest',
    examples: [
      {
        hypotheses: [
          { name: 'PFS', looks: [{ events: 284, z: 3.5 }] },
          { name: 'OS', looks: [{ events: 195, hazardRatio: 0.75 }] },
        ],
      },
    ],
  },
);
export type GraphAnalysisRequest = Static<typeof GraphAnalysisRequest>;

const { control, treatment, z, p, t, degreesOfFreedom, effect, standardError } = AnalysedLook.properties;
const { graph, steps, hypotheses: verdicts } = SequentialGraphTest.properties;
const { rejected, rejectedAt, level } = verdicts.items.properties;

const TestedHypothesis = output('One hypothesis.', {
  name: nodeFields.name,
  decision: choice(
    'stop-futility: it crossed its futility bound, or can no longer be rejected. await-alpha: its looks are over, and look-back would reject it if enough α reached it.',
    [...DECISIONS, 'await-alpha'],
  ),
  rejected,
  rejectedAt,
  level,
  adjustedP: optional(
    number(
      'The smallest alpha at which it would be rejected by now; 1 if it needs a level above 0.5. Absent where some bounds do not follow from their family alone.',
    ),
  ),
  conditionalPower: optional(ConditionalPower),
  looks: list(
    'One entry for each look sent.',
    output('One look with its outcome.', {
      ...observedFields,
      ...{ control, treatment, z, p, t, degreesOfFreedom, effect, standardError },
      level: number('The α at which this look was last tested; 0 if it held none.'),
      efficacy: LevelEfficacy,
    }),
  ),
});
export type TestedHypothesis = Static<typeof TestedHypothesis>;

export const GraphAnalysis = output(
  'The trial at its latest analysis. It holds unblinded outcomes.',
  {
    decision: choice(
      'stop-harm if a hypothesis says so, or else continue if one does. Otherwise stop-efficacy if any is rejected.',
      DECISIONS,
    ),
    alpha: number('The familywise error.'),
    look: AnalysisNumber,
    graph,
    hypotheses: list('In the order of the design.', TestedHypothesis),
    steps,
    warnings: Warnings,
  },
  { title: 'GraphAnalysis' },
);
export type GraphAnalysis = Static<typeof GraphAnalysis>;
