import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dunnettStudentTail, dunnettTail, loadingOf } from '../../src/multi-arm/dunnett.ts';
import { upperQuantile, upperTail } from '../../src/numerics/normal.ts';
import { studentUpperTail } from '../../src/numerics/student.ts';
import { expectClose } from '../support/close.ts';

const equalArms = (count: number) => Array(count).fill(loadingOf(1));

test('four equal arms: Jennison 2022, 5.2', () => {
  expectClose(dunnettTail(upperQuantile(0.03), equalArms(4)), 0.0918, 5e-5);
});

test('k equal arms all fall below the control with chance 1/(k + 1)', () => {
  for (let k = 1; k <= 12; k++) expectClose(dunnettTail(0, equalArms(k)), k / (k + 1), 1e-12);
});

test.each([
  [0, 0.7534934195321, 0.7534934195321],
  [2, 0.05766111119355, 0.09749599825521],
  [3.5, 0.0006764019989663, 0.01236089431298],
])('unequal arms at %f, normal and t on 7 degrees: mvtnorm 1.1.3, TVPACK', (z, normal, student) => {
  const loadings = [2, 0.5, 1].map(loadingOf);
  expectClose(dunnettTail(z, loadings), normal, 1e-12);
  expectClose(dunnettStudentTail(z, 7, loadings), student, 1e-12);
});

test('the far tail keeps its digits: it tends to Bonferroni’s bound', () => {
  expectClose(dunnettTail(30, [1, 0.2, 2].map(loadingOf)) / upperTail(30), 3, 1e-11);
});

test('it lies between one test and Šidák’s bound, and the t version below Bonferroni’s', () => {
  const ratios = fc.array(fc.double({ min: 0.01, max: 100, noNaN: true }), { minLength: 1, maxLength: 6 });
  const z = fc.double({ min: -6, max: 25, noNaN: true });
  fc.assert(
    fc.property(ratios, z, fc.integer({ min: 1, max: 500 }), (allocation, at, degrees) => {
      const loadings = allocation.map(loadingOf);
      const sidak = -Math.expm1(loadings.length * Math.log1p(-upperTail(at)));
      expect(dunnettTail(at, loadings)).toBeGreaterThan(upperTail(at) * (1 - 1e-11));
      expect(dunnettTail(at, loadings)).toBeLessThan(sidak * (1 + 1e-11));
      const multiple = dunnettStudentTail(at, degrees, loadings) / studentUpperTail(at, degrees);
      expect(multiple).toBeGreaterThan(1 - 1e-11);
      expect(multiple).toBeLessThan(loadings.length + 1e-10);
    }),
    { seed: 1, numRuns: 40 },
  );
});

test('an arm that dwarfs the control is refused', () => {
  expect(() => dunnettTail(2, [1e6, 1].map(loadingOf))).toThrow(/at most 10000 times the control/);
});
