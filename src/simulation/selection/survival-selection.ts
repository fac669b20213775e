// Selection on an early endpoint, with each cohort's final survival data as one stage (Jennison 2022, 6.2).
// A log-rank z on d events is N(θ √(d/4), 1), where θ = −log hazard ratio.

import type {
  SurvivalSelectionSimulation,
  SurvivalSelectionTruth,
} from '../../../schemas/simulation/selection.ts';
import type { ClosedTest } from '../../adaptive/closed-testing/closed-test.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Random } from '../../numerics/random.ts';
import { invalid, under } from '../../refusal.ts';
import { SimulationCounts } from '../counts.ts';
import type { Prepared, Simulator } from '../simulator.ts';
import { closedTestCost, closedTestOfArms, combinationFor } from './closed-tests.ts';
import { bestOf, Comparisons, checkOnePerTreatment, drawNoise, treatmentHypotheses } from './comparisons.ts';
import { type NaiveAnalysis, naiveAnalysis } from './naive-survival.ts';

type Design = SurvivalSelectionSimulation['design'];

interface Tests {
  adaptive: ClosedTest;
  /** All arms kept to the end, with the same events in all. */
  unadapted: ClosedTest;
  naive?: NaiveAnalysis;
}

/** Of one comparison, which has the events of two of the arms. */
function informationOf(events: number, treatments: number): number {
  return (2 * events) / (treatments + 1) / 4;
}

export function prepareSurvivalSelection(design: Design): Prepared<SurvivalSelectionTruth> {
  const { alpha, treatments, cohortEvents, intersection } = design;
  const sizes = [informationOf(cohortEvents[0], treatments), informationOf(cohortEvents[1], 1)];
  const combination = under('/design', () => combinationFor(design.combination, alpha, sizes));
  if (combination.criticalScore(0) < Infinity || combination.futilityBound(0) !== undefined) {
    throw invalid(
      '/design/combination',
      'combination can stop at stage 1, but the first cohort’s statistic is not known until the end. Give it no early bound.',
    );
  }
  const tests = {
    naive:
      design.interimEvents === undefined ? undefined : naiveAnalysis(design, design.interimEvents, sizes),
    adaptive: closedTestOfArms(combination, intersection, treatments),
    unadapted: closedTestOfArms(combinationFor(undefined, alpha, [1]), intersection, treatments),
  };
  return (truth) => new SurvivalSelection(design, tests, truth);
}

class SurvivalSelection implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly design: Design;
  private readonly tests: Tests;
  private readonly arms: Comparisons;
  private readonly unadapted: Comparisons;
  private readonly earlyMeans: number[];
  private readonly correlation: number;
  private readonly earlyZ: Float64Array;

  constructor(design: Design, tests: Tests, truth: SurvivalSelectionTruth) {
    const { treatments, intersection, alpha } = design;
    const { hazardRatios, earlyHazardRatios = hazardRatios } = truth;
    checkOnePerTreatment(hazardRatios, treatments, 'hazardRatios');
    checkOnePerTreatment(earlyHazardRatios, treatments, 'earlyHazardRatios');
    const thetas = hazardRatios.map((ratio) => -Math.log(ratio));
    const earlyRoot = Math.sqrt(informationOf(design.earlyEvents, treatments));
    this.design = design;
    this.tests = tests;
    this.arms = new Comparisons(thetas, Math.SQRT1_2);
    this.unadapted = new Comparisons(thetas, Math.SQRT1_2);
    this.earlyMeans = earlyHazardRatios.map((ratio) => -Math.log(ratio) * earlyRoot);
    this.correlation = truth.correlation;
    this.earlyZ = new Float64Array(treatments);
    this.cost = 0.3 + (tests.naive ? 4.5 : 2.5) * closedTestCost(intersection, treatments);
    this.counts = new SimulationCounts({
      hypotheses: treatmentHypotheses(thetas).map((hypothesis, i) => ({ ...hypothesis, gain: thetas[i] })),
      looks: 2,
      alpha,
      selects: true,
      procedures: ['adaptive', 'non-adaptive', ...(tests.naive ? ['naive'] : [])],
    });
  }

  runTrial(random: Random): void {
    const { counts, arms } = this;
    const { adaptive } = this.tests;
    const { cohortEvents, treatments } = this.design;
    arms.reset();
    arms.draw(random, arms.all, informationOf(cohortEvents[0], treatments));
    const best = this.chooseEarly(random);
    const chosen = 1 << best;
    adaptive.reset();
    adaptive.step(0, arms.z, arms.all);
    this.tests.naive?.interim(random, arms);
    arms.draw(random, chosen, informationOf(cohortEvents[1], 1));
    const rejected = adaptive.step(1, arms.z, chosen);
    counts.select(0, chosen);
    counts.reject(1, rejected);
    counts.procedures[0].count(rejected);
    counts.procedures[1].count(this.runUnadapted(random));
    if (this.tests.naive) counts.procedures[2].count(this.tests.naive.final(arms, best));
    counts.events.add(sum(cohortEvents));
    arms.recordBias(counts, best, chosen, -1);
    counts.end(1);
  }

  /** The early statistics, drawn given the first cohort's final ones. */
  private chooseEarly(random: Random): number {
    const { arms, earlyZ, earlyMeans, correlation } = this;
    const own = Math.sqrt(1 - correlation * correlation);
    drawNoise(random, Math.SQRT1_2, arms.all, earlyZ);
    for (let i = 0; i < earlyZ.length; i++) {
      const primaryNoise = arms.z[i] - arms.thetas[i] * Math.sqrt(arms.information[i]);
      earlyZ[i] = earlyMeans[i] + correlation * primaryNoise + own * earlyZ[i];
    }
    return bestOf(earlyZ, arms.all);
  }

  /** Only the arm with the best estimate counts, since only one is taken up. */
  private runUnadapted(random: Random): number {
    const { unadapted: arms, tests, design } = this;
    arms.reset();
    arms.draw(random, arms.all, informationOf(sum(design.cohortEvents), design.treatments));
    tests.unadapted.reset();
    return tests.unadapted.step(0, arms.z, arms.all) & (1 << bestOf(arms.z, arms.all));
  }
}
