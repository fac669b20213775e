// A phase 2/3 trial that carries on the best dose, put to the six procedures of Jennison (2022, 5.2).
import type { SeamlessSimulation, SeamlessTruth } from '../../../schemas/simulation/selection.ts';
import { standardError } from '../../multiplicity/select-best/plan.ts';
import { criticalPooledZ, pooledZ } from '../../multiplicity/select-best/selection.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import type { Random } from '../../numerics/random.ts';
import { noAnswer } from '../../refusal.ts';
import { SimulationCounts } from '../counts.ts';
import type { Prepared, Simulator } from '../simulator.ts';
import { closedTestCost, closedTestOfArms, combinationFor } from './closed-tests.ts';
import { bestOf, Comparisons, checkOnePerTreatment, treatmentHypotheses } from './comparisons.ts';

type Design = SeamlessSimulation['design'];

/** Whether it rejects the chosen arm, given every arm's z in each stage. */
type Procedure = (first: Float64Array, second: Float64Array, chosen: number) => boolean;

/** In the order in which they are reported. */
type Procedures = Record<Design['procedure'], Procedure>;

function proceduresOf({ alpha, treatments, perArm }: Design, futilityZ: number): Procedures {
  const ratio = perArm[1] / perArm[0];
  const pooledBound = criticalPooledZ({ treatments, futilityZ }, ratio, alpha);
  if (pooledBound === -Infinity) {
    throw noAnswer(
      '/design/futilityEstimate',
      `With this futilityEstimate no more than alpha (${alpha}) of trials reach stage 2 under the null, so no critical value exists. Lower it.`,
    );
  }
  const closed = (fisher: boolean, intersection: 'dunnett' | 'simes'): Procedure => {
    const combination = combinationFor(
      fisher ? { method: 'fisher', binding: true } : undefined,
      alpha,
      perArm,
    );
    const test = closedTestOfArms(combination, intersection, treatments);
    return (first, second, chosen) => {
      test.reset();
      test.step(0, first, test.all);
      return test.step(1, second, 1 << chosen) !== 0;
    };
  };
  const fixedBound = upperQuantile(alpha);
  return {
    'inverse-normal-dunnett': closed(false, 'dunnett'),
    'inverse-normal-simes': closed(false, 'simes'),
    'fisher-dunnett': closed(true, 'dunnett'),
    'fisher-simes': closed(true, 'simes'),
    'thall-simon-ellenberg': (first, second, chosen) =>
      pooledZ(first[chosen], second[chosen], ratio) >= pooledBound,
    conventional: (_, second, chosen) => second[chosen] >= fixedBound,
  };
}

export function prepareSeamless(design: Design): Prepared<SeamlessTruth> {
  const futilityZ = (design.futilityEstimate ?? -Infinity) / standardError(design.sd, design.perArm[0]);
  const procedures = proceduresOf(design, futilityZ);
  return (truth) => new Seamless(design, procedures, futilityZ, truth);
}

class Seamless implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly design: Design;
  private readonly procedures: readonly Procedure[];
  private readonly main: number;
  private readonly futilityZ: number;
  private readonly arms: Comparisons;
  private readonly firstZ: Float64Array;

  constructor(design: Design, procedures: Procedures, futilityZ: number, { effects }: SeamlessTruth) {
    const { treatments, alpha } = design;
    checkOnePerTreatment(effects, treatments, 'effects');
    this.design = design;
    this.procedures = Object.values(procedures);
    this.main = Object.keys(procedures).indexOf(design.procedure);
    this.futilityZ = futilityZ;
    this.arms = new Comparisons(effects, Math.SQRT1_2);
    this.firstZ = new Float64Array(treatments);
    this.cost = 0.5 + 3 * (closedTestCost('dunnett', treatments) + closedTestCost('simes', treatments));
    this.counts = new SimulationCounts({
      hypotheses: treatmentHypotheses(effects),
      looks: 2,
      alpha,
      selects: true,
      procedures: Object.keys(procedures),
    });
  }

  runTrial(random: Random): void {
    const { counts, arms, firstZ, procedures } = this;
    const { sd, perArm, treatments } = this.design;
    arms.reset();
    arms.draw(random, arms.all, perArm[0] / (2 * sd * sd));
    const best = bestOf(arms.z, arms.all);
    const chosen = arms.z[best] < this.futilityZ ? 0 : 1 << best;
    if (chosen !== 0) {
      firstZ.set(arms.z);
      arms.draw(random, chosen, perArm[1] / (2 * sd * sd));
    }
    for (let i = 0; i < procedures.length; i++) {
      const rejected = chosen !== 0 && procedures[i](firstZ, arms.z, best) ? chosen : 0;
      counts.procedures[i].count(rejected);
      if (i === this.main) counts.reject(1, rejected);
    }
    counts.select(0, chosen);
    counts.sampleSize.add((treatments + 1) * perArm[0] + (chosen !== 0 ? 2 * perArm[1] : 0));
    arms.recordBias(counts, best, chosen);
    counts.end(chosen !== 0 ? 1 : 0);
  }
}
