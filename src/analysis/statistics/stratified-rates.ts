// Two rates over strata: Mantel and Haenszel's estimates, and a score test of any effect. With no effect
// under the null, the test is Cochran-Mantel-Haenszel's on every scale.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import { rateScales, restrictedRates } from '../../endpoints/rate-scales.ts';
import { sum } from '../../numerics/arrays.ts';

/** A stratum that holds both arms, and how many strata are just like it. */
export interface Stratum {
  sizes: Arms;
  events: Arms;
  copies: number;
}

type Scale = BinaryEndpoint['scale'];

/** A contrast that has mean 0 at the effect tested, its variance, and its slope in that effect (or its logarithm). */
type Score = [contrast: number, variance: number, slope: number];

/** Terms of a hypergeometric distribution below this share of the largest are left out. */
const NEGLIGIBLE = 1e-18;

const total = ({ control, treatment }: Arms): number => control + treatment;

const over = (strata: readonly Stratum[], term: (stratum: Stratum) => number): number =>
  sum(strata.map((stratum) => stratum.copies * term(stratum)));

/** a d / N and b c / N, where a and b are the events and the rest on treatment, and c and d on control. */
function crossProducts({ sizes }: Stratum, a: number, c: number): [number, number] {
  return [(a * (sizes.control - c)) / total(sizes), ((sizes.treatment - a) * c) / total(sizes)];
}

/** Miettinen and Nurminen (1985), with the weights n₀ n₁ / N and the factor N / (N − 1). */
function rateScore(scale: Scale, { sizes, events }: Stratum, effect: number): Score {
  const rates = { control: events.control / sizes.control, treatment: events.treatment / sizes.treatment };
  const fitted = restrictedRates(rateScales[scale], rates, sizes, effect);
  const [factor, shift] = scale === 'difference' ? [1, effect] : [effect, 0];
  const size = total(sizes);
  const weight = (sizes.control * sizes.treatment) / size;
  const spread = (arm: keyof Arms): number => Math.max(0, fitted[arm] * (1 - fitted[arm])) / sizes[arm];
  return [
    weight * (rates.treatment - factor * rates.control - shift),
    (weight ** 2 * (spread('treatment') + factor ** 2 * spread('control')) * size) / (size - 1),
    weight * (scale === 'difference' ? 1 : fitted.treatment),
  ];
}

/** (a d − ψ b c) / N, with its exact moments given the margins (Liang 1985), so that strata may be small. */
function oddsScore(stratum: Stratum, ratio: number): Score {
  const { sizes, events } = stratum;
  const margin = total(events);
  const [lowest, highest] = [Math.max(0, margin - sizes.control), Math.min(margin, sizes.treatment)];
  /** P(a + 1) / P(a). */
  const rise = (a: number): number =>
    (ratio * (sizes.treatment - a) * (margin - a)) / ((a + 1) * (sizes.control - margin + a + 1));
  let [mode, above] = [lowest, highest];
  while (mode < above) {
    const middle = (mode + above) >> 1;
    if (rise(middle) > 1) mode = middle + 1;
    else above = middle;
  }
  let [mass, squares, slope] = [0, 0, 0];
  const add = (a: number, weight: number): void => {
    const [ad, bc] = crossProducts(stratum, a, margin - a);
    mass += weight;
    squares += weight * (ad - ratio * bc) ** 2;
    slope += weight * ad;
  };
  for (let a = mode, weight = 1; a <= highest && weight > NEGLIGIBLE; weight *= rise(a++)) add(a, weight);
  for (let a = mode, weight = 1; a > lowest && weight > NEGLIGIBLE; ) {
    weight /= rise(--a);
    add(a, weight);
  }
  const [ad, bc] = crossProducts(stratum, events.treatment, events.control);
  return [ad - ratio * bc, squares / mass, slope / mass];
}

/** z is positive when the estimate is above `effect`. The standard error is that under `effect`. */
export function stratifiedScore(
  scale: Scale,
  strata: readonly Stratum[],
  effect: number,
): { z: number; standardError: number } {
  let [contrast, variance, slope] = [0, 0, 0];
  for (const stratum of strata) {
    const score = scale === 'odds-ratio' ? oddsScore(stratum, effect) : rateScore(scale, stratum, effect);
    contrast += stratum.copies * score[0];
    variance += stratum.copies * score[1];
    slope += stratum.copies * score[2];
  }
  return {
    z: contrast === 0 ? 0 : contrast / Math.sqrt(variance),
    standardError: Math.sqrt(variance) / slope,
  };
}

function productsOf(stratum: Stratum): [number, number] {
  return crossProducts(stratum, stratum.events.treatment, stratum.events.control);
}

/** The effect at which the contrasts sum to 0. */
export function mantelHaenszel(scale: Scale, strata: readonly Stratum[]): number {
  if (scale === 'odds-ratio')
    return over(strata, (s) => productsOf(s)[0]) / over(strata, (s) => productsOf(s)[1]);
  const treatment = over(strata, ({ sizes, events }) => (events.treatment * sizes.control) / total(sizes));
  const control = over(strata, ({ sizes, events }) => (events.control * sizes.treatment) / total(sizes));
  if (scale === 'risk-ratio') return treatment / control;
  return (
    (treatment - control) / over(strata, ({ sizes }) => (sizes.control * sizes.treatment) / total(sizes))
  );
}

/** Of the logarithm of the Mantel-Haenszel odds ratio (Robins, Breslow and Greenland 1986). */
export function oddsRatioError(strata: readonly Stratum[]): number {
  const [ad, bc] = [0, 1].map((side) => over(strata, (stratum) => productsOf(stratum)[side]));
  const variance = over(strata, (stratum) => {
    const { sizes, events } = stratum;
    const agreeing = (events.treatment + sizes.control - events.control) / total(sizes);
    const [r, s] = productsOf(stratum);
    return ((r / ad + s / bc) * (agreeing / ad + (1 - agreeing) / bc)) / 2;
  });
  return Math.sqrt(variance);
}

/** How far the events expected on treatment are from the fewest and the most possible (Mantel and Fleiss 1980). */
export function mantelFleiss(strata: readonly Stratum[]): number {
  const expected = over(strata, ({ sizes, events }) => (sizes.treatment * total(events)) / total(sizes));
  const fewest = over(strata, ({ sizes, events }) => Math.max(0, total(events) - sizes.control));
  const most = over(strata, ({ sizes, events }) => Math.min(sizes.treatment, total(events)));
  return Math.min(expected - fewest, most - expected);
}
