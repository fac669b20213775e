import fc from 'fast-check';
import { expect, test } from 'vitest';
import { integrate } from '../../src/numerics/quadrature.ts';
import { findRoot } from '../../src/numerics/roots.ts';
import { Refusal } from '../../src/refusal.ts';
import { expectClose } from '../support/close.ts';
import { between } from '../support/random.ts';

test('finds the closed-form root of curved functions from any start, and ends on it', () => {
  const property = fc.property(between(-20, 20), between(-50, 50), between(0.1, 3), (root, start, rate) => {
    let latest = Number.NaN;
    const f = (x: number) => {
      latest = x;
      return Math.expm1(rate * (x - root));
    };
    const found = findRoot(f, { sought: 'x', start });
    expectClose(found, root, 1e-9);
    expect(latest).toBe(found);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  ['a jump', (x: number) => (x < 1 ? -1 : 1)],
  ['no root', (x: number) => 2 + Math.atan(x)],
  ['NaN', () => Number.NaN],
])('refuses %s, never giving its last iterate', (_, f) => {
  expect(() => findRoot(f, { sought: 'x', start: 0 })).toThrow(Refusal);
});

test('an n-point Gauss-Legendre rule integrates x^(2n − 1) exactly', () => {
  for (const order of [2, 7, 24, 64]) {
    expectClose(integrate((x) => x ** (2 * order - 1), 0, 1, order) * 2 * order, 1, 1e-12);
  }
});
