// One subgroup's data in a stage: binomial counts for rates, and otherwise a statistic from its large-sample distribution.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { PopulationTruth } from '../../../schemas/simulation/populations.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { invalid, repointed } from '../../refusal.ts';
import { endpointSimulation } from '../endpoints/index.ts';
import { snapToNull } from '../simulator.ts';
import { Statistic, type Stratum } from '../two-arm/data.ts';

/** With few events, a subgroup's share of them is in proportion to its subjects times their mean hazard. */
function largeSampleStratum(
  { scale, shares, unit, informationAt }: Endpoint,
  effect: number,
  hazard: number,
): Stratum {
  const theta = snapToNull(scale.toTheta(effect), scale.ratio ? 1 : effect);
  const information = informationAt(1);
  const statistic = new Statistic();
  return {
    theta,
    information,
    yield: unit === 'events' ? hazard * (shares.control + shares.treatment * effect) : 1,
    cost: 0.05,
    draw: (random, size) =>
      statistic.fromScore(
        theta * information * size + Math.sqrt(information * size) * random.normal(),
        information * size,
      ),
  };
}

/** Refusals point into the truth. */
export function strataOf(
  spec: EndpointSpec,
  endpoint: Endpoint,
  subgroups: number,
  truth: PopulationTruth,
): Stratum[] {
  const { effects, controlRates } = truth;
  const { stratum } = endpointSimulation(spec);
  for (const field of ['effects', 'controlRates'] as const) {
    const length = truth[field]?.length ?? subgroups;
    if (length !== subgroups)
      throw invalid(
        `/${field}`,
        `${field} has ${length} entries, but needs ${subgroups}: one for each subgroup.`,
      );
  }
  if (controlRates && !stratum && endpoint.unit !== 'events')
    throw invalid('/controlRates', 'controlRates is for a binary or a survival endpoint. Leave it out.');
  return effects.map((effect, g) => {
    if (stratum)
      return repointed(
        (pointer) => `${pointer}s/${g}`,
        () => stratum(endpoint, effect, controlRates?.[g]),
      );
    checkEffect(endpoint, effect, `/effects/${g}`);
    return largeSampleStratum(endpoint, effect, controlRates?.[g] ?? 1);
  });
}
