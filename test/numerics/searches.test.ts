import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findMaximum } from '../../src/numerics/extrema/maximum.ts';
import { findMinimum } from '../../src/numerics/extrema/minimum.ts';
import { findRootPair } from '../../src/numerics/root-pair.ts';
import { expectClose } from '../support/close.ts';

const search = { sought: 'it', starts: [0], step: 0.5, lower: -5, upper: 5, tolerance: 1e-6 };

test('a minimum is found whether it is smooth, a kink or beyond a limit', () => {
  const shapes = fc.constantFrom(Math.cosh, Math.abs, (x: number) => Math.exp(x) - x);
  fc.assert(
    fc.property(shapes, fc.integer({ min: -700, max: 700 }), (shape, hundredths) => {
      const centre = hundredths / 100;
      expectClose(findMinimum((x) => shape(x - centre), search).x, Math.max(-5, Math.min(5, centre)), 2e-6);
    }),
    { seed: 3 },
  );
});

test('the search keeps out of where f is infinite, and takes the lowest of its starts', () => {
  expectClose(findMinimum((x) => (x > 1 ? Infinity : -x), search).x, 1, 2e-6);
  const twoDips = (x: number) => Math.min((x + 3) ** 2, (x - 3) ** 2 - 1);
  expectClose(findMinimum(twoDips, { ...search, starts: [-3, 0, 2.5] }).x, 3, 2e-6);
});

test('a function that is not a number is refused', () => {
  expect(() => findMinimum(() => Number.NaN, search)).toThrow(/did not converge/);
});

test('a maximum is the highest of several peaks, or exactly an end', () => {
  const twoPeaks = (x: number) => Math.max(-((x + 3) ** 2), 1 - (x - 3) ** 2);
  expectClose(findMaximum(twoPeaks, -5, 5), 3, 1e-6);
  expect(findMaximum((x) => x, 0.1, 0.7)).toBe(0.7);
});

test('two equations: a circle meets a line, or misses it', () => {
  const meeting = (offset: number) =>
    findRootPair(
      ([x, y]) => [x * x + y * y - 25, y - x - offset],
      { at: [2, 5] },
      { residual: 1e-12, longestStep: 2 },
    );
  expectClose(meeting(1)?.at, [3, 4], 1e-11);
  expect(meeting(10)).toBeUndefined();
});
