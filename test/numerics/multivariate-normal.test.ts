import { expect, test } from 'vitest';
import { exceedanceChance, rectangleChance } from '../../src/numerics/multivariate-normal.ts';
import { density, lowerTail, upperTail } from '../../src/numerics/normal.ts';
import { integrate } from '../../src/numerics/quadrature.ts';
import { expectClose } from '../support/close.ts';

const filled = (length, value) => Array.from({ length }, () => value);
const matrix = (size, entry) =>
  filled(size, 0).map((_, i) => filled(size, 0).map((_, j) => (i === j ? 1 : entry(i, j))));

test('orthants have Sheppard’s closed forms', () => {
  for (const r of [-0.99, -0.5, 0, 0.3, 0.999]) {
    expectClose(
      rectangleChance(
        matrix(2, () => r),
        [0, 0],
        filled(2, Infinity),
      ),
      1 / 4 + Math.asin(r) / (2 * Math.PI),
      1e-8,
    );
  }
  const r = [0.5, -0.3, 0.4];
  const wanted = 1 / 8 + r.reduce((total, value) => total + Math.asin(value), 0) / (4 * Math.PI);
  expectClose(
    rectangleChance(
      matrix(3, (i, j) => r[i + j - 1]),
      filled(3, -Infinity),
      filled(3, 0),
    ),
    wanted,
    1e-8,
  );
});

test.each([
  [3, 0.5, 2.3, 1e-7],
  [4, 0.9, 2.2, 1e-6],
  [6, 0.5, 2.5, 1e-4],
  [10, 0.7, 2.6, 2e-4],
  [5, 0.8, 7, 2e-4],
])('%i variables correlated %f past %f agree with Dunnett’s single integral', (size, r, bound, relative) => {
  const given = (x) =>
    density(x) * -Math.expm1(size * Math.log1p(-upperTail((bound - Math.sqrt(r) * x) / Math.sqrt(1 - r))));
  expectClose(
    exceedanceChance(
      matrix(size, () => r),
      filled(size, bound),
    ) / integrate(given, -10, 14, 20, 48),
    1,
    relative,
  );
});

test('singular correlations are exact or reduce to fewer variables', () => {
  expectClose(
    exceedanceChance(
      matrix(3, () => 1),
      [2.5, 2, 3],
    ),
    upperTail(2),
    1e-15,
  );
  expectClose(
    exceedanceChance(
      matrix(2, () => -1),
      [2, 1.5],
    ),
    upperTail(2) + upperTail(1.5),
    1e-15,
  );
  // Two independent subgroups and their union: Z₃ = (Z₁ + Z₂) / √2.
  const union = matrix(3, (i, j) => (i + j === 1 ? 0 : Math.SQRT1_2));
  const below = (x) => density(x) * lowerTail(Math.min(2.2, 2 * Math.SQRT2 - x));
  const kink = 2 * Math.SQRT2 - 2.2;
  const wanted = 1 - integrate(below, -10, kink, 20, 10) - integrate(below, kink, 2.4, 20, 4);
  expectClose(exceedanceChance(union, [2.4, 2.2, 2]), wanted, 1e-7);
});

test('an infinite bound leaves its variable out, or settles the answer', () => {
  expectClose(
    exceedanceChance(
      matrix(3, () => 0.4),
      [Infinity, 2, Infinity],
    ),
    upperTail(2),
    1e-15,
  );
  expect(
    exceedanceChance(
      matrix(2, () => 0.4),
      [Infinity, Infinity],
    ),
  ).toBe(0);
  expectClose(
    exceedanceChance(
      matrix(2, () => 0.4),
      [2, -Infinity],
    ),
    1,
    1e-9,
  );
});
