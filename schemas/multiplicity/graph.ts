import { Alpha, Warnings } from '../common.ts';
import {
  choice,
  flag,
  input,
  integer,
  list,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';

export const MAX_HYPOTHESES = 50;

const SHARE = { minimum: 0, maximum: 1 };

/** What a hypothesis has in any graph. */
export const nodeFields = {
  name: text('Its name, different from the others’.', { minLength: 1, maxLength: 100 }),
  weight: optional(
    number('Its share of α at the start; at most 1 in total. With a preset, all may be left out.', SHARE),
  ),
};

const Preset = choice(
  'A named graph, in place of transitions. fixed-sequence and fallback pass α on in the order of the hypotheses.',
  ['bonferroni', 'holm', 'fixed-sequence', 'fallback'],
);
export type Preset = Static<typeof Preset>;

const Transitions = list(
  'A square matrix in the order of the hypotheses: row i says where the level of hypothesis i goes when it is rejected.',
  list('One row: 0 on the diagonal, and at most 1 in total.', number('A share of the level.', SHARE), {
    minItems: 1,
    maxItems: MAX_HYPOTHESES,
  }),
  { minItems: 1, maxItems: MAX_HYPOTHESES },
);

/** Exactly one of these is given. */
export const edgeFields = { transitions: optional(Transitions), preset: optional(Preset) };

const GROUP = { minItems: 1, maxItems: MAX_HYPOTHESES };

export const CorrelationMatrix = list(
  'The correlation of the z values, in the order of their hypotheses.',
  list('One row.', number('A correlation.', { minimum: -1, maximum: 1 }), GROUP),
  GROUP,
);

export const groupFields = {
  hypotheses: list('The names of its members.', nodeFields.name, GROUP),
  test: choice(
    'simes and hochberg need positive dependence. parametric needs one-sided p-values and the correlation.',
    ['bonferroni', 'simes', 'hochberg', 'parametric'],
  ),
  correlation: optional(CorrelationMatrix),
};

const GraphGroup = input('Hypotheses that are tested together.', groupFields, { title: 'GraphGroup' });
export type GraphGroup = Static<typeof GraphGroup>;

export const GROUPS =
  'In every intersection, each group is tested at the share of α that its members hold. Other hypotheses keep Bonferroni’s test.';

export const Groups = list(GROUPS, GraphGroup, { maxItems: MAX_HYPOTHESES });

export const intersectionFields = {
  hypotheses: list('Its members.', text('A name.')),
  weights: list('Their shares of α in it.', number('A share.')),
};

export const GraphRequest = input(
  'Hypotheses with their p-values, and the graph along which α is passed on.',
  {
    alpha: Alpha,
    hypotheses: list(
      'The hypotheses.',
      input('One hypothesis.', { ...nodeFields, p: number('Its unadjusted p-value.', SHARE) }),
      { minItems: 1, maxItems: MAX_HYPOTHESES },
    ),
    ...edgeFields,
    groups: optional(Groups),
  },
  {
    title: 'GraphRequest',
    examples: [
      {
        hypotheses: [
          { name: 'high dose', weight: 0.5, p: 0.01 },
          { name: 'low dose', weight: 0.5, p: 0.02 },
        ],
        transitions: [
          [0, 1],
          [1, 0],
        ],
      },
    ],
  },
);
export type GraphRequest = Static<typeof GraphRequest>;

export const GraphState = output(
  'A graph, in the order of the hypotheses. A rejected hypothesis has no weight and no edges.',
  {
    weights: list('The share of α that each holds.', number('A share of α.')),
    transitions: list('The edges, by row.', list('One row.', number('A share of the level.'))),
  },
  { title: 'GraphState' },
);
export type GraphState = Static<typeof GraphState>;

export const stepFields = {
  step: integer('Counted from 1.'),
  hypothesis: text('The hypothesis rejected.'),
  p: number('The p-value that rejected it.'),
  level: number('The α that it held then.'),
  after: GraphState,
};

export const verdictFields = {
  name: text('As it was sent.'),
  rejected: flag('Whether it is rejected with the familywise error held at alpha.'),
  level: number('The α that it held when rejected, or holds at the end.'),
};

export const GraphTest = output(
  'The result of a graphical procedure.',
  {
    alpha: number('The familywise error.'),
    graph: GraphState,
    hypotheses: list(
      'In the order sent.',
      output('One hypothesis.', {
        ...verdictFields,
        p: number('As it was sent.'),
        adjustedP: number('The smallest alpha at which it would be rejected; 1 if there is none.'),
      }),
    ),
    steps: list('The rejections in order.', output('One rejection.', stepFields)),
    intersections: optional(
      list(
        'With groups: every intersection, the smallest first.',
        output('One intersection.', {
          ...intersectionFields,
          p: number('The smallest alpha that rejects it.'),
        }),
      ),
    ),
    warnings: Warnings,
  },
  { title: 'GraphTest' },
);
export type GraphTest = Static<typeof GraphTest>;
