import betainc from '@stdlib/math-base-special-betainc';
import { expect, test } from 'vitest';
import { binomialChances, convolveCounts, upperTails } from '../../src/numerics/binomial.ts';
import { expectClose } from '../support/close.ts';

test.each([
  [13, 0.2, 4],
  [500, 0.01, 60],
  [3000, 0.97, 2990],
])('P(X ≥ x) of %i at %f is the incomplete beta function', (size, rate, x) => {
  expectClose(upperTails(binomialChances(size, rate))[x] / betainc(rate, x, size - x + 1), 1, 1e-11);
});

test('rates of 0 and 1 are certain, and binomials of one rate add', () => {
  expect([[...binomialChances(2, 0)], [...binomialChances(2, 1)]]).toEqual([
    [1, 0, 0],
    [0, 0, 1],
  ]);
  const added = convolveCounts(binomialChances(7, 0.3), binomialChances(5, 0.3));
  expectClose([...added], [...binomialChances(12, 0.3)], 1e-15);
});
