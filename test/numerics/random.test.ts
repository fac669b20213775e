import betainc from '@stdlib/math-base-special-betainc';
import gammainc from '@stdlib/math-base-special-gammainc';
import { describe, expect, it } from 'vitest';
import { sum } from '../../src/numerics/arrays.ts';
import { lowerTail, upperTail } from '../../src/numerics/normal.ts';
import { Random, splitMix64 } from '../../src/numerics/random.ts';

const DRAWS = 100_000;

/** Kolmogorov's distance times √n, at the points where the sample steps. Above 1.95 once in a thousand. */
function kolmogorov(draw: () => number, cdf: (x: number) => number, draws = DRAWS) {
  const sample = new Float64Array(draws).map(draw).sort();
  let distance = 0;
  sample.forEach((x, i) => {
    if (x !== sample[i + 1]) distance = Math.max(distance, Math.abs((i + 1) / draws - cdf(x)));
  });
  return distance * Math.sqrt(draws);
}

describe('random streams', () => {
  it('seeds with SplitMix64 as Java’s SplittableRandom does', () => {
    expect([0, 1].map((position) => splitMix64(0n, position))).toEqual([
      0xe220a8397b1dcdafn,
      0x6e789e6aa1b965f4n,
    ]);
  });

  it('draws uniform, exponential and normal variates with their distributions', () => {
    const random = new Random(1, 0);
    expect(kolmogorov(() => random.uniform(), Number)).toBeLessThan(1.95);
    const exponential = (x: number) => -Math.expm1(-x);
    expect(kolmogorov(() => random.exponential(), exponential)).toBeLessThan(1.95);
    expect(kolmogorov(() => random.normal(), lowerTail)).toBeLessThan(1.95);
  });

  it('has the normal tails on which a type I error depends', () => {
    const random = new Random(2, 0);
    const sample = new Float64Array(2_000_000).map(() => random.normal());
    for (const z of [-4, -3.654, -1.96, 1.96, 3, 3.654, 4]) {
      let beyond = 0;
      for (let i = 0; i < sample.length; i++) if (sample[i] / z > 1) beyond++;
      const expected = sample.length * upperTail(Math.abs(z));
      expect(Math.abs(beyond - expected), `beyond ${z}`).toBeLessThan(4 * Math.sqrt(expected));
    }
  });

  it('has the exponential’s mean and tail', () => {
    const random = new Random(2, 1);
    const sample = new Float64Array(1_000_000).map(() => random.exponential());
    expect(Math.abs(sum(sample) / sample.length - 1)).toBeLessThan(4 / Math.sqrt(sample.length));
    for (const x of [5, 7.7, 10]) {
      const expected = sample.length * Math.exp(-x);
      const beyond = sample.filter((value) => value > x).length;
      expect(Math.abs(beyond - expected), `beyond ${x}`).toBeLessThan(4 * Math.sqrt(expected));
    }
  });

  it.each([1, 2, 7, 500])('draws χ² on %i degrees of freedom', (degrees) => {
    const random = new Random(3, degrees);
    const cdf = (x: number) => gammainc(x / 2, degrees / 2);
    expect(kolmogorov(() => random.chiSquared(degrees), cdf, 20_000)).toBeLessThan(1.95);
  });

  it.each([
    [10, 0.3],
    [90, 0.5],
    [400, 0.85],
    [100_000, 0.2],
    [1e9, 1e-8],
  ])('draws a binomial of %i at rate %f', (size, rate) => {
    const random = new Random(4, 0);
    const cdf = (count: number) => (count >= size ? 1 : betainc(rate, count + 1, size - count, true, true));
    expect(kolmogorov(() => random.binomial(size, rate), cdf)).toBeLessThan(1.95);
  });

  it('starts neighbouring seeds and streams at unrelated points', () => {
    let index = 0;
    const difference = (next: (i: number) => Random) => () =>
      (new Random(index, ++index).normal() - next(index).normal()) / Math.SQRT2;
    const nextStream = difference((i) => new Random(i - 1, i + 1));
    const nextSeed = difference((i) => new Random(i, i));
    expect(kolmogorov(nextStream, lowerTail, 5000)).toBeLessThan(1.95);
    expect(kolmogorov(nextSeed, lowerTail, 5000)).toBeLessThan(1.95);
  });
});
