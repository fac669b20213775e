// Adaptive enrichment (Jennison 2022, 5.1). Hypothesis 0 is the subgroup's and 1 the full population's.

import type { EnrichmentSimulation, EnrichmentTruth } from '../../../schemas/simulation/selection.ts';
import { ClosedTest } from '../../adaptive/closed-testing/closed-test.ts';
import { DunnettTest } from '../../adaptive/closed-testing/dunnett-test.ts';
import {
  type IntersectionTest,
  OrderedPTest,
  WeightedSumTest,
} from '../../adaptive/closed-testing/intersections.ts';
import type { Random } from '../../numerics/random.ts';
import { under } from '../../refusal.ts';
import { SimulationCounts } from '../counts.ts';
import { type Prepared, type Simulator, snapToNull } from '../simulator.ts';
import { combinationFor, stillOpen } from './closed-tests.ts';

type Design = EnrichmentSimulation['design'];

const SUBGROUP = 1;
const FULL = 2;
const BOTH = SUBGROUP | FULL;

export function prepareEnrichment(design: Design): Prepared<EnrichmentTruth> {
  const { alpha, perArm, intersection, prevalence } = design;
  const combination = under('/design', () => combinationFor(design.combination, alpha, perArm));
  const overlap = Math.sqrt(prevalence);
  const correlation = [
    [1, overlap],
    [overlap, 1],
  ];
  const weights = [
    [1, 1],
    [0, 1],
  ];
  // Any two z values are correlated as two arms with a shared control are, whose test is tabulated.
  const loadings = [0, 1].map(() => [0, 1].map(() => Math.sqrt(overlap)));
  const tests = {
    'weighted-sum': (): IntersectionTest => new WeightedSumTest(weights, [correlation, correlation]),
    'spiessens-debois': (): IntersectionTest => new DunnettTest(loadings),
    simes: (): IntersectionTest => new OrderedPTest('simes', 2),
    bonferroni: (): IntersectionTest => new OrderedPTest('bonferroni', 2),
  };
  const both = tests[intersection]();
  const test = new ClosedTest(combination, both, 2);
  return (truth) => new Enrichment(design, test, truth);
}

class Enrichment implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost = 0.6;
  private readonly design: Design;
  private readonly test: ClosedTest;
  private readonly thetas: number[];
  /** Of each stage's comparison in all its subjects. */
  private readonly information: number[];
  private readonly z = new Float64Array(2);
  /** By hypothesis, over the stages that tested it: Σ I (θ̂ − θ), and Σ I. */
  private readonly errors = new Float64Array(2);
  private readonly gathered = new Float64Array(2);
  /** The full population's z in the latest stage, had it not been enriched. */
  private fullZ = 0;

  constructor(design: Design, test: ClosedTest, { subgroup, complement }: EnrichmentTruth) {
    const { prevalence, perArm, sd, alpha } = design;
    this.design = design;
    this.test = test;
    this.thetas = [subgroup, snapToNull(prevalence * subgroup + (1 - prevalence) * complement, complement)];
    this.information = perArm.map((size) => size / (2 * sd * sd));
    this.counts = new SimulationCounts({
      hypotheses: ['subgroup', 'full population'].map((name, h) => ({ name, nullTrue: this.thetas[h] <= 0 })),
      looks: 2,
      alpha,
      selects: true,
      procedures: ['adaptive', 'non-adaptive'],
    });
  }

  runTrial(random: Random): void {
    const { counts, test, z, errors, gathered } = this;
    const { perArm, futilityEstimate = -Infinity } = this.design;
    test.reset();
    errors.fill(0);
    gathered.fill(0);
    this.drawStage(random, 0, BOTH);
    const firstZ = this.fullZ;
    const futile = firstZ / Math.sqrt(this.information[0]) < futilityEstimate;
    let rejected = test.step(0, z, BOTH);
    counts.reject(0, rejected);
    const active = futile || rejected !== 0 ? 0 : stillOpen(test, 0, z, BOTH) & this.recruited();
    counts.select(0, active);
    this.drawStage(random, 1, active);
    if (active !== 0) rejected = test.step(1, z, active);
    counts.reject(1, rejected);
    counts.procedures[0].count(rejected);
    counts.procedures[1].count(this.rejectsUnadapted(firstZ, futile) ? FULL : 0);
    counts.sampleSize.add(2 * (perArm[0] + (active !== 0 ? perArm[1] : 0)));
    for (let h = 0; h < 2; h++) {
      counts.biases[h].add(errors[h] / gathered[h]);
      if ((active >> h) & 1) counts.biasesIfSelected[h].add(errors[h] / gathered[h]);
    }
    const claimed = active === SUBGROUP ? 0 : 1;
    counts.bias.add(errors[claimed] / gathered[claimed]);
    counts.end(active !== 0 ? 1 : 0);
  }

  /** The enrichment rule, on the estimates of stage 1. */
  private recruited(): number {
    const { prevalence, complementBelow, advantage } = this.design;
    const subgroup = this.z[0] / Math.sqrt(prevalence * this.information[0]);
    const complement =
      (this.z[1] / Math.sqrt(this.information[0]) - prevalence * subgroup) / (1 - prevalence);
    return complement < complementBelow && subgroup > complement + advantage ? SUBGROUP : BOTH;
  }

  /** An enriched stage is as large as planned, and all from the subgroup. */
  private drawStage(random: Random, k: number, active: number): void {
    const { prevalence } = this.design;
    const total = this.information[k];
    const inside = random.normal();
    const overall = Math.sqrt(prevalence) * inside + Math.sqrt(1 - prevalence) * random.normal();
    this.fullZ = this.thetas[1] * Math.sqrt(total) + overall;
    if (active & SUBGROUP) this.observe(0, active & FULL ? prevalence * total : total, inside);
    if (active & FULL) this.observe(1, total, overall);
  }

  private observe(h: number, information: number, noise: number): void {
    this.z[h] = this.thetas[h] * Math.sqrt(information) + noise;
    this.errors[h] += noise * Math.sqrt(information);
    this.gathered[h] += information;
  }

  /** The same trial kept to the full population, which is all that it tests. */
  private rejectsUnadapted(firstZ: number, futile: boolean): boolean {
    const { combination } = this.test;
    const score = combination.term(0, firstZ);
    const decision = combination.decide(0, score, firstZ);
    if (decision !== 'continue' || futile) return decision === 'stop-efficacy';
    return combination.decide(1, score + combination.term(1, this.fullZ), this.fullZ) === 'stop-efficacy';
  }
}
