// Repeated p-values, two sides and weighted products. Figures marked rpact are from rpact 4.
import { expect, test } from 'vitest';
import { planCombination } from '../../../src/adaptive/combination/plan.ts';
import { Random } from '../../../src/numerics/random.ts';
import { codes, expectClose } from '../../support/close.ts';
import { combine, expectRefusal, fisherBounds, inverseNormal, pluck, stagesOf } from '../support.ts';

const weights = [0.2, 0.5, 0.3].map(Math.sqrt);

test('equal local levels give the critical values of rpact’s getDesignFisher', () => {
  const equal = fisherBounds({ looks: 3, localLevels: 'equal' });
  expectClose(equal.criticalValues, [0.012308546718742, 0.001663592295512, 0.000291066872411], 1e-9);
  const weighted = fisherBounds({ weights, localLevels: 'equal', futilityP: [0.5, 0.6] });
  expectClose(weighted.criticalValues, [1.36740469585e-2, 2.43215203115e-4, 3.23920721697e-5], 1e-9);
  expectClose(weighted.spent, [0.0136740469585, 0.021687493691, 0.025], 1e-8);
});

test('a weighted product and its repeated p-values are rpact’s', () => {
  const { stages, decision } = combine({
    combination: { method: 'fisher', weights, localLevels: 'equal' },
    stages: stagesOf('p', [0.0610675787241, 0.068414612053, 0.0633875066704]),
  });
  expect(decision).toBe('stop-futility');
  expectClose(pluck(stages, 'statistic'), [6.10675787241e-2, 8.79061674185e-4, 2.99764005907e-5], 1e-12);
  expectClose(pluck(stages, 'repeatedP'), [0.122268478548, 0.0637416028042, 0.0287876016674], 2e-6);
});

test('weights that are almost equal give the exact unweighted bounds', () => {
  const spec = { spent: [0.005, 0.012, 0.02, 0.025], futilityP: [0.6, 0.5, 0.7] };
  const almost = fisherBounds({ ...spec, weights: [1, 1 + 1e-11, 1, 1 - 1e-11] });
  expectClose(almost.criticalValues, fisherBounds(spec).criticalValues, 1e-11);
  expectClose(almost.accepted, fisherBounds(spec).accepted, 1e-10);
});

test('a weighted product has the error and power of a simulation', () => {
  const spec = { method: 'fisher', weights: [1, 2, 0.7], spent: [0.01, 0.03, 0.05], futilityP: [0.6, 0.5] };
  const planned = planCombination({ ...spec, binding: true } as never);
  const random = new Random(3, 0);
  for (const shift of [0, 0.7]) {
    let rejected = 0;
    for (let trial = 0; trial < 100_000; trial++) {
      for (let k = 0, score = 0, decision = 'continue'; decision === 'continue'; k++) {
        const z = shift * spec.weights[k] + random.normal();
        score += planned.term(k, z);
        decision = planned.decide(k, score, z);
        if (decision === 'stop-efficacy') rejected++;
      }
    }
    const chance = planned.conditionalPower(0, 0, shift);
    expectClose(rejected / 1e5, chance, 4 * Math.sqrt((chance * (1 - chance)) / 1e5));
  }
});

test('unequal looks without weights draw a warning, and weights silence it', () => {
  expect(codes(fisherBounds({ looks: [0.3, 1] }))).toEqual(['fisher-unweighted']);
  expect(codes(fisherBounds({ looks: [0.3, 1], weights: [1, 1] }))).toEqual([]);
  expect(codes(fisherBounds({ looks: [0.33, 0.67, 1] }))).toEqual([]);
  expectRefusal(() => fisherBounds({ looks: 3, weights: [1, 2] }), '/weights');
  expectRefusal(() => fisherBounds({ spent: [0.01, 0.025], localLevels: 'equal' }), '/spent');
});

test.each([
  inverseNormal([1, 2], { efficacy: { family: 'pocock' } }),
  inverseNormal([1, 1], { efficacy: { family: 'lan-demets-obrien-fleming' } }),
  { method: 'fisher', weights: [1, 1.5], efficacy: { family: 'kim-demets', rho: 2 }, futilityP: [0.7] },
])('a repeated p-value is the alpha at which the test begins to reject: %j', (combination) => {
  const stages = stagesOf('z', [0.6, 1.8]);
  const { repeatedP } = combine({ combination, stages }).stages[1];
  expect(combine({ combination, stages, alpha: repeatedP * 1.0001 }).decision).toBe('stop-efficacy');
  expect(combine({ combination, stages, alpha: repeatedP * 0.9999 }).decision).toBe('stop-futility');
});

test('a two-sided test that stops for harm agrees with rpact', () => {
  const answer = combine({
    alpha: 0.05,
    sides: 2,
    combination: inverseNormal(weights, { efficacy: { family: 'lan-demets-obrien-fleming' } }),
    stages: [
      { estimate: -0.5, standardError: Math.sqrt(2 / 20) },
      { estimate: -0.55, standardError: Math.sqrt(2 / 50) },
    ],
  });
  expect(answer.decision).toBe('stop-harm');
  expectClose(answer.p, 0.0015286771133, 1e-8);
  expectClose(answer.stages[1].repeatedP, 0.00973131958961, 2e-6);
  expectClose(answer.stages[1].repeatedInterval.lower, -0.947812326653, 1e-5);
  // The first bound is so far out that the interval is all but that of a fixed trial.
  const [centre, half] = [-37.5 / 70, 1.959964 * Math.sqrt(2 / 70)];
  expectClose([answer.interval.lower, answer.interval.upper], [centre - half, centre + half], 2e-3);
  expect(codes(answer)).toEqual([]);
});
