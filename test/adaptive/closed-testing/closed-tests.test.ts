import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ClosedTest } from '../../../src/adaptive/closed-testing/closed-test.ts';
import { DunnettTable, dunnettZ } from '../../../src/adaptive/closed-testing/dunnett-table.ts';
import { DunnettTest } from '../../../src/adaptive/closed-testing/dunnett-test.ts';
import { planCombination } from '../../../src/adaptive/combination/plan.ts';
import { Random } from '../../../src/numerics/random.ts';
import { codes, expectClose } from '../../support/close.ts';
import { closedTest, expectRefusal, hypothesesOf, inverseNormal, pluck } from '../support.ts';

const spending = inverseNormal([1, 1], { efficacy: {} });

/** Three arms of unequal size against 40 controls a stage, with a standard deviation of 1. */
const unequalArms = (degrees?: number[]) =>
  [
    [
      [30, 0.5],
      [50, 0.55],
    ],
    [[60, 0.1], null],
    [
      [45, 0.45],
      [25, 0.3],
    ],
  ].map((stages, i) => ({
    name: `H${i + 1}`,
    allocationRatio: stages.flatMap((stage) => (stage ? stage[0] / 40 : [])),
    stages: stages.map(
      (stage, k) =>
        stage && {
          estimate: stage[1],
          standardError: Math.sqrt(1 / 40 + 1 / stage[0]),
          degrees: degrees?.[k],
        },
    ),
  }));

test.each([
  [undefined, 0.048555204308, [3.297183, null, 2.296331, 3.113139, 2.946325, 2.118318, 2.842056]],
  [[171, 112], 0.0501683467106, [3.255355, null, 2.28075, 3.071194, 2.903339, 2.102716, 2.799246]],
])(
  'Dunnett with unequal arms and degrees %j agrees with mvtnorm 1.1.3 and rpact 3.3.4',
  (degrees, global, combined) => {
    const answer = closedTest({
      intersection: 'dunnett',
      combination: spending,
      pooledVariance: degrees !== undefined,
      hypotheses: unequalArms(degrees),
    });
    expectClose(answer.intersections[6].stages[0].p, global, 1e-11);
    expectClose(
      pluck(
        answer.intersections.map(({ stages }) => stages[1]),
        'statistic',
      ),
      combined,
      1e-5,
    );
    expect(pluck(answer.hypotheses, 'rejectedAt')).toEqual([2, null, 2]);
  },
);

test('summaries give Dunnett’s test their own allocation', () => {
  const endpoint = { type: 'normal', difference: 1, sd: 1 };
  const hypotheses = [
    [30, 0.5],
    [60, 0.1],
    [45, 0.45],
  ].map(([n, mean]) => ({
    name: `${n}`,
    stages: [{ control: { n: 40, mean: 0 }, treatment: { n, mean } }],
  }));
  const answer = closedTest({ intersection: 'dunnett', combination: spending, endpoint, hypotheses });
  expectClose(answer.intersections[6].stages[0].p, 0.048555204308, 1e-11);
});

test('the table of Dunnett’s z is as good as the integral', () => {
  for (const [loading, arms] of [
    [Math.SQRT1_2, 2],
    [Math.SQRT1_2, 12],
    [0.995, 12],
  ]) {
    const table = new DunnettTable(loading, arms);
    const z = Array.from({ length: 50 }, (_, i) => -1.5 + 0.27 * i);
    expectClose(
      z.map((value) => table.zOf(value)),
      z.map((value) => dunnettZ(value, Array(arms).fill(loading))),
      1e-11,
    );
  }
});

