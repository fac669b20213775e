// The maximum likelihood fit of negative binomial counts: a rate for each arm, and one dispersion (Lawless 1987).
import { sum } from '../../numerics/arrays.ts';
import { findRoot } from '../../numerics/roots.ts';

/** The likelihood has a term for each event of the subject with most. */
export const LARGEST_COUNT = 100_000;

/** A smaller dispersion is taken for none. */
const SMALLEST_DISPERSION = 1e-10;

/** One arm's counts. Subjects who follow each other with the same exposure are kept as one group. */
export class CountSample {
  n = 0;
  events = 0;
  exposure = 0;
  readonly groups: { n: number; events: number; exposure: number }[] = [];
  /** How many subjects have each count. */
  readonly frequencies: number[] = [];

  add(events: number, exposure: number): void {
    const group = this.groups[this.groups.length - 1];
    if (group?.exposure === exposure) {
      group.n++;
      group.events += events;
    } else this.groups.push({ n: 1, events, exposure });
    while (this.frequencies.length <= events) this.frequencies.push(0);
    this.frequencies[events]++;
    this.n++;
    this.events += events;
    this.exposure += exposure;
  }
}

export interface CountFit {
  /** One for each sample, with the information on its logarithm. */
  rates: number[];
  information: number[];
  dispersion: number;
}

/** The root of Σ (y − μ) / (1 + φμ), with μ = rate × exposure. */
function rateGiven({ groups, events, exposure }: CountSample, dispersion: number, near: number): number {
  if (groups.length === 1) return events / exposure;
  const imbalance = (logRate: number): number => {
    const rate = Math.exp(logRate);
    let [expected, observed] = [0, 0];
    for (const group of groups) {
      const weight = 1 / (1 + dispersion * rate * group.exposure);
      expected += weight * group.n * rate * group.exposure;
      observed += weight * group.events;
    }
    return Math.log(expected / observed);
  };
  return Math.exp(findRoot(imbalance, { sought: 'a rate', start: Math.log(near), tolerance: 1e-11 }));
}

/** (log(1 + x) − x / (1 + x)) / x², by its series where the difference would cancel. */
function curvature(x: number): number {
  return x < 1e-3 ? 1 / 2 - x * (2 / 3 - x * (3 / 4 - x * (4 / 5))) : (Math.log1p(x) - x / (1 + x)) / (x * x);
}

/** ∂/∂φ of the log likelihood Σ [Σⱼ log(1 + φj) + y log μ − (y + 1/φ) log(1 + φμ)], with j from 0 to y − 1. */
function dispersionScore({ groups, frequencies }: CountSample, rate: number, dispersion: number): number {
  let score = 0;
  let above = 0;
  for (let j = frequencies.length - 2; j > 0; j--) {
    above += frequencies[j + 1];
    score += (above * j) / (1 + dispersion * j);
  }
  for (const { n, events, exposure } of groups) {
    const mean = rate * exposure;
    score += n * mean * mean * curvature(dispersion * mean) - (events * mean) / (1 + dispersion * mean);
  }
  return score;
}

/** Every sample needs an event. Counts that vary no more than Poisson's have a dispersion of 0. */
export function fitCounts(samples: readonly CountSample[]): CountFit {
  let rates = samples.map(({ events, exposure }) => events / exposure);
  const events = sum(samples.map((sample) => sample.events));
  const scoreAt = (dispersion: number): number => {
    rates = samples.map((sample, i) => rateGiven(sample, dispersion, rates[i]));
    return sum(samples.map((sample, i) => dispersionScore(sample, rates[i], dispersion))) / events;
  };
  const atPoisson = scoreAt(SMALLEST_DISPERSION);
  let dispersion = 0;
  if (atPoisson > 0) {
    // The moment estimate, for equal exposures.
    const start = Math.log((2 * atPoisson * sum(samples.map(({ n }) => n))) / events);
    const search = {
      sought: 'the dispersion',
      start,
      slope: atPoisson / 2,
      tolerance: 1e-9,
      residual: Infinity,
    };
    dispersion = Math.exp(findRoot((log) => -scoreAt(Math.exp(log)), search));
  }
  const information = samples.map(({ groups }, i) => {
    let total = 0;
    for (const { n, exposure } of groups) total += n / (1 / (rates[i] * exposure) + dispersion);
    return total;
  });
  return { rates, information, dispersion };
}

/** The log rate ratio of a fit to treatment and then control, or to one arm against a reference rate. */
export function logRateRatio(
  { rates, information }: CountFit,
  referenceRate: number,
): { estimate: number; variance: number } {
  return {
    estimate: Math.log(rates[0] / (rates[1] ?? referenceRate)),
    variance: sum(information.map((value) => 1 / value)),
  };
}
