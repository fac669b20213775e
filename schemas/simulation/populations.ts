// Enrichment with any endpoint and several subgroups.
import { Combination } from '../adaptive/combination.ts';
import { StageResizing } from '../adaptive/next-stage.ts';
import { EndpointSpec } from '../design/endpoints.ts';
import { choice, defaulted, input, integer, list, number, optional, type Static, text } from '../fields.ts';
import { runFields, SIGNED, TYPE } from './fields.ts';
import { Selection } from './multi-arm.ts';

const SUBGROUPS = { minItems: 1, maxItems: 8 };
const Name = text('A name.', { minLength: 1, maxLength: 100 });

export const PopulationTruth = input(
  'What is true in each subgroup.',
  {
    effects: list('One for each subgroup.', number('On the endpoint’s scale.', SIGNED), SUBGROUPS),
    controlRates: optional(
      list(
        'One for each subgroup: its rate on control, or for survival its hazard on control relative to the others. The same in all if left out.',
        number('A rate or a relative hazard.', { minimum: 1e-6, maximum: 1e6 }),
        SUBGROUPS,
      ),
    ),
  },
  { title: 'PopulationTruth' },
);
export type PopulationTruth = Static<typeof PopulationTruth>;

export const PopulationSimulation = input(
  'A two-stage trial that tests several populations, each a union of subgroups, and recruits in stage 2 from those that it selects. A population’s test is stratified by subgroup.',
  {
    type: choice(TYPE, ['population-selection']),
    design: input(
      'The trial.',
      {
        alpha: defaulted(number('The one-sided familywise error.', { minimum: 1e-10, maximum: 0.5 }), 0.025),
        endpoint: EndpointSpec,
        subgroups: list(
          'They do not overlap, and together they are everyone.',
          input('One subgroup.', {
            name: Name,
            prevalence: number('Its share of everyone.', { minimum: 0.001, maximum: 1 }),
          }),
          SUBGROUPS,
        ),
        populations: list(
          'One for each hypothesis.',
          input('One population.', { name: Name, subgroups: list('The subgroups in it.', Name, SUBGROUPS) }),
          { minItems: 1, maxItems: 6 },
        ),
        stageSizes: list(
          'As planned for each stage: new subjects in both arms, or events in that stage’s cohort, or information.',
          integer('A size.', { minimum: 1, maximum: 1e8 }),
          { minItems: 2, maxItems: 2 },
        ),
        selection: defaulted(Selection, { keep: 1 }),
        intersection: defaulted(
          choice('The test of several populations at once.', ['simes', 'bonferroni', 'sidak']),
          'simes',
        ),
        combination: optional(Combination),
        reestimation: optional(StageResizing),
      },
      { title: 'PopulationDesign' },
    ),
    ...runFields(PopulationTruth),
  },
  { title: 'PopulationSimulation' },
);
export type PopulationSimulation = Static<typeof PopulationSimulation>;
