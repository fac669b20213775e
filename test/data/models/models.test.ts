// Adjusted analyses of one seeded trial with unequal arms, against R 4.5 on the same rows.
import { describe, expect, test } from 'vitest';
import { asCsv } from '../../../bench/trial-rows.ts';
import { fitLogistic, standardisedEffect } from '../../../src/analysis/statistics/logistic.ts';
import { rateScales } from '../../../src/endpoints/rate-scales.ts';
import { Random } from '../../../src/numerics/random.ts';
import { refusalOf, rowAnalysis } from '../../support/analysis.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { ROWS } from '../../support/trial.ts';

const TRIAL = ROWS.filter(({ arm }, i) => arm === 'drug' || i % 3);
const RATES = { type: 'binary', controlRate: 0.4, treatmentRate: 0.55 };
const MEANS = { type: 'normal', difference: 1, sd: 4, test: 't' };
const SURVIVAL = { type: 'survival', hazardRatio: 0.7 };
const RESPONSE = { binary: 'responded', normal: 'score' };
const STRATA = { strata: 'region,grade' };
const MODEL = { strata: 'region', covariates: 'age,grade' };

const analysed = (endpoint, query, rows = TRIAL, looks = 1) =>
  rowAnalysis(design({ looks, endpoint }), asCsv(rows), {
    control: 'placebo',
    responseColumn: RESPONSE[endpoint.type],
    ...query,
  });
const withInterval = ({ looks: [{ effect, nominalInterval }] }) => [
  effect,
  nominalInterval.lower,
  nominalInterval.upper,
];
const withColumn = (more) => TRIAL.map((row, i) => ({ ...row, ...more(row, i) }));

describe('stratified rates', () => {
  test.each([
    ['difference', 'lrstat’s mnRiskDiffCI', [0.0875825125, -0.04226511, 0.2144227]],
    ['risk-ratio', 'lrstat’s mnRiskRatioCI', [1.211581082, 0.9124648, 1.6271564]],
    ['odds-ratio', 'mantelhaen.test', [1.423615238, 0.8453651962, 2.3974021584]],
  ])('the %s has the z of mantelhaen.test(correct = FALSE), and the interval of %s', (scale, _, expected) => {
    const answer = analysed({ ...RATES, scale }, STRATA);
    expectClose([answer.looks[0].z], [1.3206710869], 1e-9);
    expectClose(withInterval(answer), expected, 2e-7);
    expect(answer.data.method).toBe('cochran-mantel-haenszel');
  });

  test.each([
    ['difference', -0.1, 'lrstat’s zstatRiskDiff', 2.8440580454],
    ['risk-ratio', 0.8, 'lrstat’s zstatRiskRatio', 2.8834457921],
    ['odds-ratio', 0.7, 'sums over dhyper', 2.7054332835],
  ])('a margin on the %s of %d, as by %s', (scale, nullEffect, _, z) => {
    expectClose(
      [analysed({ ...RATES, treatmentRate: 0.4, scale, nullEffect }, STRATA).looks[0].z],
      [z],
      1e-8,
    );
  });

  test('matched pairs give McNemar’s test and the ratio of discordant pairs', () => {
    const pairs = [...Array(30).fill('10'), ...Array(12).fill('01'), ...Array(9).fill('11'), '00'];
    const rows = pairs.flatMap((outcomes, pair) =>
      ['drug', 'placebo'].map((arm, i) => ({ pair, arm, responded: outcomes[i] })),
    );
    const [{ z, effect }] = analysed({ ...RATES, scale: 'odds-ratio' }, { strata: 'pair' }, rows).looks;
    expectClose([z, effect], [18 / Math.sqrt(42), 2.5], 1e-12);
  });

  test('an arm without events has one-step limits and a warning; no events at all are refused', () => {
    const rows = withColumn(({ arm, responded }) => ({ responded: arm === 'drug' ? responded : '0' }));
    expect(codes(analysed({ ...RATES, scale: 'risk-ratio' }, STRATA, rows))).toContain('extreme-rate');
    expect(
      refusalOf(() =>
        analysed(
          RATES,
          STRATA,
          withColumn(() => ({ responded: '0' })),
        ),
      ).detail,
    ).toMatch(/no information/);
  });
});

test.each([
  ['odds-ratio', 'glm', 1.5000027522, 0.26343844],
  ['difference', 'glm’s predictions and their influence function', 0.0990197946, 0.0641400724],
  ['risk-ratio', 'the same', 1.2419798425, 0.1436682729],
])('logistic regression gives the %s of %s', (scale, _, effect, error) => {
  const [look] = analysed({ ...RATES, scale }, MODEL).looks;
  expectClose([look.effect, look.standardError], [effect, error], 1e-8);
});

