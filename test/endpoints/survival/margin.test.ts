import { expect, test } from 'vitest';
import { upperQuantile } from '../../../src/numerics/normal.ts';
import { analysis, refusalOf } from '../../support/analysis.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { expectNear, simulate } from '../../support/simulation.ts';

const endpoint = (tested: object, more = {}) => ({
  type: 'survival',
  controlMedian: 12,
  hazardRatio: 1,
  accrual: [{ duration: 12, rate: 40 }],
  test: tested,
  ...more,
});
const milestone = { name: 'milestone', time: 12, margin: 0.1 };
const rmst = { name: 'rmst', time: 12, margin: 1 };

test('with full follow-up, the size is that for a difference of rates or of means', () => {
  const [rate, drift] = [Math.LN2 / 12, upperQuantile(0.025) + upperQuantile(0.1)];
  // The first two moments of an exponential time that is cut off at its median.
  const [mean, square] = [0.5 / rate, (1 - Math.LN2) / rate ** 2];
  for (const [tested, variance] of [
    [milestone, 0.25],
    [rmst, square - mean ** 2],
  ] as const) {
    const made = design({ lookTimes: [30], endpoint: endpoint(tested) });
    // The formula ignores that the estimated variance moves with the estimate.
    expectClose(made.sampleSize.max / (4 * variance * (drift / tested.margin) ** 2), 1, 0.005);
    expect(codes(made)).toEqual([]);
  }
});

test('z is the distance from the margin', () => {
  const made = design({ lookTimes: [30], endpoint: endpoint(rmst) });
  const { looks, decision } = analysis(made, [{ estimate: -0.2, standardError: 0.3 }]);
  expectClose([looks[0].z, looks[0].effect], [0.8 / 0.3, -0.2], 1e-12);
  expect(decision).toBe('stop-efficacy');
});

test.each([
  { ...milestone, margin: 0.2 },
  { ...rmst, margin: 1.6 },
])('$name keeps its alpha and power in simulation, at 2:1 and a little worse than control', (tested) => {
  const more = { hazardRatio: 1.05, allocationRatio: 2, accrual: [{ duration: 20, rate: 1 }] };
  const request = { lookTimes: [20, 32], endpoint: endpoint(tested, more) };
  const { scenarios } = simulate({
    design: request,
    scenarios: [{}, { effect: -tested.margin }],
    replicates: 3000,
  });
  expectNear(scenarios[0].power, 0.9);
  expectNear(scenarios[1].familywiseError, 0.025);
});

test('margins that cannot be meant are refused', () => {
  const pointerOf = (tested: object, more = {}) =>
    refusalOf(() => design({ lookTimes: [30], endpoint: endpoint(tested, more) })).pointer;
  expect(pointerOf({ ...milestone, margin: 10 })).toBe('/endpoint/test/margin');
  expect(pointerOf(milestone, { hazardRatio: 2 })).toBe('/endpoint/hazardRatio');
  expect(pointerOf(milestone, { nullEffect: 1.3 })).toBe('/endpoint/nullEffect');
});
