// The tests of `compareMeans`, without its checks and allocations, and Whitehead's score test.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmSimulation } from '../../../schemas/simulation/two-arm.ts';
import { capped } from '../../analysis/statistics/look-statistic.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { welchDegrees } from '../../endpoints/normal.ts';
import { zFromT } from '../../numerics/student.ts';
import type { Statistic } from './data.ts';

export class Sample {
  n = 0;
  mean = 0;
  /** About the mean. */
  squares = 0;

  clear(): void {
    this.n = 0;
    this.mean = 0;
    this.squares = 0;
  }

  absorb({ n, mean, squares }: Sample): void {
    const share = n / (this.n + n);
    const gap = mean - this.mean;
    this.squares += squares + gap * gap * this.n * share;
    this.mean += gap * share;
    this.n += n;
  }

  variance(): number {
    return this.squares / (this.n - 1);
  }
}

/** With one arm, the control is empty. */
export type Samples = Record<keyof Arms, Sample>;

function pooledDegrees({ control, treatment }: Samples): number {
  return treatment.n - 1 + Math.max(0, control.n - 1);
}

export function pooledVariance(samples: Samples): number {
  return (samples.control.squares + samples.treatment.squares) / pooledDegrees(samples);
}

/** About the mean of both arms together. */
export function lumpedSquares({ control, treatment }: Samples): number {
  const between =
    (control.n * treatment.n * (treatment.mean - control.mean) ** 2) / (control.n + treatment.n);
  return control.squares + treatment.squares + between;
}

export class MeansTest {
  readonly spec: NormalEndpoint;
  readonly scale: EffectScale;
  readonly knowsVariance: boolean;
  readonly student: boolean;
  readonly standardised: boolean;
  /** See `PaperVariant`. */
  private readonly addsSquaredMean: boolean;

  constructor(
    spec: NormalEndpoint,
    scale: EffectScale,
    statistic: TwoArmSimulation['statistic'],
    addsSquaredMean = false,
  ) {
    this.addsSquaredMean = addsSquaredMean;
    this.spec = spec;
    this.scale = scale;
    this.knowsVariance = statistic === 'design' && spec.test === 'z';
    this.student = statistic === 'design' && spec.test === 't';
    this.standardised = statistic === 'whitehead';
  }

  apply(samples: Samples, trueSds: Arms, into: Statistic): Statistic {
    if (this.standardised) return this.whitehead(samples, into);
    const { control, treatment } = samples;
    const welch = this.spec.treatmentSd !== undefined;
    let ofControl = trueSds.control * trueSds.control;
    let ofTreatment = trueSds.treatment * trueSds.treatment;
    if (!this.knowsVariance) {
      ofControl = welch ? control.variance() : pooledVariance(samples);
      ofTreatment = welch ? treatment.variance() : ofControl;
    }
    const information = 1 / (ofTreatment / treatment.n + (control.n > 0 ? ofControl / control.n : 0));
    const theta = this.scale.toTheta(treatment.mean - control.mean);
    const ratio = theta * Math.sqrt(information);
    if (!this.student) return into.set(ratio, theta, information);
    const degrees = welch
      ? welchDegrees(
          { control: control.n, treatment: treatment.n },
          { control: ofControl, treatment: ofTreatment },
        )
      : pooledDegrees(samples);
    return into.set(capped(zFromT(ratio, degrees)), theta, information);
  }

  /**
   * Kelly and others (2005), (4) and (5): S = n꜀nₜ(x̄ₜ − x̄꜀) / (nD) and V = n꜀nₜ/n − S²/2n, with D² the variance
   * of both arms together. They are for θ = difference / σ, which the design's σ puts on the design's scale.
   */
  private whitehead(samples: Samples, into: Statistic): Statistic {
    const { control, treatment } = samples;
    const { sd } = this.spec;
    const n = control.n + treatment.n;
    const harmonic = (control.n * treatment.n) / n;
    const gap = this.scale.direction * (treatment.mean - control.mean);
    const mean = this.addsSquaredMean ? (control.n * control.mean + treatment.n * treatment.mean) / n : 0;
    const score = (harmonic * gap) / Math.sqrt(lumpedSquares(samples) / n + 2 * mean * mean);
    return into.fromScore(score / sd, (harmonic - (score * score) / (2 * n)) / (sd * sd));
  }
}