test('the standardised difference covers the truth at 2:1, though the model is wrong', () => {
  const [random, trials] = [new Random(7, 0), 2000];
  const draw = (value: (i: number) => number) => Float64Array.from({ length: 240 }, (_, i) => value(i));
  let covered = 0;
  for (let trial = 0; trial < trials; trial++) {
    const [treated, x] = [draw(() => Number(random.uniform() < 2 / 3)), draw(() => random.uniform())];
    // The rates average 0.5 and 0.4.
    const response = draw((i) =>
      Number(random.uniform() < (treated[i] ? 0.1 + 0.8 * x[i] : 0.5 - 0.2 * x[i])),
    );
    const data = { response, treated, covariates: [x] };
    const { estimate, standardError } = standardisedEffect(data, fitLogistic(data), rateScales.difference);
    covered += Number(Math.abs(estimate - 0.1) < 1.96 * standardError);
  }
  expect(Math.abs(covered / trials - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / trials));
});

test('analysis of covariance gives the figures of lm and confint', () => {
  const answer = analysed(MEANS, MODEL);
  const [{ t, standardError, degreesOfFreedom }] = answer.looks;
  expectClose([t, standardError, degreesOfFreedom], [2.2660742186, 0.4587970885, 239], 1e-9);
  expectClose(withInterval(answer), [1.0396682538, 0.1358657899, 1.9434707177], 1e-8);
});

test('a category that has no subject at an early look is no fault', () => {
  const rows = withColumn(({ entry, grade }, i) => ({
    grade: entry > '2021-09-01' && i % 2 ? 'late' : grade,
  })).sort((a, b) => b.entry.localeCompare(a.entry));
  const early = rows.filter(({ entry }) => entry <= '2021-08-31');
  for (const first of [rows, [rows.find(({ grade }) => grade === 'late'), ...rows]]) {
    const query = { covariates: 'grade', repeats: 'first' };
    const [look] = analysed(
      { ...MEANS, difference: 0.5 },
      { ...query, cutoffs: '2021-08-31,2021-12-31' },
      first,
      3,
    ).looks;
    expectClose([look.t], [analysed(MEANS, query, early).looks[0].t], 1e-10);
  }
});

test.each([
  [MEANS, { covariates: 'age,months' }, ({ age }) => ({ months: 12 * age + 1 }), /singular: "months"/],
  [RATES, { covariates: 'age,months' }, ({ age }) => ({ months: 12 * age + 1 }), /singular: "months"/],
  [MEANS, { covariates: 'sex' }, () => ({ sex: 'F' }), /singular: "sex"/],
  [MEANS, { covariates: 'region', strata: 'region' }, () => ({}), /singular: "region"/],
  [
    MEANS,
    { covariates: 'dose' },
    ({ arm }) => ({ dose: arm === 'drug' ? 10 : 0 }),
    /cannot tell the treatment/,
  ],
  [
    RATES,
    { covariates: 'dose' },
    ({ arm }) => ({ dose: arm === 'drug' ? 10 : 0 }),
    /cannot tell the treatment/,
  ],
  [MEANS, { covariates: 'copy' }, ({ score }) => ({ copy: 2 * score }), /fits every response exactly/],
  [RATES, { covariates: 'score' }, () => ({}), /no finite estimate/],
  [
    RATES,
    { covariates: 'site' },
    ({ responded }, i) => ({ site: responded === '0' && i % 9 === 0 ? 'small' : 'large' }),
    /"site" separates/,
  ],
  [
    RATES,
    { model: 'logistic' },
    ({ arm, responded }) => ({ responded: arm === 'drug' ? responded : 0 }),
    /an arm has no events/,
  ],
  [{ ...MEANS, treatmentSd: 6 }, MODEL, () => ({}), /one variance/],
  [RATES, { model: 'cox' }, () => ({}), /must be logistic/],
  [RATES, { ties: 'breslow' }, () => ({}), /ties does not apply/],
])('refusal %#', (endpoint, query, more, words) => {
  expect(refusalOf(() => analysed(endpoint, query, withColumn(more))).detail).toMatch(words);
});

describe('survival', () => {
  const { looks, data } = analysed(SURVIVAL, { strata: 'region', ties: 'breslow' });

  test('Breslow’s ties, beside the log-rank test and with a covariate, as in coxph', () => {
    const { hazardRatio, lower, upper } = looks[0].cox;
    expectClose([hazardRatio, lower, upper], [0.6568616227, 0.4907726542, 0.8791589909], 1e-9);
    const [look] = analysed(SURVIVAL, { strata: 'region', covariates: 'age', ties: 'breslow' }).looks;
    expectClose([look.effect, look.standardError], [0.6332932015, 0.1497449879], 1e-9);
  });

  test('medians, their intervals and the numbers at risk, as in survfit(conf.type = "log-log")', () => {
    expect(data.survival).toMatchObject({
      times: [0, 200, 400, 600, 800, 1000],
      control: {
        events: 92,
        median: { estimate: 313, lower: 242, upper: 396 },
        atRisk: [111, 68, 41, 26, 15, 0],
      },
      treatment: {
        events: 92,
        median: { estimate: 438, lower: 368, upper: 549 },
        atRisk: [135, 97, 68, 46, 27, 3],
      },
      pooled: { n: 246, median: { estimate: 382, lower: 310, upper: 438 } },
      medianFollowUp: 863,
    });
  });
});
