import { progressFields } from '../design/boundaries.ts';
import { defaulted, flag, input, list, optional, output, type Static } from '../fields.ts';
import { nodeFields } from '../multiplicity/graph.ts';
import { entryFields, recordedFields } from '../trials/trial.ts';
import { AnalysisNumber, GRAPH_HYPOTHESES, LevelEfficacy, levelFields } from './design.ts';

import { hypothesisName as name, observedFields } from './monitoring.ts';

export const GraphTrialLookRequest = input(
  'One analysis of a trial with several hypotheses. It carries no outcome data.',
  {
    hypotheses: list(
      'Each hypothesis that is planned for this analysis, rejected or not, and any other that is looked at.',
      input('The size of one hypothesis.', {
        name,
        ...progressFields,
        final: defaulted(flag('Whether this look is the last of this hypothesis.'), false),
        skipped: optional(flag('In place of a size: its planned look is not taken.')),
      }),
      GRAPH_HYPOTHESES,
    ),
    ...entryFields,
  },
  {
    title: 'GraphTrialLookRequest',
    examples: [
      {
        hypotheses: [
          { name: 'PFS', events: 284 },
          { name: 'OS', events: 195 },
        ],
        date: '2025-03-01',
      },
    ],
  },
);
export type GraphTrialLookRequest = Static<typeof GraphTrialLookRequest>;

const RecordedHypothesis = output('One hypothesis at this analysis.', {
  name: nodeFields.name,
  ...observedFields,
  levels: list(
    'Every level that it can reach, lowest first.',
    output('One level.', { level: levelFields.level, efficacy: LevelEfficacy }),
  ),
});
export type RecordedHypothesis = Static<typeof RecordedHypothesis>;

export const GraphTrialLook = output(
  'One analysis with the bounds that were issued for it, at every level.',
  {
    look: AnalysisNumber,
    final: flag('Whether it ends the trial.'),
    hypotheses: list('Those looked at, in the order of the design.', RecordedHypothesis),
    ...recordedFields(GraphTrialLookRequest),
  },
  { title: 'GraphTrialLook' },
);
