// What every endpoint provides: the one mapping between its effects and sizes and the information scale.
import type { Arms } from '../../schemas/design/boundaries.ts';
import { invalid, quoted } from '../refusal.ts';

/** The only place where direction and margin are applied. θ is 0 at the null and positive for benefit. */
export interface EffectScale {
  /** For messages and axes: "hazard ratio". */
  name: string;
  /** Whether estimates and information are on the log scale. */
  ratio: boolean;
  designEffect: number;
  nullEffect: number;
  /** +1 when a higher effect is better, −1 when a lower one is. */
  direction: 1 | -1;
  toTheta(effect: number): number;
  toEffect(theta: number): number;
}

export interface AccrualPeriod {
  duration: number;
  rate: number;
}

/** A settled plan of recruitment. */
export interface Recruitment {
  accrual: AccrualPeriod[];
  subjectsAt(time: number): number;
  /** When that many events are expected under a true effect; undefined if never. */
  timeOf(events: number, effect: number): number | undefined;
  /** The same plan with every rate multiplied. */
  scaled(factor: number): Recruitment;
}

/** Subjects and dates, for an endpoint that is sized in events. */
export interface Calendar {
  /** The recruitment that gives this many events at the last look. */
  recruit(events: number): Recruitment;
  /** The events at the last look with this many subjects. */
  eventsFrom(subjects: number): number;
}

export interface Endpoint {
  scale: EffectScale;
  /** What its size is counted in. */
  unit: 'information' | 'sampleSize' | 'events';
  /** Each arm's share of the subjects; control is 0 with one arm. */
  shares: Arms;
  /** The information of the estimate, for each unit of size. */
  informationPerUnit: number;
  /** z(α) + z(power) of a one-look test of this size under a true effect: the mean of its z. */
  fixedDrift(size: number, effect: number, zAlpha: number): number;
  /** True effects lie strictly between these. */
  effectRange: { lower: number; upper: number };
  informationOfArms?(arms: Arms): number;
  /** Degrees of freedom at a size, when the statistic is t. */
  degrees?(size: number): number;
  /** The size below which the normal approximation is doubtful. */
  smallSize: number;
  /** The same under another true effect, where that matters. */
  smallSizeAt?(effect: number): number;
  calendar?: Calendar;
}

/** The smallest standardised distance between design and null effects that counts as an effect. */
const SMALLEST_EFFECT = 1e-12;

/** `field` names the design effect in the request, for the refusal when it equals the null. */
export function effectScale(
  name: string,
  ratio: boolean,
  designEffect: number,
  nullEffect: number,
  field: string,
): EffectScale {
  const distance = (effect: number): number => (ratio ? Math.log(effect / nullEffect) : effect - nullEffect);
  if (Math.abs(distance(designEffect)) < SMALLEST_EFFECT * Math.max(1, ratio ? 1 : Math.abs(nullEffect))) {
    throw invalid(
      `/endpoint/${field}`,
      `${field} gives a ${name} of ${quoted(designEffect)}, the same as under the null, so there is no effect to detect. Give the effect that you hope for, or a non-inferiority margin as nullEffect.`,
    );
  }
  const direction = distance(designEffect) > 0 ? 1 : -1;
  return {
    name,
    ratio,
    designEffect,
    nullEffect,
    direction,
    toTheta: (effect) => direction * distance(effect),
    toEffect: (theta) => (ratio ? nullEffect * Math.exp(direction * theta) : nullEffect + direction * theta),
  };
}

export function sharesOf(allocationRatio: number): Arms {
  return { control: 1 / (1 + allocationRatio), treatment: allocationRatio / (1 + allocationRatio) };
}

/**
 * `fixedDrift` for a test that is standardised by the null variance of a contrast while the contrast
 * varies with its true variance: power = Φ((contrast − z(α) √V₀) / √V₁).
 */
export function driftWithTwoVariances(
  contrast: number,
  nullVariance: number,
  trueVariance: number,
  zAlpha: number,
): number {
  return zAlpha + (contrast - zAlpha * Math.sqrt(nullVariance)) / Math.sqrt(trueVariance);
}
