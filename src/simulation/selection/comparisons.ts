// Normal statistics of several treatments against one control: Zᵢ = θᵢ √I + λU + √(1 − λ²) Eᵢ in each stage.
import { firstOf } from '../../adaptive/closed-testing/intersections.ts';
import type { Random } from '../../numerics/random.ts';
import { invalid } from '../../refusal.ts';
import type { Hypothesis, SimulationCounts } from '../counts.ts';

export function checkOnePerTreatment(values: readonly number[], treatments: number, field: string): void {
  if (values.length === treatments) return;
  throw invalid(
    `/${field}`,
    `${field} has ${values.length} entries, but needs ${treatments}: one for each treatment, and none for the control.`,
  );
}

export function treatmentHypotheses(thetas: readonly number[]): Hypothesis[] {
  return thetas.map((theta, i) => ({ name: `treatment ${i + 1}`, nullTrue: theta <= 0 }));
}

/** Standard normals with correlation λ², for the arms in `active`. */
export function drawNoise(random: Random, loading: number, active: number, noise: Float64Array): void {
  const shared = loading * random.normal();
  const own = Math.sqrt(1 - loading * loading);
  for (let rest = active; rest !== 0; rest &= rest - 1) noise[firstOf(rest)] = shared + own * random.normal();
}

/** The member of a set with the largest value. */
export function bestOf(values: Float64Array, members: number): number {
  let best = firstOf(members);
  for (let rest = members & (members - 1); rest !== 0; rest &= rest - 1) {
    if (values[firstOf(rest)] > values[best]) best = firstOf(rest);
  }
  return best;
}

export class Comparisons {
  /** The set of all treatments. */
  readonly all: number;
  /** From the latest stage alone. */
  readonly z: Float64Array;
  /** Of θ, from all stages that the arm has been in. */
  readonly estimates: Float64Array;
  readonly information: Float64Array;
  readonly thetas: readonly number[];
  private readonly loading: number;

  constructor(thetas: readonly number[], loading: number) {
    this.all = 2 ** thetas.length - 1;
    this.thetas = thetas;
    this.loading = loading;
    this.z = new Float64Array(thetas.length);
    this.estimates = new Float64Array(thetas.length);
    this.information = new Float64Array(thetas.length);
  }

  reset(): void {
    for (let i = 0; i < this.z.length; i++) {
      this.estimates[i] = 0;
      this.information[i] = 0;
    }
  }

  /** One more stage, which adds this information to each active comparison. */
  draw(random: Random, active: number, added: number): void {
    const { z, estimates, information, thetas } = this;
    const root = Math.sqrt(added);
    drawNoise(random, this.loading, active, z);
    for (let rest = active; rest !== 0; rest &= rest - 1) {
      const i = firstOf(rest);
      z[i] += thetas[i] * root;
      information[i] += added;
      estimates[i] += (z[i] * root - estimates[i] * added) / information[i];
    }
  }

  /** `direction` turns θ back to the endpoint's own sign. */
  recordBias(counts: SimulationCounts, best: number, selected: number, direction = 1): void {
    for (let i = 0; i < this.thetas.length; i++) {
      const error = direction * (this.estimates[i] - this.thetas[i]);
      counts.biases[i].add(error);
      if ((selected >> i) & 1) counts.biasesIfSelected[i].add(error);
      if (i === best) counts.bias.add(error);
    }
  }
}
