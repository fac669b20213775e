// A hypothesis's own allocation and weights, and its verdict, in what is reported beside the test. All are closed forms.
import { expect, test } from 'vitest';
import { upperQuantile, upperTail } from '../../../src/numerics/normal.ts';
import { codes, expectClose } from '../../support/close.ts';
import { closedTest, expectRefusal, inverseNormal, pluck } from '../support.ts';

const trial = { combination: inverseNormal([1, 1]), endpoint: { type: 'normal', difference: 0.3, sd: 1 } };
const neededAfter = (z: number) => upperQuantile(0.025) * Math.SQRT2 - z;

test.each([0.25, [1, 0.25]].map((ratio) => [ratio]))(
  'the next stage has the allocation %j',
  (allocationRatio) => {
    const { nextStage } = closedTest({
      ...trial,
      intersection: 'dunnett',
      hypotheses: [{ name: 'a', allocationRatio, stages: [{ z: 1.2 }] }],
      nextStage: { hypotheses: ['a'], size: 500 },
    });
    expect(nextStage.rounded).toEqual({ control: 400, treatment: 100 });
    const shift = 0.3 / Math.sqrt(1 / 400 + 1 / 100);
    expectClose(nextStage.hypotheses[0].conditionalPower, upperTail(neededAfter(1.2) - shift), 1e-9);
  },
);

test('a z and a size give the effect at that stage’s allocation', () => {
  const stages = [
    { z: 1, sampleSize: 400 },
    { z: 2, sampleSize: 500 },
  ];
  const hypotheses = [{ name: 'a', allocationRatio: [1, 0.25], stages }];
  const answer = closedTest({ ...trial, intersection: 'dunnett', hypotheses });
  expectClose(answer.hypotheses[0].effect, (10 + 2 * Math.sqrt(80)) / 180, 1e-12);
});

test('the next stage has its own weights', () => {
  const weighted = (weights: number[]) =>
    closedTest({
      ...trial,
      intersection: 'weighted-bonferroni',
      hypotheses: [
        { name: 'a', weights, stages: [{ p: 0.05 }] },
        { name: 'b', stages: [{ p: 0.08 }] },
      ],
      nextStage: { hypotheses: ['a', 'b'], size: 400 },
    });
  const level = upperTail(neededAfter(upperQuantile(0.1)));
  expectClose(
    pluck(weighted([1, 9]).nextStage.hypotheses, 'conditionalPower'),
    [0.9, 0.1].map((share) => upperTail(upperQuantile(share * level) - 3)),
    1e-7,
  );
  expectRefusal(() => weighted([1, 0]), '/hypotheses/0/weights', 'no-answer');
});

test.each([
  [trial.endpoint, 1, 'lower', 0],
  [{ type: 'survival', hazardRatio: 0.7, nullEffect: 1.1 }, -1, 'upper', 1.1],
])('an interval reaches the null while its hypothesis stands: %j', (endpoint, sign, side, nullEffect) => {
  const hypotheses = [-0.1, 0.4].map((effect, i) => ({
    name: `H${i + 1}`,
    stages: Array(2).fill({ estimate: sign * effect, standardError: 0.1 }),
  }));
  const [, second] = closedTest({ ...trial, endpoint, intersection: 'hierarchical', hypotheses }).hypotheses;
  expect([second.rejected, second.simultaneousInterval[side]]).toEqual([false, nullEffect]);
});

test('an estimate after selection among populations asks for their correlation', () => {
  const stage = (n, mean) => ({ control: { n, mean: 0, sd: 1 }, treatment: { n, mean, sd: 1 } });
  const request = {
    ...trial,
    intersection: 'simes',
    selectedBy: 'largest-estimate',
    hypotheses: [
      { name: 'subgroup', stages: [stage(50, 0.4), stage(100, 0.3)] },
      { name: 'everyone', stages: [stage(100, 0.2), null] },
    ],
  };
  expect(codes(closedTest(request))).toEqual(['controls-differ']);
  const correlation = [
    [1, Math.SQRT1_2],
    [Math.SQRT1_2, 1],
  ];
  expect(codes(closedTest({ ...request, correlation }))).toEqual([]);
});
