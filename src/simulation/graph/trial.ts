// One trial of several hypotheses. Each score is a Brownian motion Bᵢ in its own share of information,
// with cov(Bᵢ(s), Bⱼ(t)) = ρᵢⱼ min(s, t), and Wᵢ = Bᵢ(t) / √t at a look.
import type { GraphPlan } from '../../../schemas/graph-design/design.ts';
import { levelIndex } from '../../multiplicity/design/levels.ts';
import { readGraph } from '../../multiplicity/graph/read-graph.ts';
import { type GraphRejection, SequentialGraph } from '../../multiplicity/graph/sequential-graph.ts';
import { correlationFactor } from '../../numerics/correlation-factor.ts';
import type { Random } from '../../numerics/random.ts';
import { SimulationCounts } from '../counts.ts';
import { largeSampleWarnings } from '../large-sample-warnings.ts';
import type { Simulator } from '../simulator.ts';

/** One hypothesis under its true effect. Each list is by its own looks, and bounds are values of W. */
export interface SimulatedHypothesis {
  nullTrue: boolean;
  /** Counted from 0. */
  analyses: number[];
  times: number[];
  /** By level. */
  efficacy: number[][];
  /** At or below this it is not looked at again. */
  dropped: number[];
}

/** A stretch of information, and the looks that fall at its end. */
interface Step {
  sd: number;
  looks: { hypothesis: number; analysis: number; scale: number }[];
}

function stepsOf(hypotheses: readonly SimulatedHypothesis[]): Step[] {
  const times = [...new Set(hypotheses.flatMap((one) => one.times))].sort((a, b) => a - b);
  return times.map((time, s) => ({
    sd: Math.sqrt(time - (times[s - 1] ?? 0)),
    looks: hypotheses.flatMap(({ times: own, analyses }, hypothesis) =>
      own.flatMap((at, k) =>
        at === time ? [{ hypothesis, analysis: analyses[k], scale: time ** -0.5 }] : [],
      ),
    ),
  }));
}

export class GraphTrial implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly procedure: SequentialGraph;
  private readonly steps: Step[];
  private readonly loadings: number[][];
  /** The independent Brownian motions on which the scores load. */
  private readonly motions: Float64Array;
  /** By analysis, then by hypothesis. W is NaN where there is no look. */
  private readonly w: Float64Array[];
  private readonly dropped: number[][];
  private readonly lastAnalyses: number[];
  private readonly firstWeights: readonly number[];
  private weights: readonly number[];

  constructor(design: GraphPlan, hypotheses: readonly SimulatedHypothesis[], correlation: number[][]) {
    const analyses = [...Array(design.analyses).keys()];
    const graph = readGraph(design.spec);
    const tested = hypotheses.map((own, i) => ({
      lookBack: design.spec.hypotheses[i].lookBack,
      boundsAt(weight: number): number[] {
        const bounds = own.efficacy[levelIndex(design.hypotheses[i], weight)];
        return analyses.map((k) => bounds[own.analyses.indexOf(k)] ?? Infinity);
      },
    }));
    this.procedure = new SequentialGraph(graph, tested, design.analyses);
    this.steps = stepsOf(hypotheses);
    this.loadings = correlationFactor(correlation);
    this.motions = new Float64Array(this.loadings[0].length);
    this.w = analyses.map(() => new Float64Array(hypotheses.length).fill(Number.NaN));
    this.dropped = analyses.map((k) =>
      hypotheses.map((own) => own.dropped[own.analyses.indexOf(k)] ?? -Infinity),
    );
    this.lastAnalyses = hypotheses.map((own) => Math.max(...own.analyses));
    this.firstWeights = graph.weights;
    this.weights = graph.weights;
    this.cost = 0.3 + 0.04 * hypotheses.length * (this.steps.length + hypotheses.length * design.analyses);
    this.counts = new SimulationCounts({
      hypotheses: hypotheses.map(({ nullTrue }, i) => ({ name: design.hypotheses[i].name, nullTrue })),
      looks: design.analyses,
      alpha: design.alpha,
      countsAll: true,
      warnings: design.hypotheses.flatMap((one) => largeSampleWarnings(one.design.spec.endpoint)).slice(0, 1),
    });
  }

  private readonly noteRejection = ({ after }: GraphRejection): void => {
    this.weights = after.weights;
  };

  /** It ends when no hypothesis that holds α has a look to come, since no rejection can then follow. */
  runTrial(random: Random): void {
    const { procedure, counts, w, dropped, lastAnalyses } = this;
    this.draw(random);
    procedure.reset();
    this.weights = this.firstWeights;
    let stopped = 0;
    for (let k = 0; ; k++) {
      for (let i = 0; i < lastAnalyses.length; i++) if ((stopped >> i) & 1) w[k][i] = Number.NaN;
      counts.reject(k, procedure.addLook(w[k], this.noteRejection));
      let goesOn = false;
      for (let i = 0; i < lastAnalyses.length; i++) {
        if (w[k][i] <= dropped[k][i]) stopped |= 1 << i;
        goesOn ||= this.weights[i] > 0 && lastAnalyses[i] > k && ((stopped >> i) & 1) === 0;
      }
      if (goesOn) continue;
      counts.end(k);
      return;
    }
  }

  private draw(random: Random): void {
    const { motions, loadings, w } = this;
    motions.fill(0);
    for (const { sd, looks } of this.steps) {
      for (let m = 0; m < motions.length; m++) motions[m] += sd * random.normal();
      for (const { hypothesis, analysis, scale } of looks) {
        let score = 0;
        for (let m = 0; m < motions.length; m++) score += loadings[hypothesis][m] * motions[m];
        w[analysis][hypothesis] = score * scale;
      }
    }
  }
}
