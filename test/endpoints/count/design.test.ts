import fc from 'fast-check';
import { expect, test } from 'vitest';
import { operatingCharacteristics } from '../../../src/design/planning/characteristics.ts';
import { field, refusalOf } from '../../support/analysis.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { between, logBetween } from '../../support/random.ts';
import { expectNear, refusal, simulate } from '../../support/simulation.ts';

const looks = [0.4, 0.7, 1];
const rare = { type: 'count', controlRate: 0.125, rateRatio: 0.7, dispersion: 2 };
const common = { type: 'count', controlRate: 1.4, rateRatio: 0.75, dispersion: 0.5, exposure: 1 };
const toTheEnd = { ...rare, accrual: [{ duration: 15, rate: 1 }], followUp: 9 };
const ramp = [
  { duration: 6, rate: 30 },
  { duration: 12, rate: 80 },
];

test('a fixed exposure with a margin, at 2:1, has the size of rpact 4.4', () => {
  const made = design({ looks, endpoint: { ...rare, exposure: 2, allocationRatio: 2, nullEffect: 1.1 } });
  expectClose(made.information.max, 52.1640915, 1e-4);
  expect(made.rounded?.looks[2]).toEqual({ control: 515, treatment: 1029, sampleSize: 1544 });
});

test('subjects who are followed to the end have the size and dates of rpact 4.4, which rounds up', () => {
  const made = design({ looks, endpoint: { ...toTheEnd, allocationRatio: 2 } });
  expectClose(made.rounded?.looks[2].sampleSize, 977, 1);
  expectClose(field(made, 'time'), [9.88857427, 14.6705452, 24], 0.03);
  expect(made.rounded?.power).toBeGreaterThan(0.9);
  expect(codes(made)).toEqual([]);
});

test.each([
  [
    'the accrual time',
    { accrual: [{ rate: 60 }], followUp: 9, dropoutHazard: 0.02, allocationRatio: 2 },
    [647.431152, 974.115798, 1048.72041],
    [10.7905192, 16.2352633, 26.4786734],
  ],
  [
    'the rates, with a fixed exposure',
    { accrual: ramp, exposure: 12, dropoutHazard: 0.02 },
    [630.787494, 950.543267, 1010.19525],
    [12.6480044, 17.1585382, 30],
  ],
  [
    'the end',
    { accrual: [{ duration: 15, rate: 60 }] },
    [590.67215, 872.337289, 900],
    [9.84453584, 14.5389548, 22.6309787],
  ],
  ['one arm', { ...toTheEnd, arms: 1 }, [156.680712, 228.790189, 228.790189], [10.2723403, 15.0666829, 24]],
])('solving for %s agrees with lrstat 0.2.15', (_, fields, subjects, times) => {
  const made = design({ looks, endpoint: { ...rare, ...fields } });
  expectClose(field(made, 'sampleSize'), subjects, 0.01);
  expectClose(field(made, 'time'), times, 2e-4);
});

test.each([
  [{ ...toTheEnd, allocationRatio: 2 }, 900, [0.9932650697, 0.2969052404], 2e-4],
  [common, 600, [0.9993215105, 0.4148676226], 1e-6],
])(
  'power at other ratios counts their own information, as rpact 4.4 does',
  (endpoint, maxSampleSize, powers, within) => {
    const { scenarios } = operatingCharacteristics(design({ looks, endpoint, maxSampleSize }), {
      effects: [0.6, 0.85],
    });
    expectClose(
      scenarios.map(({ power }) => power),
      powers,
      within,
    );
  },
);

test('swapping the arms or the unit of time changes no size, and a calendar does not change a full exposure', () => {
  const endpoints = fc.record({
    controlRate: logBetween(0.05, 20),
    rateRatio: between(0.5, 0.85),
    nullEffect: between(1, 1.3),
    dispersion: logBetween(0.01, 5),
    allocationRatio: logBetween(0.3, 3),
    dropoutHazard: logBetween(0.001, 1),
    exposure: between(0.5, 10),
  });
  const size = (e: object) => design({ looks: 2, endpoint: { type: 'count', ...e } }).sampleSize.max;
  const holds = (e) => {
    const swapped = {
      ...e,
      controlRate: e.controlRate * e.rateRatio,
      rateRatio: 1 / e.rateRatio,
      nullEffect: 1 / e.nullEffect,
      allocationRatio: 1 / e.allocationRatio,
    };
    const inDays = {
      ...e,
      controlRate: e.controlRate / 365,
      dropoutHazard: e.dropoutHazard / 365,
      exposure: 365 * e.exposure,
    };
    const others = [swapped, inDays, { ...e, accrual: ramp }];
    expectClose(
      others.map((other) => size(other) / size(e)),
      [1, 1, 1],
      1e-9,
    );
  };
  fc.assert(fc.property(endpoints, holds), { seed: 1, numRuns: 40 });
});

test.each([
  ['a fixed exposure', { ...common, rateRatio: 0.65, allocationRatio: 2, dropoutHazard: 0.2 }],
  ['a calendar', { ...toTheEnd, rateRatio: 0.55, dispersion: 1, allocationRatio: 2, dropoutHazard: 0.02 }],
  ['one arm', { ...common, arms: 1 }],
])('simulated subjects have the planned power and α: %s', (_, endpoint) => {
  const request = { looks: 2, endpoint };
  const made = design(request);
  const { scenarios } = simulate({ design: request, scenarios: [{}, { rateRatio: 1 }], replicates: 2500 });
  expectNear(scenarios[0].reject, made.rounded?.power, 0.005);
  expectNear(scenarios[1].reject, 0.025);
  expectNear(scenarios[0].sampleSize, made.sampleSize.expectedAlternative, 0.03 * made.sampleSize.max);
});

test.each([
  [rare, '/endpoint/exposure'],
  [{ ...rare, followUp: 9 }, '/endpoint/accrual'],
  [{ ...rare, accrual: [{ duration: 10, rate: 60 }] }, '/endpoint/accrual'],
  [{ ...common, arms: 1, allocationRatio: 2 }, '/endpoint/allocationRatio'],
])('%j is refused', (endpoint, pointer) => {
  expect(refusalOf(() => design({ looks, endpoint })).pointer).toBe(pointer);
});

test('a simulation refuses to resize a calendar', () => {
  const reestimation = { rule: 'nuisance', maxTotalSize: 500 };
  expect(refusal({ design: { looks, endpoint: toTheEnd }, reestimation }).pointer).toBe('/reestimation');
});

test('a dated design warns of few subjects, however much information each gives', () => {
  // A subject gives almost 1/φ = 10, so an information of 22 needs about 6 in each arm.
  const dated = { accrual: [{ duration: 6, rate: 1 }], followUp: 6 };
  const endpoint = { type: 'count', controlRate: 4, rateRatio: 0.5, dispersion: 0.1, ...dated };
  expect(codes(design({ looks: 2, endpoint }))).toEqual(['small-sample']);
  expect(codes(design({ looks: 2, endpoint: { ...endpoint, rateRatio: 0.8 } }))).toEqual([]);
});

test('rates and times in absurd proportion are refused at the accrual', () => {
  const endpoint = { ...common, controlRate: 1e7, dispersion: 0, accrual: [{ rate: 20 }] };
  expect(() => design({ looks: 3, endpoint })).toThrow(/one unit of time/);
});
