// What one look says, whatever form it came in.
import type { AnalysedLook } from '../../../schemas/analysis/analysis.ts';
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { ObservedLook } from '../../../schemas/design/boundaries.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { tFromZ, zFromT } from '../../numerics/student.ts';

/** A test of the null, and through it of every other effect. */
export interface Statistic {
  z: number;
  standardError: number;
  /**
   * The effect against which the same test would give this z. Every estimate and limit is read through it,
   * so that intervals agree with decisions: at 0 it is the estimate, and at the observed z the null.
   */
  effectAt(z: number): number;
  t?: number;
  degreesOfFreedom?: number;
  /** The ordinary 95% interval, where the usual one is not that of `effectAt`. */
  interval?: AnalysedLook['nominalInterval'];
}

export interface LookStatistic extends Statistic {
  /** How far the trial has come, as `monitor` takes it. */
  progress: ObservedLook;
  /** One over the variance, when the data estimate it. */
  information?: number;
  /** The maximum size for each unit of the maximum information, when the data estimate it. */
  sizePerInformation?: number;
  /** Where z is the largest of several statistics: each of them. The estimate is that of the first. */
  components?: number[];
  /** Whether it was sent as z alone, with nothing to confirm its sign. */
  bareZ?: boolean;
  /** What the answer repeats of the data. */
  shown: Pick<
    AnalysedLook,
    'cutoff' | 'control' | 'treatment' | 'sampleSize' | 'events' | 'cox' | 'dispersion' | 'expectedEvents'
  >;
  /** Each message goes on from "At look 2, ". */
  warnings: Warning[];
}

/** A single arm counts as treatment. */
export interface ArmSummaries {
  control?: ArmSummary;
  treatment: ArmSummary;
}

export interface ArmComparison extends Pick<LookStatistic, 'sizePerInformation' | 'warnings'> {
  statistic: Statistic;
}

/** No trial gives a z this large: it is a mistake in the units. */
export const LARGEST_Z = 1000;

/** Beyond this a tail underflows, and the nominal level of a t statistic with it. */
const DEEPEST_Z = 37;

export function capped(z: number): number {
  return Math.max(-DEEPEST_Z, Math.min(DEEPEST_Z, z));
}

/** An estimate θ̂ over its standard error: normal, or t and converted by nominal level. */
export function waldStatistic(
  scale: EffectScale,
  theta: number,
  standardError: number,
  degreesOfFreedom?: number,
): Statistic {
  const t = theta / standardError;
  if (degreesOfFreedom === undefined) {
    return { z: t, standardError, effectAt: (z) => scale.toEffect(theta - z * standardError) };
  }
  return {
    z: capped(zFromT(t, degreesOfFreedom)),
    standardError,
    effectAt: (z) => scale.toEffect(theta - tFromZ(capped(z), degreesOfFreedom) * standardError),
    t,
    degreesOfFreedom,
  };
}

/** θ for a difference or the logarithm of a ratio, treatment against control. */
export function thetaOfEstimate({ ratio, direction, nullEffect }: EffectScale, estimate: number): number {
  return direction * (estimate - (ratio ? Math.log(nullEffect) : nullEffect));
}

/** The normal quantile of an ordinary 95% interval. */
export const NOMINAL_Z = 1.959963984540054;

/** The 95% interval that takes no account of other looks. Undefined if a limit overflows. */
export function nominalInterval({ interval, effectAt }: Statistic): AnalysedLook['nominalInterval'] {
  if (interval) return interval;
  const limits = [effectAt(NOMINAL_Z), effectAt(-NOMINAL_Z)];
  return limits.every(Number.isFinite)
    ? { lower: Math.min(...limits), upper: Math.max(...limits) }
    : undefined;
}
