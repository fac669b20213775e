import { expect, test } from 'vitest';
import { interimBoundaries } from '../../../src/design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../../../src/design/planning/characteristics.ts';
import { scalesOf } from '../../../src/design/stored.ts';
import { exceedanceChance } from '../../../src/numerics/multivariate-normal.ts';
import { refusalOf } from '../../support/analysis.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { expectNear, refusal, simulate } from '../../support/simulation.ts';
import { delayed, TESTS } from '../../support/survival.ts';

const stored = (request: object) => JSON.parse(JSON.stringify(design(request)));

test.each([
  ['fleming-harrington', TESTS['fleming-harrington'], 36, 3.8544939442, 2e-3],
  ['rmst', { name: 'rmst', time: 20 }, 26, 2.1674280573, 1e-6],
  ['milestone', { name: 'milestone', time: 20 }, 26, 2.9528354661, 1e-6],
])('the mean of z for %s is that of lrstat 0.2.15', (_, tested, end, wanted, within) => {
  // With dropout by arm, our weights take the pooled curve as the mixture of the two.
  const endpoint = { ...delayed, treatmentDropoutHazard: 0.002, test: tested };
  expectClose(design({ lookTimes: [end], maxSampleSize: 480, endpoint }).drift, wanted, within);
});

test.each(Object.entries(TESTS))(
  '%s has its power in simulation, and monitoring on plan gives its bounds',
  (_, tested) => {
    const strata = [
      { share: 0.4, controlMedian: 8 },
      { share: 0.6, controlWeibull: { shape: 1.3, median: 15 }, hazardRatio: 0.6 },
    ];
    const request = {
      lookTimes: [20, 30],
      maxSampleSize: 300,
      endpoint: { ...delayed, allocationRatio: 2, strata, test: tested },
    };
    const made = stored(request);
    const simulated = simulate({ design: request, replicates: 1200 });
    expectNear(simulated.reject, made.power, 0.005);
    const [underNull, asPlanned] = operatingCharacteristics(made, {
      effects: [scalesOf(made).endpoint.scale.nullEffect, scalesOf(made).endpoint.scale.designEffect],
    }).scenarios;
    expectClose([underNull.power, asPlanned.power], [0.025, made.power], 1e-7);
    const monitored = interimBoundaries(made, {
      looks: made.looks.map(({ information }) => ({ information })),
      final: false,
    });
    expectClose(column(monitored, 'efficacy'), column(made, 'efficacy'), 1e-6);
    expect(codes(made).includes('late-weights')).toBe(
      tested.name === 'fleming-harrington' || tested.name === 'max-combo',
    );
  },
);

test('the subjects, the accrual time and the end are three ways to solve for one trial', () => {
  const endpoint = { ...delayed, test: TESTS['magirr-burman'] };
  const futility = { family: 'hwang-shih-decani', gamma: -3 };
  const { accrual, events } = design({
    looks: [0.6, 1],
    futility,
    endpoint: { ...endpoint, followUp: 20 },
  });
  for (const other of [
    { looks: [0.6, 1], endpoint: { ...endpoint, accrual } },
    { looks: [0.6, 1], endpoint: { ...endpoint, accrual: [{ rate: accrual[0].rate }], followUp: 20 } },
  ]) {
    const made = design({ ...other, futility });
    expectClose([made.events.max, made.duration.max, made.accrual[0].duration], [events.max, 32, 12], 1e-5);
  }
});

test('with looks at dates, the accrual time can be solved for in place of the rates', () => {
  const request = { lookTimes: [20, 32], futility: { family: 'hwang-shih-decani', gamma: -3 } };
  const { accrual, looks } = design({ ...request, endpoint: delayed });
  const open = design({ ...request, endpoint: { ...delayed, accrual: [{ rate: accrual[0].rate }] } });
  expectClose([open.accrual[0].duration, open.looks[0].fraction], [12, looks[0].fraction], 1e-6);
});

test('a last look that needs nearly every possible event is warned of', () => {
  expect(codes(design({ looks: 2, endpoint: { ...delayed, maxFollowUp: 24, followUp: 23 } }))).toEqual([
    'events-may-not-come',
  ]);
  expect(codes(design({ looks: 2, endpoint: { ...delayed, followUp: 23 } }))).toEqual([]);
});

