// The power of a graph: correlated normal z values, put to its closed test.
import type { GraphPowerSimulation, GraphPowerTruth } from '../../../schemas/simulation/graph-power.ts';
import { checkCorrelation } from '../../multiplicity/correlation.ts';
import { groupWarnings } from '../../multiplicity/graph/closed-graph.ts';
import { GraphDecider } from '../../multiplicity/graph/graph-decider.ts';
import { readGroups } from '../../multiplicity/graph/groups.ts';
import { graphWarnings, readGraph } from '../../multiplicity/graph/read-graph.ts';
import { correlationFactor } from '../../numerics/correlation-factor.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import type { Random } from '../../numerics/random.ts';
import { invalid, under } from '../../refusal.ts';
import { SimulationCounts } from '../counts.ts';
import { type Prepared, type Simulator, snapToNull } from '../simulator.ts';

type Design = GraphPowerSimulation['design'];

function meansOf({ alpha, hypotheses }: Design, { marginalPower, meanZ }: GraphPowerTruth): number[] {
  const given = marginalPower ?? meanZ;
  if (!given || (marginalPower && meanZ))
    throw invalid('/marginalPower', 'Give one of marginalPower and meanZ.');
  if (given.length !== hypotheses.length) {
    const field = marginalPower ? 'marginalPower' : 'meanZ';
    throw invalid(
      `/${field}`,
      `${field} has ${given.length} entries, but needs ${hypotheses.length}: one for each hypothesis.`,
    );
  }
  return meanZ ?? given.map((power) => snapToNull(upperQuantile(alpha) - upperQuantile(power), 1));
}

class GraphPowerTrial implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly decider: GraphDecider;
  private readonly means: Float64Array;
  /** Row by row: each z's loadings on the independent normals in `noise`. */
  private readonly loadings: Float64Array;
  private readonly noise: Float64Array;
  private readonly z: Float64Array;

  constructor(
    decider: GraphDecider,
    means: readonly number[],
    factor: readonly number[][],
    counts: SimulationCounts,
  ) {
    this.counts = counts;
    this.cost = 0.04 * means.length + decider.cost;
    this.decider = decider;
    this.means = Float64Array.from(means);
    this.loadings = Float64Array.from(factor.flat());
    this.noise = new Float64Array(factor[0].length);
    this.z = new Float64Array(means.length);
  }

  runTrial(random: Random): void {
    const { means, loadings, noise, z, counts } = this;
    for (let j = 0; j < noise.length; j++) noise[j] = random.normal();
    for (let i = 0, at = 0; i < z.length; i++) {
      let value = means[i];
      for (let j = 0; j < noise.length; j++) value += loadings[at++] * noise[j];
      z[i] = value;
    }
    counts.reject(0, this.decider.decide(z));
    counts.end(0);
  }
}

export function prepareGraphPower(design: Design): Prepared<GraphPowerTruth> {
  const { alpha, hypotheses } = design;
  const names = hypotheses.map(({ name }) => name);
  const { decider, warnings } = under('/design', () => {
    const graph = readGraph(design);
    const groups = readGroups(hypotheses, design.groups);
    const decider = new GraphDecider(graph, groups, alpha);
    return {
      decider,
      warnings: [...graphWarnings(design, graph), ...groupWarnings(names, groups, decider.table)],
    };
  });
  return (truth) => {
    const means = meansOf(design, truth);
    const { correlation = means.map((_, i) => means.map((_, j) => Number(i === j))) } = truth;
    checkCorrelation(correlation, means.length);
    const tested = names.map((name, i) => ({ name, nullTrue: means[i] <= 0 }));
    const counts = new SimulationCounts({
      hypotheses: tested,
      looks: 1,
      alpha,
      countsAll: true,
      warnings,
    });
    return new GraphPowerTrial(decider, means, correlationFactor(correlation), counts);
  };
}
