// What every endpoint provides: the one mapping between its effects and sizes and the information scale.

import type { Warning } from '../../schemas/common.ts';
import type { Arms } from '../../schemas/design/boundaries.ts';
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { invalid, quoted } from '../refusal.ts';
import type { ZDistribution } from '../sequential/distribution.ts';
import type { Population } from './survival/population.ts';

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
  /** The reverse of `timeOf`. Looks at calendar times need it. */
  sizeBy?(time: number, effect: number): number;
  averageHazardRatio?(time: number): number;
  /** The same plan with every rate multiplied. */
  scaled(factor: number): Recruitment;
}

export interface PooledSurvival {
  /** The share without the event at a time since entry, if nobody dropped out. */
  survival(time: number): number;
  dropoutHazard: number;
  maxFollowUp: number;
}

/** Subjects and dates, for an endpoint that is sized in events. */
export interface Calendar {
  /** Both arms together under the design effect, as a blinded forecast starts from them. */
  pooled?(): PooledSurvival;
  /** The recruitment that gives this many events at the last look. */
  recruit(events: number): Recruitment;
  /** The events at the last look with this many subjects. */
  eventsFrom(subjects: number): number;
  /** The study's end, where only the rates are to be found, so that no look's share depends on the size. */
  fixedEnd?: number;
}

/** Binomial outcomes, whose chances can be summed exactly. With one arm, the control has no subjects. */
export interface BinomialModel {
  /** The planned control rate, and the treatment rate that gives this effect. */
  ratesAt(effect: number): Arms;
  effectOf(rates: Arms): number;
  /** The z of observed rates, positive for benefit. NaN where rates of 0 or 1 leave no standard error. */
  test(rates: Arms, sizes: Arms): number;
  /** One over the variance that the test divides by. */
  information(rates: Arms, sizes: Arms): number;
  /** Whether z moves one way with the treatment's count, at any control count. */
  monotone: boolean;
  /** About how many multiplications one z costs. */
  cost: number;
}

/** The looks of a trial that is planned to end at `maxSize`. */
export interface LookPlan {
  /** Shares of the information at `maxSize`. The last may pass 1, or fall short of it. */
  fractions: readonly number[];
  maxSize: number;
  /** Where z has not unit variance, a single drift is exact only at one inflation factor and critical value. */
  inflationFactor: number;
  zAlpha: number;
  /** The looks' sizes, where they are known and the fractions may not tell them apart. */
  sizes?: readonly number[];
}

/** What sizing must know of an endpoint whose plan, and with it the effect that its test sees, depends on the size. */
export interface SizedPlan {
  /** Whether a larger trial has the same dates, so that its power is sure to be higher. */
  sameDates: boolean;
  /** How the same trial could be stated with a single drift, if it can: a sentence after a space. */
  singleDriftAdvice?: string;
  /** A size below any at which the mean of z reaches `drift`. */
  leastSize(drift: number): number;
  /** No plan has a larger size. */
  largestSize(): number;
  /** The endpoint with the design effect that its test sees in a trial of this size. */
  settled(maxSize: number): Endpoint;
  /** Refuses planned looks at which the test cannot be made, and warns of doubtful ones. */
  review(fractions: readonly number[], maxSize: number): Warning[];
}

/**
 * A size is in the endpoint's unit. `maxSize` is that of the last look, and defaults to the look's own: it
 * matters where the plan as a whole, such as its accrual, shapes an earlier look.
 */
export interface Endpoint {
  scale: EffectScale;
  /** What its size is counted in. */
  unit: 'information' | 'sampleSize' | 'events';
  arms: 1 | 2;
  /** Each arm's share of the subjects; control is 0 with one arm. */
  shares: Arms;
  /** The variance of the control's mean over that of a treatment arm's, under the null. */
  varianceRatio: number;
  /** Why the correlation of arms that share a control is only approximate, if it is. */
  correlationCaveat?: string;
  /** Whether information is in proportion to size, and one drift gives the mean of z at every look. */
  singleDrift: boolean;
  /** The information of the test under the null, which sets the bounds. */
  informationAt(size: number, maxSize?: number): number;
  sizeAt(information: number, maxSize?: number): number;
  /** The joint distribution of z at the looks, under a true effect. */
  zDistribution(looks: LookPlan, effect: number): ZDistribution;
  /** The estimate at which the endpoint's own test gives z (null if no estimate does), and the reverse. */
  effectAtZ(z: number, size: number, maxSize: number): number | null;
  zAtEffect(effect: number, size: number, maxSize: number): number;
  /** The endpoint for one stage of an adaptive trial. Refuses where a stage has no drift of its own. */
  stagewise(): EndpointSpec;
  /** z(α) + z(power) of a one-look test of this size under a true effect: the mean of its z. */
  fixedDrift(size: number, effect: number, zAlpha: number): number;
  /** True effects lie strictly between these. */
  effectRange: { lower: number; upper: number };
  informationOfArms?(arms: Arms): number;
  /** Degrees of freedom at a size, when the statistic is t. */
  degrees?(size: number): number;
  /** The size below which the normal approximation is doubtful. */
  smallSize: number;
  /** The same in subjects, where the size is information and the calendar says how many have entered. */
  fewSubjects?: number;
  /** The same under another true effect, where that matters. */
  smallSizeAt?(effect: number): number;
  /** The true chance that one look of this size passes z, where that is known and is not the normal one. */
  exactChance?(size: number, effect: number, z: number): number;
  binomial?: BinomialModel;
  calendar?: Calendar;
  /** The hazard of loss to follow-up, where there is a calendar. */
  dropoutHazard?: number;
  sizedPlan?: SizedPlan;
  /** Whether a count of events says too little of the test's information, so that the data's own is preferred. */
  informationFromData?: boolean;
  /** Whether information is the variance of a weighted score, and not the precision of the estimate. */
  weighted?: boolean;
  /** The hazards of a survival trial with dates, under the design effect. */
  population?: Population;
  /** Where z is the largest of several statistics: the indices of those that count at a final or an interim look. */
  componentsAt?(final: boolean): number[];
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

/** Refuses an allocation with one arm, whose subjects are all on treatment. */
export function sharesOfArms({ arms, allocationRatio }: { arms?: 1 | 2; allocationRatio: number }): Arms {
  if (arms !== 1) return sharesOf(allocationRatio);
  if (allocationRatio === 1) return { control: 0, treatment: 1 };
  throw invalid('/endpoint/allocationRatio', 'allocationRatio needs two arms. With arms: 1, leave it out.');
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