test('one stage of Bonferroni intersections is Holm’s procedure', () => {
  const pValues = fc.array(
    fc.integer({ min: 1, max: 999 }).map((p) => p / 1000),
    { minLength: 1, maxLength: 6 },
  );
  const property = fc.property(pValues, (p) => {
    const sorted = [...p].sort((a, b) => a - b);
    const holm = p.map((own) =>
      Math.min(1, Math.max(...sorted.map((other, j) => (other <= own ? (p.length - j) * other : 0)))),
    );
    const answer = closedTest({
      intersection: 'bonferroni',
      combination: inverseNormal([1]),
      hypotheses: hypothesesOf(
        'p',
        p.map((own) => [own]),
      ),
    });
    expectClose(pluck(answer.hypotheses, 'adjustedP'), holm, 1e-12);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('adjusted p-values agree with decisions, and Bonferroni’s are the largest', () => {
  const z = fc.array(
    fc.integer({ min: -100, max: 350 }).map((value) => value / 100),
    { minLength: 1, maxLength: 3 },
  );
  const combinations = fc.constantFrom(inverseNormal([1, 1, 2], { efficacy: {} }), {
    method: 'fisher',
    spent: [0.01, 0.02, 0.025],
  });
  const property = fc.property(fc.array(z, { maxLength: 4 }), combinations, (others, combination) => {
    const hypotheses = hypothesesOf(
      'z',
      [[1.5, 2, 1], ...others].map((row) => [0, 1, 2].map((k) => row[k] ?? null)),
    );
    const [loosest, ...rest] = ['bonferroni', 'simes', 'dunnett'].map(
      (intersection) => closedTest({ intersection, combination, hypotheses }).hypotheses,
    );
    for (const [i, { adjustedP, rejected }] of rest.flatMap((verdicts) => [...verdicts.entries()])) {
      expect(adjustedP <= 0.025).toBe(rejected);
      expect(adjustedP).toBeLessThanOrEqual(loosest[i].adjustedP + 1e-12);
    }
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});

test('taking the best of three doses forward spends exactly alpha, in simulation', () => {
  const combination = planCombination({ method: 'inverse-normal', weights: [1, 2], power: 0.9 });
  const closed = new ClosedTest(combination, new DunnettTest(Array(2).fill(Array(3).fill(Math.SQRT1_2))), 3);
  const random = new Random(3, 0);
  const z = new Float64Array(3);
  let errors = 0;
  for (let trial = 0; trial < 200_000; trial++) {
    closed.reset();
    const control = random.normal();
    for (let i = 0; i < 3; i++) z[i] = (random.normal() - control) * Math.SQRT1_2;
    closed.step(0, z, 7);
    const best = z.indexOf(Math.max(z[0], z[1], z[2]));
    z[best] = random.normal();
    if (closed.step(1, z, 1 << best) !== 0) errors++;
  }
  expectClose(errors / 200_000, 0.025, 0.0011);
});

test('a hypothesis that passed its own test can be rejected after it is dropped', () => {
  const answer = closedTest({
    intersection: 'bonferroni',
    combination: spending,
    hypotheses: hypothesesOf('z', [
      [3, null],
      [1, 2],
    ]),
  });
  expect([pluck(answer.hypotheses, 'rejectedAt'), codes(answer)]).toEqual([[2, 2], ['rejected-after-drop']]);
});

test.each([
  [true, false, []],
  [false, true, ['futility-crossed']],
])('a futility bound with binding %s', (binding, rejected, warned) => {
  const combination = { method: 'fisher', futilityP: [0.5], binding };
  const answer = closedTest({
    intersection: 'simes',
    combination,
    hypotheses: hypothesesOf('p', [
      [0.6, 1e-5],
      [0.01, 0.01],
    ]),
  });
  expect([pluck(answer.hypotheses, 'rejected'), codes(answer)]).toEqual([[rejected, true], warned]);
});

test('a Bonferroni p-value of 1 gives no z, and its intersection never rejects', () => {
  const answer = closedTest({
    intersection: 'bonferroni',
    combination: spending,
    hypotheses: hypothesesOf('p', [
      [0.6, 1e-9],
      [0.7, null],
    ]),
  });
  expect(answer.intersections[2].stages[0]).toEqual({ p: 1, z: null, statistic: null });
  expectClose(pluck(answer.hypotheses, 'adjustedP'), [1, 1], 1e-11);
});

test('a p-value on its level rejects, and comes back as it was sent', () => {
  const answer = closedTest({
    intersection: 'bonferroni',
    combination: inverseNormal([1]),
    hypotheses: hypothesesOf('p', [[0.0125], [0.025]]),
  });
  expect([pluck(answer.hypotheses, 'rejected'), pluck(answer.hypotheses, 'adjustedP')]).toEqual([
    [true, true],
    [0.025, 0.025],
  ]);
});

test('twelve hypotheses give 4095 intersections', () => {
  const hypotheses = hypothesesOf(
    'z',
    Array.from({ length: 12 }, (_, i) => [i / 4, i < 10 ? null : 2.5]),
  );
  const answer = closedTest({ intersection: 'dunnett', combination: spending, hypotheses });
  expect(answer.intersections).toHaveLength(4095);
  expect(pluck(answer.hypotheses, 'rejected').slice(9)).toEqual([false, true, true]);
});

const two = hypothesesOf('p', [[0.1], [0.2]]);
const weighted = (correlation?: number[][]) => ({ intersection: 'weighted-sum', correlation });

test.each([
  ['13 hypotheses', { hypotheses: hypothesesOf('p', Array(13).fill([0.1])) }, '/hypotheses'],
  [
    'an arm that returns',
    {
      hypotheses: hypothesesOf('p', [
        [0.1, 0.1, 0.1],
        [0.2, null, 0.1],
      ]),
    },
    '/hypotheses/1/stages/2',
  ],
  [
    'a late arm',
    {
      hypotheses: hypothesesOf('p', [
        [0.1, 0.1],
        [null, 0.1],
      ]),
    },
    '/hypotheses/1/stages/0',
  ],
  ['a short list', { hypotheses: hypothesesOf('p', [[0.1, 0.1], [0.1]]) }, '/hypotheses/1/stages'],
  [
    'an empty stage',
    {
      hypotheses: hypothesesOf('p', [
        [0.1, null],
        [0.1, null],
      ]),
    },
    '/hypotheses/0/stages/1',
  ],
  ['a p-value above 1', { hypotheses: hypothesesOf('p', [[0.1], [1.5]]) }, '/hypotheses/1/stages/0/p'],
  ['a repeated name', { hypotheses: [two[0], two[0]] }, '/hypotheses/1/name'],
  ['weights for Dunnett', { hypotheses: [{ ...two[0], weights: [1] }] }, '/hypotheses/0/weights'],
  ['a pooled variance without degrees', { pooledVariance: true }, '/hypotheses/0/stages/0/degrees'],
  ['no correlation', weighted(), '/correlation'],
  [
    'a lopsided correlation',
    weighted([
      [1, 0.5],
      [0.6, 1],
    ]),
    '/correlation/1/0',
  ],
  [
    'an impossible correlation',
    {
      ...weighted([
        [1, 0.9, 0.9],
        [0.9, 1, 0],
        [0.9, 0, 1],
      ]),
      hypotheses: hypothesesOf('z', [[1], [1], [1]]),
    },
    '/correlation',
  ],
])('%s is refused', (_, change, pointer) => {
  const request = {
    intersection: 'dunnett',
    combination: inverseNormal([1, 1, 1]),
    hypotheses: two,
    ...change,
  };
  expectRefusal(() => closedTest(request), pointer);
});

test('oversize work is refused at once', () => {
  const hypotheses = Array.from({ length: 12 }, (_, i) => ({
    name: `${i}`,
    allocationRatio: 1 + i,
    stages: [{ t: 1, degrees: 50 }],
  }));
  expectRefusal(
    () => closedTest({ intersection: 'dunnett', combination: spending, pooledVariance: true, hypotheses }),
    '/hypotheses',
    'no-answer',
  );
});

/** Adjusted p-values from pmvnorm in mvtnorm 1.1.3 (Miwa), at the correlation given. */
test.each([
  [
    '0.1 for a treatment sd three times the control’s',
    { type: 'normal', difference: 1, sd: 1, treatmentSd: 3 },
    0.02720460109,
  ],
  [
    '0.0475 / 0.2075 for rates of 0.95 and 0.8 under the null',
    { type: 'binary', controlRate: 0.95, treatmentRate: 0.95, nullEffect: -0.15 },
    0.02655743974,
  ],
  [
    '0.8 / 1.8 for a null hazard ratio of 0.8',
    { type: 'survival', hazardRatio: 0.5, nullEffect: 0.8 },
    0.02457071546,
  ],
])('Dunnett’s correlation follows the endpoint: %s', (_, endpoint, p) => {
  const hypotheses = hypothesesOf('z', [[2.46], [0], [0], [0]]);
  const answer = closedTest({
    intersection: 'dunnett',
    combination: inverseNormal([1]),
    hypotheses,
    endpoint,
  });
  expectClose(answer.hypotheses[0].adjustedP, p, 1e-9);
});

test('Welch summaries give their own variances, and need one control: mvtnorm 1.1.3, loadings √(1/5) and √(1/10)', () => {
  const control = { n: 100, mean: 0, sd: 1 };
  const trial = (other: object) => ({
    intersection: 'dunnett',
    combination: inverseNormal([1]),
    endpoint: { type: 'normal', difference: 1, sd: 1, treatmentSd: 1.5 },
    hypotheses: [
      { name: 'low', stages: [{ control, treatment: { n: 100, mean: 2 * Math.sqrt(0.05), sd: 2 } }] },
      { name: 'high', stages: [{ control: other, treatment: { n: 100, mean: 0, sd: 3 } }] },
    ],
  });
  const answer = closedTest(trial(control));
  expectClose(answer.hypotheses[0].adjustedP, 0.04444124094, 1e-9);
  expect(codes(answer)).toEqual([]);
  expect(codes(closedTest(trial({ ...control, mean: 0.1 })))).toEqual(['controls-differ']);
});

test('without a control there is no Dunnett test', () => {
  const trial = {
    intersection: 'dunnett',
    combination: inverseNormal([1]),
    endpoint: { type: 'normal', difference: 1, sd: 1, arms: 1 },
    hypotheses: hypothesesOf('z', [[2], [1]]),
  };
  expectRefusal(() => closedTest(trial), '/intersection');
});
