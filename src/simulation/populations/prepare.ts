// From a request to a trial that selects among populations.
import type { PopulationSimulation, PopulationTruth } from '../../../schemas/simulation/populations.ts';
import { checkHypotheses } from '../../adaptive/closed-testing/closed-table.ts';
import { ClosedTest } from '../../adaptive/closed-testing/closed-test.ts';
import { OrderedPTest } from '../../adaptive/closed-testing/intersections.ts';
import { sidakTest } from '../../adaptive/closed-testing/smallest-p-tests.ts';
import { endpointOrDefault } from '../../adaptive/stages/read-stages.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, quoted, repointed, under } from '../../refusal.ts';
import { endpointSimulation } from '../endpoints/index.ts';
import { largeSampleWarnings } from '../large-sample-warnings.ts';
import { Selector } from '../multi-arm/selector.ts';
import { combinationFor } from '../selection/closed-tests.ts';
import { lastStageSize } from '../selection/last-stage-size.ts';
import type { Prepared } from '../simulator.ts';
import { strataOf } from './strata.ts';
import { type Plan, PopulationTrial } from './trial.ts';

type Design = PopulationSimulation['design'];

/** Each population as a bit mask of subgroups. */
function membership({ subgroups, populations }: Design): number[] {
  for (const [field, named] of Object.entries({ subgroups, populations }))
    repointed(
      (pointer) => pointer.replace('hypotheses', field),
      () => checkHypotheses(named, 2),
    );
  const total = sum(subgroups.map(({ prevalence }) => prevalence));
  if (Math.abs(total - 1) > 0.011)
    throw invalid(
      '/subgroups',
      `The prevalences come to ${quoted(total)}, but the subgroups are everyone, so they must come to 1.`,
    );
  return populations.map((population, h) =>
    population.subgroups.reduce((set, name, j) => {
      const g = subgroups.findIndex((subgroup) => subgroup.name === name);
      if (g >= 0) return set | (1 << g);
      throw invalid(
        `/populations/${h}/subgroups/${j}`,
        `${JSON.stringify(name)} is not the name of a subgroup.`,
      );
    }, 0),
  );
}

function planOf(design: Design): Plan {
  const { alpha, intersection, populations, stageSizes, selection, reestimation } = design;
  endpointOrDefault(design.endpoint);
  const endpoint = endpointOf(endpointOf(design.endpoint).stagewise());
  if (endpoint.arms === 1)
    throw invalid('/endpoint/arms', 'arms is 1, but each subgroup compares a treatment with a control.');
  const both = intersection === 'sidak' ? sidakTest() : new OrderedPTest(intersection, populations.length);
  const test = new ClosedTest(
    combinationFor(design.combination, alpha, stageSizes),
    both,
    populations.length,
  );
  return {
    design,
    endpoint,
    members: membership(design),
    test,
    selector: new Selector(selection, endpoint, 2),
    resize: reestimation && lastStageSize(test, reestimation, endpoint),
    warnings: endpointSimulation(design.endpoint).stratum ? [] : largeSampleWarnings(design.endpoint),
  };
}

export function preparePopulations(design: Design): Prepared<PopulationTruth> {
  const plan = under('/design', () => planOf(design));
  return (truth) =>
    new PopulationTrial(plan, strataOf(design.endpoint, plan.endpoint, design.subgroups.length, truth));
}
