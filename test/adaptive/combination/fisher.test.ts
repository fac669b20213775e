import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fisherPower, fisherTerm, zOfTerm } from '../../../src/adaptive/combination/fisher-power.ts';
import { planFisher } from '../../../src/adaptive/combination/plan-fisher.ts';
import { runningSum } from '../../../src/numerics/arrays.ts';
import { density, upperQuantile, upperTail } from '../../../src/numerics/normal.ts';
import { integrate } from '../../../src/numerics/quadrature.ts';
import { Random } from '../../../src/numerics/random.ts';
import { codes, expectClose } from '../../support/close.ts';
import { expectRefusal, fisherBounds } from '../support.ts';

const linear = { family: 'kim-demets', rho: 1 } as const;

/** P(Gamma(n) > x). */
const gammaTail = (n: number, x: number) => {
  let [term, total] = [Math.exp(-x), 0];
  for (let j = 0; j < n; term *= x / ++j) total += term;
  return total;
};

test.each([
  [
    { spent: [0.005, 0.012, 0.02, 0.025], futilityP: [0.7, 0.6, 0.5] },
    [0.005, 0.00141653308786, 0.000502571821909, 0.000138399863857],
  ],
  [
    {
      spent: [0.011356372812, 0.0176036217563, 0.0214617381382, 0.0237675400343, 0.025],
      futilityP: [0.7, 0.6, 0.5, 0.4],
    },
    [0.011356372812, 1.51584379275e-3, 2.62692777025e-4, 5.16440852413e-5, 1.09788085979e-5],
  ],
  [
    {
      spent: [8.56067017569e-6, 1.08449412607e-4, 6.91216921446e-4, 2.9578585275e-3, 9.56984026857e-3, 0.025],
    },
    Array(6).fill(8.56067017569e-6),
  ],
])('critical values agree with rpact 3.3.4: %j', (request, wanted) => {
  const answer = fisherBounds(request);
  expectClose(
    answer.criticalValues.map((value, k) => value / wanted[k]),
    wanted.map(() => 1),
    1e-9,
  );
  expect(answer.warnings).toEqual([]);
});

test.each([1, 2, 7, 30, 100])(
  'with no early stop, %i stages have the chi-squared critical value',
  (looks) => {
    const { criticalValues } = fisherBounds({ looks, alpha: 0.01 });
    expect(criticalValues.slice(0, -1)).toEqual(Array(looks - 1).fill(null));
    expectClose(gammaTail(looks, -Math.log(criticalValues.at(-1))), 0.01, 1e-13);
  },
);

test('linear spending gives the bounds of Kelly and others (2005), sections 3.2 and 4', () => {
  const two = fisherBounds({ looks: 2, efficacy: linear, futility: linear });
  expectClose(
    [two.criticalValues, two.futilityP],
    [[0.0125, 0.0125 / Math.log(0.5125 / 0.0125)], [0.5125]],
    1e-14,
  );
  const five = fisherBounds({ looks: 5, efficacy: linear, futility: linear });
  const kelly = [0, 1, 2, 3].map((j) => (1 - 0.005 * j - 0.195 * (j + 1)) / (1 - 0.2 * j));
  expectClose(five.futilityP, kelly, 1e-12);
  expectClose(
    [five.spent, five.accepted],
    [0.005, 0.195].map((step) => [1, 2, 3, 4, 5].map((j) => j * step)),
    1e-12,
  );
});

test('a non-binding bound leaves the critical values alone', () => {
  const spent = [0.01, 0.02, 0.025];
  const answer = fisherBounds({ spent, futilityP: [0.5, null], binding: false });
  expectClose(answer.criticalValues, fisherBounds({ spent }).criticalValues, 0);
  expectClose([answer.spent, answer.futilityP], [spent, [0.5, null]], 1e-14);
});

test('a rising critical value spends c (1 + log(α₀/c)) − α₁, where Wassmer’s formula does not hold', () => {
  const answer = fisherBounds({ spent: [0.001, 0.025], futilityP: [0.5] });
  const c = answer.criticalValues[1];
  expectClose(c * (1 + Math.log(0.5 / c)), 0.025, 1e-14);
  expect(codes(answer)).toEqual(['critical-values-rise']);
});

