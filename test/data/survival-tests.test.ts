import { expect, test } from 'vitest';
import { scalesOf } from '../../src/design/stored.ts';
import { lowerTail } from '../../src/numerics/normal.ts';
import { analysis, refusalOf, rowAnalysis } from '../support/analysis.ts';
import { codes, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { MERCAPTOPURINE, PLACEBO } from '../support/remission.ts';
import { delayed, FOUR_WEIGHTS, TESTS } from '../support/survival.ts';

const file = [
  'subject,arm,time,event,half',
  ...[...MERCAPTOPURINE, ...PLACEBO].map(
    (time, i) => `${i},${i < 21 ? 'drug' : 'placebo'},${Math.abs(time)},${Number(time > 0)},${i % 2}`,
  ),
].join('\n');

const small = (tested: object, lookTimes = [40]) =>
  design({
    lookTimes,
    maxSampleSize: 44,
    endpoint: {
      type: 'survival',
      controlMedian: 8,
      hazardRatio: 0.4,
      accrual: [{ duration: 12, rate: 1 }],
      test: tested,
    },
  });
const lookOf = (tested: object, query = {}) =>
  rowAnalysis(small(tested), file, { control: 'placebo', ...query }).looks[0];
const late = { name: 'fleming-harrington', rho: 0, gamma: 1 };

test('rows give the statistics of lrstat 0.2.15, stratified or not', () => {
  const weighted = lookOf(late);
  expectClose([weighted.z, weighted.information], [3.61226364265, 0.87215002394], 1e-9);
  expectClose(lookOf(late, { strata: 'half' }).z, 3.49895740764, 1e-9);
  const rmst = lookOf({ name: 'rmst', time: 15 }, { strata: 'half' });
  expectClose([rmst.effect, rmst.standardError ** 2], [5.1227272727, 1.6381442524], 1e-9);
  const milestone = lookOf({ name: 'milestone', time: 12 }, { strata: 'half' });
  expectClose([milestone.effect, milestone.standardError ** 2], [0.57727272727, 0.01489012021], 1e-9);
});

test('the modestly weighted test is the sum written out in R from survfit', () => {
  expectClose(lookOf({ name: 'magirr-burman', delay: 8 }).z, 4.066309792, 1e-8);
});

test('MaxCombo takes the largest z, and the covariance of the data', () => {
  const combo = { name: 'max-combo', weights: FOUR_WEIGHTS };
  const answer = rowAnalysis(small(combo), file, { control: 'placebo', final: true });
  expectClose(answer.looks[0].components, [4.0979191048, 3.61226364265, 3.802256017, 3.56952317665], 1e-9);
  expectClose(answer.looks[0].z, 4.0979191048, 1e-9);
  expectClose(answer.stagewiseP, answer.looks[0].p, 1e-12);
  // mvtnorm gives 0.0441333 past 2, with the covariance of lrstat's scores.
  const made = design({ ...small(combo).spec, alpha: 0.044133299409 });
  expectClose(rowAnalysis(made, file, { control: 'placebo', final: true }).looks[0].efficacy.z, 2, 1e-4);
});

test('rows that cannot give the design’s test are refused', () => {
  expect(refusalOf(() => lookOf(late, { model: 'cox' })).pointer).toBe('/model');
  expect(refusalOf(() => lookOf({ name: 'rmst', time: 36 })).detail).toMatch(/followed only to 35/);
});

const twoLooks = (tested: object) =>
  design({ lookTimes: [22, 36], maxSampleSize: 480, endpoint: { ...delayed, test: tested } });

test('a weighted test has conditional power and a p-value, and says why it has no interval', () => {
  const made = twoLooks(TESTS['fleming-harrington']);
  const [{ fraction, information }, { efficacy }] = made.looks;
  const going = analysis(made, [{ z: 1.5, information }]);
  expectClose(
    going.conditionalPower.null,
    lowerTail((1.5 * Math.sqrt(fraction) - efficacy.z) / Math.sqrt(1 - fraction)),
    1e-8,
  );
  expect(going.predictivePower).toBeUndefined();
  const stopped = analysis(made, [
    { z: 1.5, information },
    { z: efficacy.z + 1e-9, fraction: 1 },
  ]);
  expectClose(stopped.stagewiseP, 0.025, 1e-8);
  expect([stopped.inference, codes(stopped)]).toEqual([undefined, ['figures-left-out']]);
  expect(refusalOf(() => analysis(made, [{ hazardRatio: 0.7, events: 250 }])).pointer).toBe(
    '/looks/0/hazardRatio',
  );
});

test('a difference in restricted means sets its own information, and has the usual inference', () => {
  const made = twoLooks(TESTS.rmst);
  const standardError = (0.8 * made.information.max) ** -0.5;
  const answer = analysis(made, [{ estimate: 4 * standardError, standardError, events: 100 }]);
  expectClose([answer.looks[0].fraction, answer.inference.medianUnbiased], [0.8, 4 * standardError], 1e-8);
});

test('MaxCombo’s conditional power is that of one test where the other is far behind', () => {
  const made = twoLooks({ name: 'max-combo', weights: FOUR_WEIGHTS.slice(0, 2) });
  const [{ fraction }, { efficacy }] = made.looks;
  const { conditionalPower } = analysis(made, [{ components: [2, -30], fraction }]);
  const { endpoint, maxSize } = scalesOf(made);
  const { mean } = endpoint.zDistribution(
    { fractions: [fraction, 1], maxSize, inflationFactor: 1, zAlpha: 0 },
    endpoint.scale.designEffect,
  );
  const from = (end: number) => lowerTail((end - efficacy.z) / Math.sqrt(1 - fraction));
  const root = Math.sqrt(fraction);
  expectClose(
    [conditionalPower.null, conditionalPower.trend, conditionalPower.design],
    [from(2 * root), from(2 / root), from(mean[1] + (2 - mean[0]) * root)],
    5e-4,
  );
  expect(analysis(made, [{ z: 2, fraction }]).conditionalPower).toBeUndefined();
});

test.each([
  { name: 'rmst', time: 15 },
  { name: 'milestone', time: 12, margin: 0.1 },
  { name: 'magirr-burman', delay: 8 },
])('$name warns of times in another unit than the design’s', (tested) => {
  const made = design({ ...small(tested).spec, maxSampleSize: 150 });
  const warnedAt = (factor: number) => {
    const scaled = file.replace(/(?<=drug,|placebo,)\d+/g, (time) => String(Number(time) * factor));
    return codes(rowAnalysis(made, scaled, { control: 'placebo' })).includes('check-time-unit');
  };
  expect([1, 1.5, 7].map(warnedAt)).toEqual([false, false, true]);
  if ('delay' in tested) expect(warnedAt(1 / 7)).toBe(true);
});
