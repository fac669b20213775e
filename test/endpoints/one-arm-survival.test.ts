import { expect, test } from 'vitest';
import { analysis, refusalOf, rowAnalysis } from '../support/analysis.ts';
import { codes, column, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const inEvents = { type: 'survival', arms: 1, hazardRatio: 0.7 };
const endpoint = { ...inEvents, controlMedian: 8, accrual: [{ duration: 18, rate: 1 }], followUp: 12 };
const times = [3, 14, 8, 22, 5, 17, 30, 11, 26, 9];
const events = [1, 0, 1, 1, 1, 0, 0, 1, 0, 1];

test('one look needs ((z(α) + z(β)) / log HR)² events, from the subjects of the exponential formula', () => {
  const made = design({ looks: 1, endpoint });
  const hazard = (0.7 * Math.LN2) / 8;
  const share = 1 - (Math.exp(-12 * hazard) - Math.exp(-30 * hazard)) / (18 * hazard);
  expectClose([made.events?.max, made.sampleSize?.max], [82.59447849, 82.59447849 / share], 1e-6);
  const subjects = Math.ceil(82.59447849 / share);
  expect(made.rounded?.looks[0]).toMatchObject({ events: 83, treatment: subjects, sampleSize: subjects });
  expect(codes(made)).toEqual([]);
});

test('rows, cut or whole, and their totals give the one-sample test of survdiff in R’s survival', () => {
  const made = design({ looks: 3, endpoint });
  const file = (entry = '') =>
    `time,event${entry && ',entry'}\n${times.map((time, i) => `${time},${events[i]}${entry}\n`).join('')}`;
  const answers = [
    rowAnalysis(made, file(), {}),
    rowAnalysis(made, file(',2020-01-01'), { cutoffs: '2024-01-01', timeUnit: 'months' }),
    analysis(made, [{ events: 6, expectedEvents: 12.563292648 }]),
  ];
  for (const [i, { looks }] of answers.entries()) {
    // Cutting takes months to whole days.
    const within = i === 1 ? 5e-4 : 1e-8;
    expectClose([looks[0].z, looks[0].effect], [Math.sqrt(3.428783487), 6 / 12.563292648], within);
  }
});

test('an estimate at a bound gives that bound’s z, and the interval ends at the null', () => {
  const made = design({ looks: 1, maxEvents: 60, endpoint: { ...inEvents, nullEffect: 1.1 } });
  const [effect] = column(made, 'efficacy', 'effect');
  const { looks } = analysis(made, [{ events: 60, expectedEvents: 60 / effect }]);
  expectClose([looks[0].z, looks[0].repeatedInterval.upper], [made.looks[0].efficacy?.z, 1.1], 1e-9);
});

test('simulated subjects have the power within the formula’s error, and a wrong reference raises α', () => {
  const request = {
    looks: 2,
    endpoint: { ...endpoint, controlMedian: undefined, controlWeibull: { shape: 1.4, median: 8 } },
  };
  const drifted = { hazardRatio: 1, controlWeibull: { shape: 1.4, median: 9 } };
  const { scenarios } = simulate({
    design: request,
    scenarios: [{}, { hazardRatio: 1 }, drifted],
    replicates: 3000,
  });
  expectNear(scenarios[0].reject, 0.9, 0.01);
  expect(scenarios[1].reject?.estimate).toBeLessThan(0.025);
  expect(scenarios[2].reject?.estimate).toBeGreaterThan(0.2);
});

test('where a higher hazard is better the test is too bold, and the warning has the α of R’s pgamma', () => {
  const [warning] = design({ looks: 1, endpoint: { ...inEvents, hazardRatio: 1.6 } }).warnings;
  expect(warning.message).toMatch(/0\.0347 under the null and 0\.916 under/);
});

test.each([
  [{ method: 'freedman' }, '/endpoint/method'],
  [{ test: { name: 'rmst', time: 12 } }, '/endpoint/test'],
  [{ allocationRatio: 2 }, '/endpoint/allocationRatio'],
])('%j is refused', (fields, pointer) => {
  expect(refusalOf(() => design({ looks: 2, endpoint: { ...endpoint, ...fields } })).pointer).toBe(pointer);
});
