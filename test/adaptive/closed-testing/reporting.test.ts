// What a closed test reports beside its verdicts. Figures marked rpact are from rpact 4's getAnalysisResults.
import { expect, test } from 'vitest';
import { ClosedTest } from '../../../src/adaptive/closed-testing/closed-test.ts';
import { DunnettTest } from '../../../src/adaptive/closed-testing/dunnett-test.ts';
import { selectedEstimates } from '../../../src/adaptive/closed-testing/selected-estimate.ts';
import { planCombination } from '../../../src/adaptive/combination/plan.ts';
import { Random } from '../../../src/numerics/random.ts';
import { Cell } from '../../../src/simulation/tally.ts';
import { expectClose } from '../../support/close.ts';
import { expectNear } from '../../support/simulation.ts';
import { closedTest, expectRefusal, hypothesesOf, inverseNormal, pluck, sampleSize } from '../support.ts';

const controls = [40, 62].map((n) => ({ n, mean: 0, sd: 1 }));
const summaries = [
  [[30, 0.2, 1.1], null],
  [
    [32, 0.55, 0.9],
    [60, 0.3, 1],
  ],
  [
    [28, 0.6, 1],
    [60, 0.5, 1.2],
  ],
].map((stages, i) => ({
  name: `dose ${i + 1}`,
  stages: stages.map(
    (arm, k) => arm && { control: controls[k], treatment: { n: arm[0], mean: arm[1], sd: arm[2] } },
  ),
}));
const trial = {
  combination: inverseNormal([1, 1], { efficacy: { family: 'lan-demets-pocock' } }),
  endpoint: { type: 'normal', difference: 0.4, sd: 1, test: 't' },
  hypotheses: summaries,
};
const limits = (answer, side: string) => pluck(pluck(answer.hypotheses, 'simultaneousInterval'), side);

test('Dunnett with a variance pooled from summaries gives rpact’s p-values and intervals', () => {
  const answer = closedTest({ ...trial, intersection: 'dunnett', pooledVariance: true });
  // These two and the limits are from mvtnorm's TVPACK. rpact's own integral is 4e-6 off, and its limits 2e-5.
  expectClose(pluck(answer.intersections.at(-1).stages, 'p'), [0.0224215404457, 0.0101307069454], 1e-9);
  expectClose(pluck(answer.hypotheses, 'repeatedP'), [0.3302310524, 0.0110159163, 0.00233559], 5e-6);
  expectClose(limits(answer, 'lower'), [-0.42248561, 0.0011268122, 0.1246731], 1e-7);
  expectClose(limits(answer, 'upper'), [0.82248561, 0.83063151, 0.9662947], 1e-7);
});

test('Šidák’s test gives rpact’s', () => {
  const answer = closedTest({ ...trial, intersection: 'sidak' });
  expectClose(pluck(answer.intersections.at(-1).stages, 'p'), [0.0261692770901, 0.0135969991322], 1e-9);
  expectClose(pluck(answer.hypotheses, 'repeatedP'), [0.3469956597, 0.0079975431, 0.0034628308], 5e-6);
  expectClose(limits(answer, 'lower'), [-0.46450136, 0.01033556, 0.10527599], 2e-5);
});

test('hierarchical and weighted Bonferroni tests follow their definitions', () => {
  const hypotheses = hypothesesOf('p', [[0.04], [0.01], [0.02]]);
  const globalP = (request) =>
    closedTest({ combination: inverseNormal([1]), hypotheses, ...request }).intersections.at(-1).p;
  expectClose(globalP({ intersection: 'hierarchical' }), 0.04, 1e-12);
  const weighted = hypotheses.map((hypothesis, i) => ({ ...hypothesis, weights: [[1, 0, 4][i]] }));
  expectClose(globalP({ intersection: 'weighted-bonferroni', hypotheses: weighted }), 0.02 / 0.8, 1e-12);
});

test('Spiessens and Debois’s test with the correlation of a shared control is Dunnett’s', () => {
  const request = {
    combination: trial.combination,
    hypotheses: hypothesesOf('z', [
      [0.3, null],
      [2.1, 1],
      [1.7, 2.2],
    ]),
  };
  const correlation = [
    [1, 0.5, 0.5],
    [0.5, 1, 0.5],
    [0.5, 0.5, 1],
  ];
  const pOf = (more: object) => closedTest({ ...request, ...more }).intersections.map(({ p }) => p);
  expectClose(pOf({ intersection: 'spiessens-debois', correlation }), pOf({ intersection: 'dunnett' }), 1e-8);
});

