import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conditionalPower, conditionalPowers } from '../../src/sequential/conditional.ts';
import { crossing, crossingAlong, densitiesOver } from '../../src/sequential/crossing.ts';
import { expectClose } from '../support/close.ts';
import { between, fractions } from '../support/random.ts';
import { slowCrossing, total } from '../support/slow-integrator.ts';

const look = fc.record({
  efficacy: fc.option(between(1, 5), { nil: Infinity }),
  share: fc.option(between(-1, 0.95), { nil: -Infinity }),
});

const anyBoundary = fc
  .tuple(fractions(7, 100), fc.constantFrom(1, 2), fc.array(look, { minLength: 7, maxLength: 7 }))
  .map(([information, sides, looks]) => ({
    sides,
    information,
    efficacy: information.map((_, k) => looks[k].efficacy),
    futility: information.map((_, k) => looks[k].share * Math.min(looks[k].efficacy, 3)),
  }));

function expectAgreement(got, boundary, theta: number) {
  const slow = slowCrossing(boundary, theta);
  for (const reason of ['benefit', 'harm', 'futility']) expectClose(got[reason], slow[reason], 1e-10, reason);
  expectClose(total([...got.benefit, ...got.harm, ...got.futility, got.undecided]), 1, 1e-10, 'all outcomes');
}

test('any bounds, sides, wedge and drift agree with the slow integrator', () => {
  const property = fc.property(anyBoundary, between(-6, 8), (boundary, theta) =>
    expectAgreement(crossing(boundary, theta), boundary, theta),
  );
  fc.assert(property, { seed: 2, numRuns: 80 });
});

test('paths reweighed to another drift agree with the slow integrator', () => {
  const property = fc.property(anyBoundary, between(-4, 7), (boundary, theta) =>
    expectAgreement(crossingAlong(boundary, densitiesOver(boundary, -4, 7)(theta)), boundary, theta),
  );
  fc.assert(property, { seed: 3, numRuns: 30 });
});

test.each([
  [{ sides: 1, information: [0.5, 1], efficacy: [7.65, 2], futility: [-Infinity, -Infinity] }, 1.5],
  [{ sides: 2, information: [0.44, 0.72, 1], efficacy: [1, 6.5, 0.9], futility: [0, 0, 0.3] }, 0.1],
])('paths that fan out over a wide region agree with the slow integrator', (boundary, theta) =>
  expectAgreement(crossing(boundary, theta), boundary, theta),
);

test('a random walk stays negative for n of 100 steps with chance C(2n, n)/4ⁿ (Sparre Andersen)', () => {
  const information = Array.from({ length: 100 }, (_, k) => k + 1);
  const flat = (z: number) => information.map(() => z);
  const { benefit } = crossing({ sides: 1, information, efficacy: flat(0), futility: flat(-Infinity) }, 0);
  let staying = 1;
  const wanted = information.map((n) => {
    const leaving = staying / (2 * n);
    staying -= leaving;
    return leaving;
  });
  expectClose(benefit, wanted, 1e-11);
});

test.each([0.3, 0.99, 0.9999])('two looks at %f and 1 give the orthant chance 1/4 + asin(ρ)/2π', (first) => {
  const boundary = { sides: 1, information: [first, 1], efficacy: [0, 0], futility: [-Infinity, -Infinity] };
  expectClose(crossing(boundary, 0).undecided, 0.25 + Math.asin(Math.sqrt(first)) / (2 * Math.PI), 1e-11);
});

test('chances near 1e-23 and 1e-89 keep their relative accuracy (slow integrator)', () => {
  for (const z of [10, 20]) {
    const boundary = { sides: 1, information: [1, 1.1, 1.3], efficacy: [z, z, z], futility: [0, 0, 0] };
    const slow = slowCrossing(boundary, 0, z + 5).benefit;
    const ratios = crossing(boundary, 0).benefit.map((chance, k) => chance / slow[k]);
    expect(slow[2]).toBeLessThan(1e-22);
    expectClose(ratios, [1, 1, 1], 1e-9);
  }
});

test('conditional power, forwards and backwards, is the slow integrator’s power of the shifted trial', () => {
  const property = fc.property(anyBoundary, between(-1, 4), between(-1, 3), (any, theta, z) => {
    const boundary = { ...any, sides: 1 };
    const [now, ...information] = boundary.information;
    const later = { sides: 1, information, efficacy: any.efficacy.slice(1), futility: any.futility.slice(1) };
    const shifted = (bounds: number[]) =>
      bounds.map(
        (b, k) => (b * Math.sqrt(information[k]) - z * Math.sqrt(now)) / Math.sqrt(information[k] - now),
      );
    const remaining = {
      information: information.map((at) => at - now),
      efficacy: shifted(later.efficacy),
      futility: shifted(later.futility),
    };
    const wanted = total(slowCrossing(remaining, theta).benefit);
    expectClose(conditionalPower(later, theta, now, z), wanted, 1e-10);
    const starts = boundary.information.map((_, k) => (k === 0 ? [z] : []));
    expectClose(conditionalPowers(boundary, theta, starts)[0][0], wanted, 1e-10);
  });
  fc.assert(property, { seed: 4, numRuns: 30 });
});
