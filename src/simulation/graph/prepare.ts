// A design with several hypotheses, stored or sent with the request, as a simulation.
import type { GraphDesignRequest, GraphPlan } from '../../../schemas/graph-design/design.ts';
import type { GraphTruth } from '../../../schemas/simulation/graph.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import { scalesOf } from '../../design/stored.ts';
import { checkCorrelation } from '../../multiplicity/correlation.ts';
import { normaliseGraphDesign } from '../../multiplicity/design/normalise.ts';
import { planGraph } from '../../multiplicity/design/plan.ts';
import { invalid, noAnswer, quoted, under } from '../../refusal.ts';
import { type DistributionByLook, standardise } from '../../sequential/distribution.ts';
import { type StoredDesign, storedAs } from '../simulated-design.ts';
import { type Prepared, snapToNull } from '../simulator.ts';
import { GraphTrial, type SimulatedHypothesis } from './trial.ts';

export function graphDesign(given: GraphDesignRequest | string, stored?: StoredDesign): GraphPlan {
  const { spec, alpha, graph, analyses, hypotheses } =
    typeof given === 'string'
      ? storedAs<GraphPlan>(stored, ['graph'])
      : under('/design', () => planGraph(normaliseGraphDesign(given)));
  return { spec, alpha, graph, analyses, hypotheses, warnings: [] };
}

function correlationOf({ correlation }: GraphTruth, size: number): number[][] {
  if (typeof correlation !== 'number') {
    checkCorrelation(correlation, size);
    return correlation;
  }
  const least = -1 / Math.max(1, size - 1);
  if (correlation < least) {
    throw invalid(
      '/correlation',
      `correlation is ${correlation}, but ${size} statistics cannot all have one below ${quoted(least)}. Give a matrix.`,
    );
  }
  return Array.from({ length: size }, (_, i) =>
    Array.from({ length: size }, (_, j) => (i === j ? 1 : correlation)),
  );
}

/** Every bound as a value of W = (Z − mean) / sd. For rates the mean depends a little on the level. */
function standardised(
  { hypotheses, spec }: GraphPlan,
  i: number,
  stated: number | null | undefined,
): SimulatedHypothesis {
  const { design, levels } = hypotheses[i];
  const { endpoint, maxSize } = scalesOf(design);
  const effect = stated ?? endpoint.scale.designEffect;
  checkEffect(endpoint, effect, `/effects/${i}`);
  const fractions = design.looks.map((look) => look.fraction);
  const distributionAt = (alpha: number): DistributionByLook => {
    const plan = {
      fractions,
      maxSize,
      inflationFactor: design.inflationFactor,
      zAlpha: criticalZ({ alpha, sides: 1 }),
    };
    const found = endpoint.zDistribution(plan, effect);
    return 'drift' in found
      ? { information: fractions, mean: fractions.map((at) => found.drift * Math.sqrt(at)) }
      : found;
  };
  const own = distributionAt(design.alpha);
  const end = own.information[fractions.length - 1];
  return {
    nullTrue: snapToNull(endpoint.scale.toTheta(effect), endpoint.scale.ratio ? 1 : effect) <= 0,
    analyses: spec.hypotheses[i].analyses.map((analysis) => analysis - 1),
    times: own.information.map((at) => at / end),
    efficacy: levels.map(({ level, looks }) => {
      const distribution = endpoint.singleDrift ? distributionAt(level) : own;
      return looks.map((look, k) => standardise(distribution, k, look.efficacy?.z ?? Infinity));
    }),
    dropped: design.looks.map(({ futility, harm }, k) =>
      k === fractions.length - 1
        ? -Infinity
        : standardise(own, k, Math.max(futility?.z ?? -Infinity, harm?.z ?? -Infinity)),
    ),
  };
}

export function prepareGraph({ design }: { design: GraphPlan }): Prepared<GraphTruth> {
  const { length } = design.hypotheses;
  const largest = design.hypotheses.find((hypothesis) => scalesOf(hypothesis.design).endpoint.componentsAt);
  if (largest) {
    throw noAnswer(
      '/design',
      `${largest.name} has the max-combo test, whose z is not normal, so one correlation does not describe it. Simulate a graph with one of its weighted tests instead.`,
    );
  }
  return (truth) => {
    const { effects } = truth;
    if (effects && effects.length !== length)
      throw invalid(
        '/effects',
        `effects has ${effects.length} entries, but needs ${length}: one for each hypothesis.`,
      );
    const hypotheses = design.hypotheses.map((_, i) => standardised(design, i, effects?.[i]));
    return new GraphTrial(design, hypotheses, correlationOf(truth, length));
  };
}
