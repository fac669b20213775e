import erfc from '@stdlib/math-base-special-erfc';
import { expect, test } from 'vitest';
import { lowerTail, upperQuantile, upperTail } from '../../src/numerics/normal.ts';
import { noncentralLowerTail, studentUpperTail, tFromZ, zFromT } from '../../src/numerics/student.ts';
import { expectClose } from '../support/close.ts';

test('the tabled normal tail matches the erfc of @stdlib relatively, out to z = 37', () => {
  for (let z = -9; z <= 37; z += 0.0137) {
    // Rounding z/√2 alone moves the reference by z² ulps.
    const within = 4e-16 * (4 + z * z);
    expect(Math.abs(upperTail(z) / (0.5 * erfc(z / Math.SQRT2)) - 1), `z = ${z}`).toBeLessThan(within);
  }
  expect([upperTail(Infinity), upperTail(-Infinity), lowerTail(0)]).toEqual([0, 1, 0.5]);
});

test('normal quantiles match qnorm of R 4.2', () => {
  const quantiles = [0.025, 0.9, 1e-23].map(upperQuantile);
  expectClose(quantiles, [1.959963984540054, -1.281551565544601, 9.973045619842232], 1e-13);
});

test('Student’s t matches its closed forms at 1 and 2 degrees of freedom', () => {
  for (const t of [-3, 0.4, 12]) {
    expectClose(studentUpperTail(t, 1), 0.5 - Math.atan(t) / Math.PI, 1e-14);
    expectClose(studentUpperTail(t, 2), 0.5 - t / (2 * Math.sqrt(2 + t * t)), 1e-14);
  }
});

test('t and z correspond by nominal level, in both directions', () => {
  expectClose(tFromZ(1.959963984540054, 10), 2.228138852, 1e-9, 'qt(0.975, 10) of R 4.2');
  for (const z of [-6, -0.2, 0, 3, 9]) expectClose(zFromT(tFromZ(z, 7), 7), z, 1e-9);
});

test('the noncentral t matches pt of R 4.2', () => {
  const got = [
    noncentralLowerTail(2, 5, 1.5),
    noncentralLowerTail(-1, 2.5, 0.7),
    noncentralLowerTail(30, 3, 20),
  ];
  expectClose(got, [0.6314492473, 0.0684301137, 0.7207089657], 1e-9);
});
