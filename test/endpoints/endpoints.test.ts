// Symmetries that every endpoint must have: the same trial, described another way, is the same trial.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { operatingCharacteristics } from '../../src/design/planning/characteristics.ts';
import { column, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { between, logBetween } from '../support/random.ts';

const plan = (endpoint: object, more = {}) =>
  design({ looks: [0.4, 0.7, 1], futility: { family: 'kim-demets', rho: 2 }, endpoint, ...more });

const sizeOf = (made) => (made.events ?? made.sampleSize).max;

/** Same size and z bounds, with the effects at the bounds related by `map` if there is one. */
function expectSameTrial(one: object, other: object, map?: (effect: number) => number) {
  const [first, second] = [plan(one), plan(other)];
  expectClose(sizeOf(second) / sizeOf(first), 1, 1e-9, 'size');
  for (const side of ['efficacy', 'futility'] as const) {
    expectClose(column(second, side), column(first, side), 1e-9, 'z');
    if (!map) continue;
    const mapped = column(first, side, 'effect').map((effect) => (effect === null ? null : map(effect)));
    expectClose(column(second, side, 'effect'), mapped, 1e-8, 'effect');
  }
}

const sign = fc.constantFrom(1, -1);
const allocationRatio = logBetween(0.3, 3);

const normal = fc.tuple(sign, between(0.1, 0.5), between(-1, 1)).chain(([direction, gap, nullEffect]) =>
  fc.record({
    type: fc.constant('normal'),
    difference: fc.constant(nullEffect + direction * gap),
    nullEffect: fc.constant(nullEffect),
    sd: between(1, 3),
    treatmentSd: between(1, 3),
    test: fc.constantFrom('z', 't'),
    allocationRatio,
  }),
);

const binary = fc
  .record({
    scale: fc.constantFrom('difference', 'risk-ratio', 'odds-ratio'),
    test: fc.constantFrom('score', 'wald'),
    controlRate: between(0.3, 0.6),
    gap: between(0.06, 0.15),
    direction: sign,
    margin: fc.oneof(fc.constant(0), between(-0.03, 0.1)),
    allocationRatio,
  })
  .map(({ gap, direction, margin, ...rest }) => ({
    type: 'binary',
    ...rest,
    treatmentRate: rest.controlRate + direction * gap,
    nullEffect: rest.scale === 'difference' ? -direction * margin : Math.exp(-direction * margin),
  }));

const survival = fc
  .tuple(sign, between(0.2, 0.6), between(-0.3, 0.3), allocationRatio)
  .map(([direction, gap, margin, ratio]) => ({
    type: 'survival',
    hazardRatio: Math.exp(margin + direction * gap),
    nullEffect: Math.exp(margin),
    allocationRatio: ratio,
  }));

const dates = { controlMedian: 10, dropoutHazard: 0.01, accrual: [{ duration: 12, rate: 1 }], followUp: 8 };

const holds = (arbitrary, check, seed: number) =>
  fc.assert(fc.property(arbitrary, check), { seed, numRuns: 40 });

test('swapping the arms of a normal endpoint only negates the effects', () =>
  holds(
    normal,
    (e) => {
      const swapped = {
        ...e,
        difference: -e.difference,
        nullEffect: -e.nullEffect,
        sd: e.treatmentSd,
        treatmentSd: e.sd,
        allocationRatio: 1 / e.allocationRatio,
      };
      expectSameTrial(e, swapped, (effect) => -effect);
    },
    6,
  ));

test('shifting a difference and its margin together only shifts the effects', () =>
  holds(
    normal,
    (e) =>
      expectSameTrial(e, { ...e, difference: e.difference + 3, nullEffect: e.nullEffect + 3 }, (x) => x + 3),
    7,
  ));

// The effect at a bound holds the control rate, so it has no mirror image here.
test('swapping the arms of a binary endpoint keeps the size and the bounds', () =>
  holds(
    binary,
    (e) => {
      const mirror = (effect: number) => (e.scale === 'difference' ? -effect : 1 / effect);
      const swapped = {
        ...e,
        controlRate: e.treatmentRate,
        treatmentRate: e.controlRate,
        nullEffect: mirror(e.nullEffect),
        allocationRatio: 1 / e.allocationRatio,
      };
      expectSameTrial(e, swapped);
    },
    8,
  ));

test('counting failures in place of successes only mirrors a difference or an odds ratio', () =>
  holds(
    binary.filter((e) => e.scale !== 'risk-ratio'),
    (e) => {
      const mirror = (effect: number) => (e.scale === 'difference' ? -effect : 1 / effect);
      const rates = { controlRate: 1 - e.controlRate, treatmentRate: 1 - e.treatmentRate };
      expectSameTrial(e, { ...e, ...rates, nullEffect: mirror(e.nullEffect) }, mirror);
    },
    9,
  ));

test.each(['schoenfeld', 'freedman', 'lachin-foulkes'])('swapping arms inverts the ratios: %s', (method) =>
  holds(
    survival,
    (any) => {
      // Lachin and Foulkes weigh the null hazards by the allocation, which is symmetric with a margin too.
      const e = { ...any, ...dates, method };
      const swapped = {
        ...e,
        hazardRatio: 1 / e.hazardRatio,
        nullEffect: 1 / e.nullEffect,
        allocationRatio: 1 / e.allocationRatio,
        controlMedian: e.controlMedian / e.hazardRatio,
      };
      expectSameTrial(e, swapped, (effect) => 1 / effect);
      expectClose(plan(swapped).sampleSize.max / plan(e).sampleSize.max, 1, 1e-9, 'subjects');
    },
    10,
  ),
);

test.each(['schoenfeld', 'freedman'])(
  'scaling a hazard ratio with its margin scales the effects: %s',
  (method) =>
    holds(
      survival,
      (any) => {
        const e = { ...any, method };
        expectSameTrial(
          e,
          { ...e, hazardRatio: 2 * e.hazardRatio, nullEffect: 2 * e.nullEffect },
          (x) => 2 * x,
        );
      },
      11,
    ),
);

const dated = fc.tuple(survival, fc.constantFrom('schoenfeld', 'freedman', 'lachin-foulkes'));
const anyEndpoint = fc.oneof(
  normal,
  binary,
  dated.map(([e, method]) => ({ ...e, ...dates, method })),
);

test('the size that gives a power gives that power back, and the null gives α', () =>
  holds(
    anyEndpoint,
    (e) => {
      const sized = plan(e);
      expectClose(plan(e, { maxSampleSize: sized.sampleSize.max }).power, 0.9, 1e-9, 'power');
      const binding = plan(e, { futility: { family: 'kim-demets', rho: 2, binding: true } });
      const { scenarios } = operatingCharacteristics(binding, {});
      expectClose([scenarios[0].effect, scenarios[0].power], [e.nullEffect, 0.025], 1e-9, 'at the null');
      expectClose(scenarios[10].power, 0.9, 1e-9, 'at the design effect');
    },
    12,
  ));

test('rounding moves no size by more than it needs, and keeps the power', () =>
  holds(
    anyEndpoint,
    (e) => {
      const { looks, rounded } = plan(e);
      const count = (look) => look.events ?? look.sampleSize;
      expectClose(rounded.looks.slice(0, 2).map(count), looks.slice(0, 2).map(count), 1, 'interim sizes');
      const added = count(rounded.looks[2]) - count(looks[2]);
      expect(added).toBeGreaterThanOrEqual(0);
      expect(added).toBeLessThan(looks[2].events ? 1 : 2);
      expect(rounded.power).toBeGreaterThan(0.8995);
      expect(rounded.power).toBeLessThan(0.91);
    },
    13,
  ));

test('rate, end and accrual time are three ways to solve for one survival trial', () =>
  holds(
    dated,
    ([any, method]) => {
      const e = { ...any, ...dates, method };
      // Lachin and Foulkes size the one-look trial on its own calendar, which more looks then stretch.
      const looks = method === 'lachin-foulkes' ? { looks: 1 } : {};
      const [{ rate }] = plan(e, looks).accrual;
      const byEnd = plan({ ...e, accrual: [{ duration: 12, rate }], followUp: null }, looks);
      const byTime = plan({ ...e, accrual: [{ rate }] }, looks);
      expectClose([byEnd.duration.max, byTime.duration.max], [20, 20], 1e-8);
    },
    14,
  ));

test('expected events follow the closed form for uniform accrual and exponential times', () => {
  const made = plan({ type: 'survival', hazardRatio: 0.7, ...dates });
  const incidence = (hazard: number) => {
    const leaving = hazard + 0.01;
    return (hazard / leaving) * (1 - (Math.exp(-8 * leaving) - Math.exp(-20 * leaving)) / (12 * leaving));
  };
  const share = (incidence(Math.LN2 / 10) + incidence((0.7 * Math.LN2) / 10)) / 2;
  expectClose(made.events.max / made.sampleSize.max, share, 1e-12);
});

test('a one-arm t test is sized as by power.t.test of R 4.2', () => {
  const endpoint = { type: 'normal', arms: 1, difference: 1, sd: 1.2, test: 't' };
  expectClose(design({ looks: 1, alpha: 0.01, power: 0.8, endpoint }).sampleSize.max, 17.2544678, 1e-6);
});

test('overrun counts in the expected size as in gsDesign 3.11', () => {
  const endpoint = { type: 'normal', difference: (2 * 3.241515550084654) / Math.sqrt(400), sd: 1 };
  const made = design({ looks: 3, efficacy: { family: 'hwang-shih-decani', gamma: -4 }, endpoint });
  const { scenarios } = operatingCharacteristics(made, { effects: [0, endpoint.difference], overrun: 30 });
  expectClose(
    scenarios.map((scenario) => scenario.expectedSampleSize),
    [405.24431, 330.080162],
    1e-4,
  );
});