test('where hazards cross, the end is the first that gives the power, or the most power is named', () => {
  const endpoint = {
    ...delayed,
    hazardRatios: [
      { from: 0, ratio: 0.5 },
      { from: 8, ratio: 1.5 },
    ],
  };
  const powerAt = (end: number) =>
    design({ lookTimes: [end], maxSampleSize: 40 * Math.min(end, 12), endpoint }).power;
  const made = design({ looks: 1, power: 0.75, endpoint });
  // Power passes 0.75 before time 10, and again on its way down after time 14.
  expect(made.duration.max).toBeLessThan(10);
  expect([powerAt(10), powerAt(14), powerAt(15)].map((power) => power > 0.75)).toEqual([true, true, false]);
  expect(codes(made)).toContain('power-not-monotone');
  const { pointer, detail } = refusalOf(() => design({ looks: 1, power: 0.99, endpoint }));
  expect(pointer).toBe('/endpoint/accrual');
  const most = Math.max(...[11, 11.5, 12, 12.5].map(powerAt));
  expectClose(Number(/The most is ([\d.]+\d)/.exec(detail)[1]), most, 2e-3);
});

test('looks keep their dates under other effects, unless they wait for events', () => {
  const request = { lookTimes: [18, 36], minimumEvents: [0, 370], maxSampleSize: 480, endpoint: delayed };
  const made = stored(request);
  expectClose([made.looks[0].time, made.looks[1].events], [18, 370], 1e-8);
  expect(made.looks[1].time).toBeGreaterThan(36);
  const [underNull] = operatingCharacteristics(made, { effects: [1] }).scenarios;
  const simulated = simulate({ design: request, replicates: 1500, truth: { effect: 1 } });
  expectNear(simulated.events, underNull.expectedEvents);
  expectNear(simulated.duration, underNull.expectedDuration, 0.02);
  expectClose(
    [made.events.expectedNull, made.duration.expectedNull],
    [underNull.expectedEvents, underNull.expectedDuration],
    1e-6,
  );
  expect(refusal({ design: request, finalLook: { look: 3 }, informationTime: 'observed' }).pointer).toBe(
    '/finalLook',
  );
});

test('spending times go by the look’s number, at whatever information it has', () => {
  const efficacy = { family: 'kim-demets', rho: 1 };
  const made = stored({ looks: 3, efficacy, spendingTimes: [0.2, 0.5, 1] });
  expectClose(column(made, 'efficacy', 'spent'), [0.005, 0.0125, 0.025], 1e-12);
  const monitored = interimBoundaries(made, { looks: [{ fraction: 0.3 }, { fraction: 0.7 }], final: false });
  expectClose(column(monitored, 'efficacy', 'spent'), [0.005, 0.0125], 1e-10);
  const byCalendar = design({ looks: 2, efficacy, spendingTimes: 'calendar', endpoint: delayed });
  expectClose(
    byCalendar.looks[0].efficacy.spent,
    (0.025 * byCalendar.looks[0].time) / byCalendar.duration.max,
    1e-9,
  );
});

test('counts can have looks at calendar times too', () => {
  const endpoint = {
    type: 'count',
    controlRate: 0.2,
    rateRatio: 0.7,
    dispersion: 0.5,
    accrual: [{ duration: 12, rate: 10 }],
  };
  const made = design({ lookTimes: [14, 24], endpoint });
  const same = design({ looks: made.spec.looks, endpoint: { ...endpoint, followUp: 12 } });
  expectClose([same.looks[0].time, same.sampleSize.max], [14, made.sampleSize.max], 1e-6);
});

test('MaxCombo keeps alpha to 1e-5 by an integral of another kind', () => {
  const made = design({
    lookTimes: [20, 32],
    maxSampleSize: 400,
    efficacy: { family: 'pocock' },
    endpoint: { ...delayed, test: TESTS['max-combo'] },
  });
  const { endpoint, maxSize } = scalesOf(made);
  const { covariance } = endpoint.zDistribution(
    { fractions: made.spec.looks, maxSize, inflationFactor: 1, zAlpha: 0 },
    1,
  ).maximum;
  const statistics = [0, 1].flatMap((k) => [0, 1, 2, 3].map((m) => [k, m]));
  const between = ([k, i], [l, j]) => covariance[Math.min(k, l)][i][j];
  const correlation = statistics.map((a) =>
    statistics.map((b) => between(a, b) / Math.sqrt(between(a, a) * between(b, b))),
  );
  expectClose(
    exceedanceChance(
      correlation,
      statistics.map(([k]) => made.looks[k].efficacy.z),
      16381,
    ),
    0.025,
    1e-5,
  );
  expect(column(made, 'efficacy', 'effect')).toEqual([null, null]);
});

test.each([
  ['study’s end', { accrual: [{ duration: 24, rate: 30 }] }],
  ['accrual time', { accrual: [{ rate: 30 }], followUp: 6 }],
])('MaxCombo of two tests is solved for the %s, and has its power in simulation', (_, timing) => {
  const weights = [0, 1].map((gamma) => ({ rho: 0, gamma }));
  const request = { looks: 3, endpoint: { ...delayed, ...timing, test: { name: 'max-combo', weights } } };
  expectClose(design(request).power, 0.9, 1e-6);
  expectNear(simulate({ design: request, replicates: 2000 }).power, 0.9);
});
