// The worked analyses of Jennison (2022), parts 4 to 6, to the digits printed.
import { expect, test } from 'vitest';
import { expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import {
  closedTest,
  combine,
  fisherBounds,
  hypothesesOf,
  inverseNormal,
  pluck,
  sampleSize,
  stagesOf,
} from './support.ts';

const fisher = { method: 'fisher' };
const row = (answer, members: string) =>
  answer.intersections.find(({ hypotheses }) => hypotheses.join('').replaceAll('H', '') === members);
const column = (answer, k: number, field: string) =>
  pluck(
    answer.intersections.map(({ stages }) => stages[k]),
    field,
  );
const heartFailure = (treatmentRate: number) => ({
  type: 'binary',
  controlRate: 0.25,
  treatmentRate,
  test: 'wald',
});

test('4.4: the heart failure trial needs 1461 an arm, and rejects at −log(p₁p₂) = 5.64 > 5.57', () => {
  expectClose(design({ looks: 1, endpoint: heartFailure(0.2) }).sampleSize.max / 2, 1461, 0.6);
  expectClose(-Math.log(fisherBounds({ looks: 2 }).criticalValues[1]), 5.57, 0.005);
  const stages = [
    { estimate: -0.034, standardError: 0.0222 },
    { estimate: -0.03, standardError: 0.019 },
  ];
  const answer = combine({ combination: fisher, stages, endpoint: heartFailure(0.2) });
  expectClose(pluck(answer.stages, 'z'), [1.53, 1.58], 0.005);
  expectClose(pluck(answer.stages, 'p'), [0.0629, 0.057], 0.0002);
  expectClose(
    answer.stages.map(({ statistic }) => -Math.log(statistic)),
    [2.77, 5.64],
    0.011,
  );
  expect(pluck(answer.stages, 'decision')).toEqual(['continue', 'stop-efficacy']);
});

test.each([
  [0.22, [0.43, 0.51, 0.59]],
  [0.21, [0.62, 0.72, 0.8]],
  [0.2, [0.78, 0.87, 0.93]],
])('4.4: conditional power at a treatment rate of %f', (rate, powers) => {
  const trial = { combination: fisher, stages: [{ p: 0.0629 }], endpoint: heartFailure(rate) };
  const got = [750, 1000, 1250].map(
    (perArm) => sampleSize({ ...trial, nextStageSize: 2 * perArm }).conditionalPower,
  );
  expectClose(got, powers, 0.006);
});

const enrichment = (table) =>
  closedTest({
    intersection: 'simes',
    combination: inverseNormal([1, 1]),
    hypotheses: hypothesesOf('p', table),
  });

test('5.1, example 1: older men and the full population', () => {
  const answer = enrichment([
    [0.02, 0.03],
    [0.2, 0.1],
  ]);
  expectClose(pluck(row(answer, '12').stages, 'p'), [0.04, 0.06], 1e-14);
  expectClose(column(answer, 1, 'statistic'), [2.78, 1.5, 2.34], 0.005);
  expectClose(pluck(answer.intersections, 'p'), [0.003, 0.067, 0.01], 0.0005);
  expectClose(pluck(answer.hypotheses, 'adjustedP'), [0.01, 0.067], 0.0005);
  expect(pluck(answer.hypotheses, 'rejected')).toEqual([true, false]);
});

test('5.1, example 1b: recruitment is restricted to older men', () => {
  const answer = enrichment([
    [0.02, 0.03],
    [0.2, null],
  ]);
  expectClose(column(answer, 1, 'statistic'), [2.78, null, 2.57], 0.005);
  expectClose(answer.hypotheses[0].adjustedP, 0.005, 0.0005);
  expect(answer.hypotheses[1]).toMatchObject({ rejected: false, open: false, adjustedP: 1 });
});

test('5.1, example 2: the whole table for four populations', () => {
  const answer = enrichment([
    [0.2, null],
    [0.1, 0.11],
    [0.03, 0.08],
    [0.03, 0.03],
  ]);
  const first = [0.2, 0.1, 0.03, 0.03, 0.2, 0.06, 0.06, 0.06, 0.06, 0.03, 0.09, 0.09, 0.045, 0.045, 0.06];
  const second = [null, 0.11, 0.08, 0.03, 0.11, 0.08, 0.03, 0.11, 0.06, 0.06, 0.11, 0.06, 0.06, 0.09, 0.09];
  const z = [null, 1.77, 2.32, 2.66, 1.46, 2.09, 2.43, 1.97, 2.2, 2.43, 1.82, 2.05, 2.3, 2.15, 2.05];
  const p = [
    1, 0.038, 0.01, 0.004, 0.072, 0.018, 0.008, 0.025, 0.014, 0.008, 0.035, 0.02, 0.011, 0.016, 0.02,
  ];
  expectClose([column(answer, 0, 'p'), column(answer, 1, 'p')], [first, second], 1e-14);
  expectClose(column(answer, 1, 'statistic'), z, 0.0051);
  expectClose(pluck(answer.intersections, 'p'), p, 0.0005);
  expectClose(pluck(answer.hypotheses, 'adjustedP'), [1, 0.072, 0.035, 0.02], 0.0005);
  expect(pluck(answer.hypotheses, 'rejected')).toEqual([false, false, false, true]);
});

test.each([
  ['continuing with the full population', 1.1, 1.1],
  ['switching to the sub-population', null, 2.3],
])('5.1: the weighted sum (Z₁ + Z₃)/√(2 + √2), %s', (_, full, second) => {
  const answer = closedTest({
    intersection: 'weighted-sum',
    combination: inverseNormal([1, 1]),
    correlation: [
      [1, Math.SQRT1_2],
      [Math.SQRT1_2, 1],
    ],
    hypotheses: [
      { name: 'H1', weights: [1, 0], stages: stagesOf('z', [1.9, 2.3]) },
      { name: 'H3', stages: stagesOf('z', [0.8, full]) },
    ],
  });
  expectClose(pluck(row(answer, '13').stages, 'z'), [2.7 / Math.sqrt(2 + Math.SQRT2), second], 1e-14);
});

const asthma = (intersection: string, combination: object) =>
  closedTest({
    intersection,
    combination,
    hypotheses: hypothesesOf('p', [
      [0.2, null],
      [0.04, null],
      [0.05, null],
      [0.03, 0.04],
    ]),
  });

test('5.2: the phase 2 p-values of the sets that hold dose 4', () => {
  const simes = asthma('simes', fisher);
  const got = ['4', '14', '134', '1234'].map((members) => row(simes, members).stages[0].p);
  expectClose(got, [0.03, 0.06, 0.075, 0.067], 0.0005);
  expectClose(row(asthma('dunnett', fisher), '1234').stages[0].p, 0.0918, 0.0001);
});

test.each([
  ['simes', 'fisher', '134', 11.62, 0.0204],
  ['dunnett', 'fisher', '1234', 11.21, 0.0243],
  ['simes', 'inverse-normal', '134', 2.186, 0.0144],
  ['dunnett', 'inverse-normal', '1234', 2.141, 0.0161],
])('5.2: the asthma trial by %s and %s', (intersection, method, worst, statistic, p) => {
  const answer = asthma(intersection, method === 'fisher' ? fisher : inverseNormal([10, Math.sqrt(500)]));
  const got = row(answer, worst).stages[1].statistic;
  expectClose(
    method === 'fisher' ? -2 * Math.log(got) : got,
    statistic,
    method === 'fisher' ? 0.006 : 0.0005,
  );
  expectClose(answer.hypotheses[3].adjustedP, p, 0.00006);
  expect(pluck(answer.hypotheses, 'rejectedAt')).toEqual([null, null, null, 2]);
});

test('5.2: the conventional protocol, on phase 3 alone, does not reject', () => {
  expect(combine({ combination: inverseNormal([1]), stages: [{ p: 0.04 }] }).decision).toBe('stop-futility');
});

const doses = (stages: number) =>
  closedTest({
    intersection: 'dunnett',
    combination: inverseNormal([1, 1, 1, 1], { efficacy: { family: 'kim-demets', rho: 2 } }),
    hypotheses: hypothesesOf(
      'z',
      [
        [1.26, -0.45, 0.9, 2.07],
        [1.84, 2.21, 1.41, null],
        [2.76, 0.71, null, null],
      ].map((z) => z.slice(0, stages)),
    ),
  });

test('6.1: the tables for three doses over four stages', () => {
  const answer = doses(4);
  expectClose(pluck(answer.bounds, 'efficacy'), [2.96, 2.56, 2.3, 2.09], 0.0051);
  const own = [
    [1.26, 1.84, 2.76, 1.56, 2.54, 2.54, 2.41],
    [-0.45, 2.21, 0.71, 1.96, 0.34, 1.96, 1.81],
    [0.9, 1.41, null, 1.1, 0.9, 1.41, 1.1],
    [2.07, null, null, 2.07, 2.07, null, 2.07],
  ];
  const cumulative = [
    own[0],
    [0.57, 2.86, 2.45, 2.49, 2.04, 3.18, 2.98],
    [0.99, 3.15, null, 2.67, 2.19, 3.41, 3.07],
    [1.89, null, null, 3.35, 2.93, null, 3.69],
  ];
  expectClose(
    own.map((_, k) => column(answer, k, 'z')),
    own,
    0.0051,
  );
  // The printed sums are of rounded terms.
  expectClose(
    own.map((_, k) => column(answer, k, 'statistic')),
    cumulative,
    0.01,
  );
  expect(pluck(answer.intersections, 'rejectedAt')).toEqual([null, 2, null, 3, 4, 2, 2]);
});

test('6.1: what the committee sees after each stage', () => {
  const seen = [1, 2, 3, 4].map((stages) =>
    doses(stages).hypotheses.map(({ rejectedAt, open }) => rejectedAt ?? open),
  );
  expect(seen).toEqual([
    [true, true, true],
    [true, true, true],
    [true, 3, false],
    [false, 3, false],
  ]);
});
