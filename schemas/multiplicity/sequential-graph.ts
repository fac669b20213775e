import { Warnings } from '../common.ts';
import { progressFields } from '../design/boundaries.ts';
import { Efficacy } from '../design/families.ts';
import {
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
import {
  CorrelationMatrix,
  edgeFields,
  GROUPS,
  GraphState,
  groupFields,
  intersectionFields,
  nodeFields,
  stepFields,
  verdictFields,
} from './graph.ts';

const MAX_SEQUENTIAL_HYPOTHESES = 16;
const MAX_ANALYSES = 20;
const PER_ANALYSIS = { minItems: 1, maxItems: MAX_ANALYSES };

const GraphLook = input('One hypothesis at one analysis. Without p or z it has a bound and is not tested.', {
  fraction: number('Its information as a share of its own maximum.', { exclusiveMinimum: 0, maximum: 5 }),
  p: optional(number('The one-sided p-value from all its data so far.', { minimum: 0, maximum: 1 })),
  z: optional(number('In place of p; positive favours the treatment.', { minimum: -1000, maximum: 1000 })),
  spendingTime: progressFields.spendingTime,
  final: defaulted(flag('Whether this look spends all that is left of its level.'), false),
});
export type GraphLook = Static<typeof GraphLook>;

const SequentialHypothesis = input('One hypothesis with its own boundary and information.', {
  ...nodeFields,
  efficacy: defaulted(Efficacy, {}),
  looks: list(
    'Entry k belongs to analysis k of the trial. Planned looks may follow, without p.',
    nullable('Null at an analysis that does not look at this hypothesis.', GraphLook),
    PER_ANALYSIS,
  ),
  plannedLooks: optional(
    either('The plan that defines a classical or custom-spending bound, if it is not looks itself.', [
      integer('A count of equally spaced looks.', { minimum: 1, maximum: MAX_ANALYSES }),
      list(
        'Increasing fractions that end at 1, or sizes.',
        number('A fraction or a size.', { exclusiveMinimum: 0, maximum: 1e12 }),
        PER_ANALYSIS,
      ),
    ]),
  ),
  lookBack: optional(flag('Overrides the request’s lookBack for this hypothesis.')),
});
export type SequentialHypothesis = Static<typeof SequentialHypothesis>;

const exampleLooks = (first: number, second: number): object[] => [
  { fraction: 0.4, p: first },
  { fraction: 0.7, p: second },
  { fraction: 1 },
];

export const SequentialGraphRequest = input(
  'A graph in a group sequential trial. Without p-values the answer is the table for an analysis plan.',
  {
    alpha: defaulted(
      number(
        'The one-sided familywise error. Above 0.3 a larger level can raise a bound, which the method forbids.',
        { minimum: 1e-10, maximum: 0.3 },
      ),
      0.025,
    ),
    hypotheses: list('The hypotheses.', SequentialHypothesis, {
      minItems: 1,
      maxItems: MAX_SEQUENTIAL_HYPOTHESES,
    }),
    ...edgeFields,
    groups: optional(
      list(
        GROUPS,
        input('Hypotheses with a known correlation. test is parametric or bonferroni.', {
          ...groupFields,
          correlationByLook: optional(
            list(
              'In place of correlation, if it changes: one matrix for each of the group’s looks.',
              CorrelationMatrix,
              PER_ANALYSIS,
            ),
          ),
        }),
        { maxItems: MAX_SEQUENTIAL_HYPOTHESES },
      ),
    ),
    lookBack: defaulted(
      flag('Whether a hypothesis that gains α is tested again at its earlier looks.'),
      false,
    ),
  },
  {
    title: 'SequentialGraphRequest',
    examples: [
      {
        preset: 'holm',
        hypotheses: [
          { name: 'progression', looks: exampleLooks(0.02, 0.002) },
          { name: 'survival', looks: exampleLooks(0.03, 0.006) },
        ],
      },
    ],
  },
);
export type SequentialGraphRequest = Static<typeof SequentialGraphRequest>;

export const LevelBounds = output(
  'The bounds of one hypothesis at one level.',
  {
    weight: number('The share of α.'),
    level: number('weight × alpha.'),
    after: list('A smallest set of rejections that leads to it; empty at the start.', text('A name.')),
    looks: list(
      'One entry for each of its looks.',
      output('One look.', {
        look: integer('The analysis, counted from 1.'),
        fraction: number('As it was sent.'),
        efficacy: nullable(
          'Null for no bound.',
          output('The bound.', {
            z: number('Reject at or above it.'),
            p: number('The nominal one-sided level: reject at or below it.'),
            spent: number('The cumulative error spent.'),
          }),
        ),
      }),
    ),
  },
  { title: 'LevelBounds' },
);
export type LevelBounds = Static<typeof LevelBounds>;

export const SequentialGraphTest = output(
  'The result so far, and the bounds at every level.',
  {
    alpha: number('The familywise error.'),
    look: integer('The latest analysis with a p-value; 0 for a plan.'),
    graph: GraphState,
    hypotheses: list(
      'In the order sent.',
      output('One hypothesis.', {
        ...verdictFields,
        rejectedAt: nullable('Null while it stands.', integer('The analysis at which it was rejected.')),
        adjustedP: optional(
          number('The smallest alpha at which it would be rejected by now; 1 if it needs a level above 0.5.'),
        ),
        levels: list('Its bounds at every level that it can reach, lowest first.', LevelBounds),
      }),
    ),
    steps: list(
      'The rejections in order.',
      output('One rejection.', {
        ...stepFields,
        look: integer('The analysis at which it was rejected.'),
        crossedAt: integer('The analysis whose p-value crossed; earlier than look only by look-back.'),
        nominalLevel: number('The bound that p met.'),
      }),
    ),
    intersections: optional(
      list(
        'With groups: the bounds that decide, for every intersection. levels then shows those without the correlation.',
        output('One intersection.', {
          ...intersectionFields,
          looks: list(
            'Every analysis.',
            output('One analysis.', {
              look: integer('Counted from 1.'),
              nominalLevels: list(
                'By member.',
                nullable('Null for no bound.', number('A p-value at or below it rejects the intersection.')),
              ),
            }),
          ),
        }),
      ),
    ),
    warnings: Warnings,
  },
  { title: 'SequentialGraphTest' },
);
export type SequentialGraphTest = Static<typeof SequentialGraphTest>;