test('the estimate after selection is Cohen and Sackrowitz’s for independent means', () => {
  const stage = (estimate: number) => ({ estimate, standardError: 1 });
  const request = {
    intersection: 'bonferroni',
    combination: inverseNormal([1, 1]),
    correlation: [
      [1, 0],
      [0, 1],
    ],
    selectedBy: 'largest-estimate',
    hypotheses: [
      { name: 'A', stages: [stage(2), stage(1)] },
      { name: 'B', stages: [stage(1.5), null] },
    ],
  };
  // Z/2 − φ(W) / (√2 Φ(W)), with Z = 3 and W = √2 (Z/2 − 1.5) = 0.
  expectClose(closedTest(request).hypotheses[0].selectionAdjusted, 1.5 - 1 / Math.sqrt(Math.PI), 1e-12);
  request.hypotheses[1].stages[0] = stage(2.5);
  expectRefusal(() => closedTest(request), '/selectedBy', 'no-answer');
});

test('the estimate after selection is unbiased in a simulation with unequal arms and early stopping', () => {
  const [thetas, ratios, spreads] = [
    [1.2, 1.5],
    [1, 0.4],
    [1, Math.sqrt(1.75)],
  ];
  const loadings = ratios.map((ratio) => Math.sqrt(ratio / (1 + ratio)));
  const planned = planCombination(inverseNormal([1, 1], { efficacy: { family: 'pocock' } }) as never);
  const dunnett = new DunnettTest([loadings, loadings]);
  const request = {
    selectedBy: 'largest-z',
    hypotheses: ratios.map((allocationRatio) => ({ allocationRatio, stages: [{}] })),
  };
  const stage = (z: number, information: number) => ({ z, ratio: z, information, notes: [] });
  const random = new Random(5, 0);
  const error = new Cell();
  for (let run = 0; run < 3000; run++) {
    const shared = random.normal();
    const z = loadings.map(
      (loading, i) =>
        thetas[i] / spreads[i] + loading * shared + Math.sqrt(1 - loading ** 2) * random.normal(),
    );
    dunnett.load(0, z);
    if (planned.decide(0, planned.term(0, dunnett.zOf(3)), 0) !== 'continue') continue;
    const best = z[0] > z[1] ? 0 : 1;
    const results = z.map((value, i) => [
      stage(value, spreads[i] ** -2),
      ...(i === best ? [stage(thetas[i] + random.normal(), 1)] : []),
    ]);
    error.add(
      (selectedEstimates(request as never, planned, dunnett, results)[best] as number) - thetas[best],
    );
  }
  expectNear(error.mean(), 0);
});

const interim = {
  intersection: 'dunnett',
  combination: inverseNormal([1, 1]),
  endpoint: { type: 'normal', difference: 0.3, sd: 1 },
  hypotheses: hypothesesOf('z', [[0.4], [1.3], [1.6]]),
};

test('one arm that goes on is sized as the hardest of its intersections would be alone', () => {
  const answer = closedTest({ ...interim, nextStage: { hypotheses: ['H3'], targetPower: 0.9 } });
  const z = answer.intersections.at(-1).stages[0].z;
  const { combination, endpoint } = interim;
  const alone = sampleSize({ combination, endpoint, stages: [{ z }], targetPower: 0.9 });
  expectClose(answer.nextStage.size, alone.nextStageSize, 1e-6);
  expectClose(answer.nextStage.size, (4 * (1.959964 * Math.SQRT2 - z + 1.281552) ** 2) / 0.09, 1e-2);
});

test('with two arms going on, the conditional power is reached in a simulation even if the other is useless', () => {
  const { nextStage } = closedTest({ ...interim, nextStage: { hypotheses: ['H2', 'H3'], targetPower: 0.8 } });
  const equal = Array(3).fill(Math.SQRT1_2);
  const closed = new ClosedTest(
    planCombination(interim.combination as never),
    new DunnettTest([equal, equal]),
    3,
  );
  const random = new Random(2, 0);
  const rejected = new Cell();
  for (let run = 0; run < 20_000; run++) {
    closed.reset();
    closed.step(0, [0.4, 1.3, 1.6], 7);
    rejected.add(closed.step(1, [0, -5, 0.3 * Math.sqrt(nextStage.size / 4) + random.normal()], 6) >> 2);
  }
  expect(nextStage.lowerBound).toBe(true);
  expectNear(rejected.mean(), 0.8);
});
