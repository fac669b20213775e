// A two-stage trial that selects among populations. A population's score and information are the sums of its subgroups',
// so its effect is their mean weighted by information. Sets of subgroups and of populations are bit masks.

import type { Warning } from '../../../schemas/common.ts';
import type { PopulationSimulation } from '../../../schemas/simulation/populations.ts';
import type { ClosedTest } from '../../adaptive/closed-testing/closed-test.ts';
import { firstOf } from '../../adaptive/closed-testing/intersections.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import type { Random } from '../../numerics/random.ts';
import { SimulationCounts } from '../counts.ts';
import { TIE_BREAK } from '../multi-arm/arm-data.ts';
import type { Selector } from '../multi-arm/selector.ts';
import { closedTestCost, stillOpen } from '../selection/closed-tests.ts';
import { bestOf, Comparisons } from '../selection/comparisons.ts';
import { type LastStageSize, lastStageCost } from '../selection/last-stage-size.ts';
import { type Simulator, snapToNull } from '../simulator.ts';
import type { Stratum } from '../two-arm/data.ts';

export interface Plan {
  design: PopulationSimulation['design'];
  endpoint: Endpoint;
  /** By population: its subgroups. */
  members: number[];
  test: ClosedTest;
  selector: Selector;
  resize?: LastStageSize;
  warnings: Warning[];
}

function sumOver(set: number, values: ArrayLike<number>): number {
  let total = 0;
  for (let rest = set; rest !== 0; rest &= rest - 1) total += values[firstOf(rest)];
  return total;
}

export class PopulationTrial implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly plan: Plan;
  private readonly strata: readonly Stratum[];
  private readonly populations: Comparisons;
  /** By subgroup: its relative share of a stage's size, and its score and information in the latest stage. */
  private readonly shares: number[];
  private readonly scores: Float64Array;
  private readonly information: Float64Array;

  constructor(plan: Plan, strata: readonly Stratum[]) {
    const { design, members, resize, warnings } = plan;
    this.plan = plan;
    this.strata = strata;
    this.shares = strata.map((stratum, g) => design.subgroups[g].prevalence * stratum.yield);
    this.scores = new Float64Array(strata.length);
    this.information = new Float64Array(strata.length);
    const weights = strata.map(({ information }, g) => information * this.shares[g]);
    const terms = strata.map(({ theta }, g) => theta * weights[g]);
    const thetas = members.map(
      (set) => snapToNull(sumOver(set, terms), sumOver(set, terms.map(Math.abs))) / sumOver(set, weights),
    );
    this.populations = new Comparisons(thetas, 0);
    const going = Math.min(members.length, ...[design.selection.keep ?? []].flat());
    this.cost =
      0.4 +
      2 * (strata.length * strata[0].cost + closedTestCost('simes', members.length)) +
      (resize ? lastStageCost(going) : 0);
    this.counts = new SimulationCounts({
      hypotheses: design.populations.map(({ name }, h) => ({ name, nullTrue: thetas[h] <= 0 })),
      looks: 2,
      alpha: design.alpha,
      selects: true,
      reestimates: resize !== undefined,
      warnings,
    });
  }

  runTrial(random: Random): void {
    const { counts, populations, shares } = this;
    const { design, endpoint, members, test, selector, resize } = this.plan;
    const [first, planned] = design.stageSizes;
    test.reset();
    populations.reset();
    this.drawStage(random, populations.all, 2 ** shares.length - 1, first);
    const early = test.step(0, populations.z, populations.all);
    counts.reject(0, early);
    const going =
      early !== 0
        ? 0
        : selector.select(0, populations.estimates, stillOpen(test, 0, populations.z, populations.all));
    counts.select(0, going);
    const best = bestOf(populations.estimates, going || populations.all);
    let second = 0;
    if (going !== 0) {
      const recruited = unionOf(members, going);
      // A population is expected to yield information at the rate that it did in stage 1.
      const perUnit = (h: number): number =>
        ((populations.information[h] / first) * sumOver(2 ** shares.length - 1, shares)) /
        sumOver(recruited, shares);
      second = resize ? resize(going, populations.estimates, perUnit) : planned;
      if (second > planned) counts.sizeIncreased.count++;
      this.drawStage(random, going, recruited, second);
      counts.reject(1, test.step(1, populations.z, going));
    }
    counts[endpoint.unit].add(first + second);
    populations.recordBias(counts, best, going, endpoint.scale.direction);
    counts.end(going === 0 ? 0 : 1);
  }

  /** The stage's size is shared among the `recruited` subgroups, and tests the `active` populations. */
  private drawStage(random: Random, active: number, recruited: number, size: number): void {
    const { strata, shares, scores, information } = this;
    const { z, estimates, information: gathered } = this.populations;
    const perShare = size / sumOver(recruited, shares);
    for (let rest = recruited; rest !== 0; rest &= rest - 1) {
      const g = firstOf(rest);
      const statistic = strata[g].draw(random, perShare * shares[g]);
      scores[g] = statistic.z * Math.sqrt(statistic.information);
      information[g] = statistic.information;
    }
    for (let rest = active; rest !== 0; rest &= rest - 1) {
      const h = firstOf(rest);
      const score = sumOver(this.plan.members[h], scores);
      const added = sumOver(this.plan.members[h], information);
      z[h] = added > 0 ? score / Math.sqrt(added) : 0;
      gathered[h] += added;
      if (added > 0) estimates[h] += (score - estimates[h] * added) / gathered[h];
      estimates[h] += TIE_BREAK * random.uniform();
    }
  }
}

/** The union of the chosen sets. */
function unionOf(sets: readonly number[], chosen: number): number {
  return sets.reduce((union, set, h) => ((chosen >> h) & 1 ? union | set : union), 0);
}
