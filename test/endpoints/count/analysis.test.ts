import { expect, test } from 'vitest';
import { CountSample, fitCounts } from '../../../src/analysis/statistics/negative-binomial.ts';
import { Random } from '../../../src/numerics/random.ts';
import { sampleSize } from '../../adaptive/support.ts';
import { analysis, refusalOf, rowAnalysis } from '../../support/analysis.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { expectNear, simulate } from '../../support/simulation.ts';

const response = [0, 3, 1, 7, 2, 0, 12, 4, 1, 5, 1, 0, 2, 0, 6, 1, 0, 3];
const exposure = [1, 2, 0.5, 2, 1.5, 0.25, 2, 2, 1, 1.75, 2, 0.5, 2, 1, 2, 1.5, 2, 1.25];
const rows = (counts = response) =>
  [
    'id,arm,response,exposure',
    ...counts.map((y, i) => `${i},${i < 10 ? 'placebo' : 'drug'},${y},${exposure[i]}`),
  ].join('\n');
const endpoint = { type: 'count', controlRate: 2, rateRatio: 0.5, dispersion: 0.3, exposure: 1.5 };
const dated = { ...endpoint, exposure: undefined, accrual: [{ duration: 2, rate: 1 }], followUp: 0.5 };

test('rows give the fit of glm.nb in R’s MASS 7.3, with two arms and with one', () => {
  const [look] = rowAnalysis(design({ looks: 2, endpoint }), rows(), { control: 'placebo' }).looks;
  expectClose(
    [Math.log(look.effect), look.standardError, look.dispersion],
    [-0.8037419663, 0.4282964094, 0.2965599665],
    1e-7,
  );
  expect(look.control).toMatchObject({ n: 10, events: 35, exposure: 14 });

  const alone = rows().replace(/,(arm|placebo|drug)/g, '');
  const [one] = rowAnalysis(
    design({ looks: 2, endpoint: { ...endpoint, rateRatio: 0.7, arms: 1 } }),
    alone,
    {},
  ).looks;
  expectClose(
    [2 * one.effect, one.standardError, one.dispersion],
    [1.7135460524, 0.2290968806, 0.4932329321],
    1e-7,
  );
});

test('with a calendar, rows and an estimate go by their information', () => {
  const made = design({ looks: 2, endpoint: dated });
  const byRows = rowAnalysis(made, rows(), { control: 'placebo' });
  const byEstimate = analysis(made, [
    { estimate: -0.8037419663, standardError: 0.4282964094, sampleSize: 18 },
  ]);
  for (const answer of [byRows, byEstimate]) {
    expectClose(answer.looks[0].fraction * made.information.max, 0.4282964094 ** -2, 1e-5);
    expect(answer.targetSampleSize).toBeUndefined();
  }
});

test('counts that vary less than Poisson’s have its fit', () => {
  const sample = new CountSample();
  for (const events of [2, 3, 2, 3]) sample.add(events, 2);
  expect(fitCounts([sample])).toEqual({ rates: [1.25], information: [10], dispersion: 0 });
});

test('rows that give no test are refused, and a short exposure is remarked on', () => {
  const fault = (counts: number[]) =>
    refusalOf(() => rowAnalysis(design({ looks: 2, endpoint }), rows(counts), { control: 'placebo' })).detail;
  expect(fault(response.with(3, 1.5))).toMatch(/Row 5.*whole number/);
  expect(fault(response.map((y, i) => (i < 10 ? y : 0)))).toMatch(/no events/);
  const longer = design({ looks: 2, endpoint: { ...endpoint, exposure: 3 } });
  expect(codes(rowAnalysis(longer, rows(), { control: 'placebo' }))).toContain('exposure-differs');
});

test('blinded re-estimation fits all subjects as one sample (glm.nb), and follows the formula for the size', () => {
  const request = {
    rule: 'nuisance',
    plannedSize: 100,
    usedSize: 18,
    nuisance: { blindedCounts: { response, exposure } },
  };
  const answer = sampleSize({ ...request, endpoint });
  const [rate, dispersion] = [1.7135460524 / 0.75, 0.4932329321];
  expectClose([answer.assumed.controlRate, answer.assumed.dispersion], [rate, dispersion], 1e-7);
  const variance = (control: number, phi: number) => 3 / (1.5 * control) + 2 * phi;
  expectClose(answer.totalSize, (100 * variance(rate, dispersion)) / variance(2, 0.3), 1e-5);

  const subjects = (fields: object) => design({ looks: 1, endpoint: { ...dated, ...fields } }).sampleSize.max;
  const withDates = sampleSize({ ...request, endpoint: dated });
  expectClose(withDates.totalSize, (100 * subjects({ controlRate: rate, dispersion })) / subjects({}), 1e-5);
});

test('in simulation it restores the power that a larger dispersion takes', () => {
  const request = {
    design: { looks: 2, endpoint: { ...endpoint, rateRatio: 0.65 } },
    truth: { dispersion: 0.9 },
    replicates: 1500,
  };
  const reestimation = { rule: 'nuisance', blinded: true, maxTotalSize: 700 };
  expect(simulate(request).reject?.estimate).toBeLessThan(0.78);
  expectNear(simulate({ ...request, reestimation }).reject, 0.9, 0.02);
});

test.each([0.3, 25, 400])('Poisson variates with a mean of %f have that mean and variance', (mean) => {
  const random = new Random(1, 0);
  const draws = Array.from({ length: 40_000 }, () => (random.poisson(mean) - mean) / Math.sqrt(mean));
  const moment = (power: number) => draws.reduce((total, x) => total + x ** power, 0) / draws.length;
  expectClose(moment(1), 0, 0.02);
  expectClose(moment(2), 1, 0.045);
});