test('simulated trials stop as often as is spent, with late spending of both errors', () => {
  const late = { family: 'kim-demets', rho: 3 } as const;
  const product = planFisher({ looks: 4, efficacy: late, futility: linear, binding: true }, 0.2);
  const random = new Random(1, 0);
  const trials = 200_000;
  const stops = { 'stop-efficacy': [0, 0, 0, 0], 'stop-futility': [0, 0, 0, 0], continue: [0, 0, 0, 0] };
  for (let trial = 0; trial < trials; trial++) {
    for (let k = 0, score = 0, decision = 'continue'; decision === 'continue'; k++) {
      const z = random.normal();
      score += product.term(k, z);
      decision = product.decide(k, score, z);
      stops[decision][k] += 1 / trials;
    }
  }
  expectClose(
    stops['stop-efficacy'],
    [1, 7, 19, 37].map((share) => (0.2 * share) / 64),
    0.002,
  );
  expectClose(stops['stop-futility'], [0.2, 0.2, 0.2, 0.2], 0.003);
});

test.each([-0.5, 1, 2.5])(
  'the power of two stages at a shift of %f agrees with direct integration',
  (shift) => {
    const bounds = { rejectAt: [-Math.log(0.01), -Math.log(0.003)], acceptAt: [-Math.log(0.6), 0] };
    const [lower, upper] = [upperQuantile(0.6), upperQuantile(0.01)];
    const second = (z: number) => density(z - shift) * upperTail(upperQuantile(0.003 / upperTail(z)) - shift);
    const wanted = upperTail(upper - shift) + integrate(second, lower, upper, 40);
    expectClose(fisherPower(bounds, [shift, shift]), wanted, 2e-6);
  },
);

test('the cells and the polynomials agree under the null, whatever is spent', () => {
  const stage = fc.record({ spend: fc.integer({ min: 0, max: 20 }), p: fc.constantFrom(0.4, 0.7, 0.95, 1) });
  const property = fc.property(fc.array(stage, { minLength: 1, maxLength: 4 }), (stages) => {
    const spent = runningSum([...stages.map(({ spend }) => spend), 5]).map((total) => total / 5000);
    const { bounds, alpha } = planFisher({ spent, futilityP: stages.map(({ p }) => p), binding: true });
    expectClose(
      fisherPower(
        bounds,
        spent.map(() => 0),
      ),
      alpha,
      2e-6,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

test('z and −log p are inverse, in both tails and past the smallest double', () => {
  const z = [-30, -6, -0.1, 0, 2, 30, 36, 37, 100, 1000];
  expectClose(
    z.map((value) => zOfTerm(fisherTerm(value))),
    z,
    1e-9,
  );
});

test.each([
  [{}, '/spent'],
  [{ spent: [0.02, 0.01, 0.025] }, '/spent/1'],
  [{ spent: [0.025, 0.025] }, '/spent/1'],
  [{ spent: [0] }, '/spent/0'],
  [{ spent: [0.01, 0.05], alpha: 0.025 }, '/spent/1'],
  [{ spent: [0.01, 0.025], looks: 3 }, '/spent'],
  [{ spent: [0.01, 0.025], futilityP: [0.5, 0.5] }, '/futilityP'],
  [{ spent: [0.01, 0.025], futilityP: [0.005] }, '/futilityP/0'],
  [{ spent: [0.01, 0.025], efficacy: linear }, '/efficacy'],
  [{ looks: 2, futilityP: [0.5], futility: linear }, '/futility'],
  [{ looks: 2, efficacy: { family: 'pocock' } }, '/efficacy/family'],
])('%j is refused at %s', (request, pointer) => {
  expectRefusal(() => fisherBounds(request), pointer);
});

test('futility bounds that leave too few trials to spend alpha have no answer', () => {
  expectRefusal(() => fisherBounds({ futilityP: [0.1, 0.1] }), '/futilityP', 'no-answer');
});
