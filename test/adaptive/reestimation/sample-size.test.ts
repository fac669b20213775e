import fc from 'fast-check';
import { expect, test } from 'vitest';
import { upperQuantile, upperTail } from '../../../src/numerics/normal.ts';
import { codes, expectClose } from '../../support/close.ts';
import { expectRefusal, inverseNormal, sampleSize } from '../support.ts';

const Z_ALPHA = upperQuantile(0.025);
const Z_POWER = upperQuantile(0.1);

/** 442 subjects for a difference of 2 with a standard deviation of 7.5, and an interim analysis after 208. */
const endpoint = { type: 'normal', difference: 2, sd: 7.5 };
const trialAt = (z: number) => ({
  combination: inverseNormal([Math.sqrt(208), Math.sqrt(234)]),
  stages: [{ z, sampleSize: 208 }],
  endpoint,
});
const needed = (z: number) => (Z_ALPHA * Math.sqrt(442) - z * Math.sqrt(208)) / Math.sqrt(234);
const trendOf = (z: number) => (15 * z) / Math.sqrt(208);
const powerOf = (z: number, effect: number, size: number) =>
  upperTail(needed(z) - (effect * Math.sqrt(size)) / 15);
const sizeFor = (z: number, effect: number, power: number) =>
  ((15 * (needed(z) - upperQuantile(power))) / effect) ** 2;

test.each([
  ['design', 2],
  ['trend', trendOf(1.2)],
])('the size for a target under the %s is the closed form of Cui, Hung and Wang', (assuming, effect) => {
  const answer = sampleSize({ ...trialAt(1.2), targetPower: 0.9, assuming });
  const size = sizeFor(1.2, effect, 0.9);
  expectClose(
    [answer.nextStageSize, answer.totalSize, answer.conditionalPower],
    [size, size + 208, 0.9],
    1e-9,
  );
  expectClose([answer.assumed.effect, answer.conditionalRejection], [effect, upperTail(needed(1.2))], 1e-12);
  expect(answer.rounded).toMatchObject({
    control: Math.ceil(size / 2),
    nextStageSize: 2 * Math.ceil(size / 2),
  });
});

test('conditional power over two remaining stages agrees with rpact 3.3.4', () => {
  const combination = inverseNormal([1, 1, 1], { efficacy: { family: 'obrien-fleming' } });
  const stages = [{ estimate: 0.35, standardError: Math.sqrt(0.05) }];
  const answer = sampleSize({
    combination,
    stages,
    endpoint: { type: 'normal', difference: 0.3, sd: 1 },
    nextStageSize: 100,
  });
  expectClose(
    [answer.conditionalPower, answer.conditionalRejection, answer.remainingSize],
    [0.788897803, 0.099104974, 200],
    1e-6,
  );
});

test('a t test’s conditional power is that of power.t.test in R', () => {
  const request = {
    combination: inverseNormal([1, 1]),
    stages: [{ z: 1.2 }],
    endpoint: { type: 'normal', difference: 0.5, sd: 1, test: 't' },
  };
  expectClose(sampleSize({ ...request, nextStageSize: 40 }).conditionalPower, 0.493433494596, 1e-9);
  expectClose(sampleSize({ ...request, targetPower: 0.493433494596 }).nextStageSize, 40, 1e-6);
});

test('a margin counts in the effect, in either direction', () => {
  const base = { combination: inverseNormal([1, 1]), targetPower: 0.9 };
  const next = Z_ALPHA * Math.SQRT2 - 1 + Z_POWER;
  const survival = sampleSize({
    ...base,
    stages: [{ z: 1 }],
    endpoint: { type: 'survival', hazardRatio: 1, nullEffect: 1.3 },
  });
  expectClose(survival.nextStageSize, 4 * (next / Math.log(1.3)) ** 2, 1e-8);
  const stages = [{ estimate: 0.1, standardError: 0.2 }];
  const lower = sampleSize({
    ...base,
    stages,
    assuming: 'trend',
    endpoint: { type: 'normal', difference: 0, sd: 1, nullEffect: 0.3 },
  });
  expectClose([lower.assumed.effect, lower.nextStageSize], [0.1, 4 * (next / 0.2) ** 2], 1e-8);
});

test.each([
  [0.8, 'unfavourable', 234],
  [1.25, 'promising', 676],
  [1.6, 'promising', sizeFor(1.6, trendOf(1.6), 0.8)],
  [2, 'favourable', 234],
])('at z = %f the zone is %s', (z, zone, size) => {
  const answer = sampleSize({
    ...trialAt(z),
    rule: 'promising-zone',
    promisingPower: 0.365,
    targetPower: 0.8,
    plannedSize: 442,
    maxTotalSize: 884,
  });
  expect(answer.zone).toBe(zone);
  expectClose(
    [answer.nextStageSize, answer.plannedConditionalPower],
    [size, powerOf(z, trendOf(z), 234)],
    1e-8,
  );
  expect(codes(answer)).toEqual(size === 676 ? ['size-capped'] : []);
});

test('no size in a fine search makes a better trade than the cost rule’s', () => {
  const z = fc.integer({ min: -200, max: 300 }).map((value) => value / 100);
  const property = fc.property(
    z,
    fc.constantFrom(1e-4, 5e-4, 1e-3, 3e-3),
    fc.constantFrom(4, 208),
    (first, cost, floor) => {
      const { nextStageSize } = sampleSize({
        ...trialAt(first),
        rule: 'cost',
        costPerSubject: cost,
        minStageSize: floor,
        maxStageSize: 1500,
      });
      const gain = (size: number) => powerOf(first, 2, size) - cost * size;
      const best = Math.max(...Array.from({ length: 1501 - floor }, (_, i) => gain(floor + i)));
      expect(nextStageSize >= floor && nextStageSize <= 1500).toBe(true);
      expect(gain(nextStageSize)).toBeGreaterThanOrEqual(best - 1e-12);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 150 });
});

test('the effect ratio scales the planned total, and later stages share what is left (Kelly and others 2005)', () => {
  const stages = [{ estimate: 1, standardError: 1.5, sampleSize: 100 }];
  const answer = sampleSize({
    combination: inverseNormal([1, 1, 1]),
    stages,
    endpoint,
    rule: 'effect-ratio',
    plannedSize: 300,
  });
  expectClose([answer.totalSize, answer.nextStageSize], [1200, 550], 1e-9);
});

test('a new variance scales the planned total, blinded or from the stages', () => {
  const blinded = sampleSize({
    endpoint,
    rule: 'nuisance',
    plannedSize: 442,
    usedSize: 208,
    nuisance: { blindedSd: 9 },
  });
  expectClose([blinded.nextStageSize, blinded.conditionalPower], [442 * 1.44 - 208, undefined], 1e-7);
  const stages = [{ control: { n: 104, mean: 0, sd: 8 }, treatment: { n: 104, mean: 1, sd: 10 } }];
  const open = sampleSize({ ...trialAt(0), stages, rule: 'nuisance', plannedSize: 442 });
  expectClose([open.totalSize, open.assumed.sd], [(442 * 82) / 7.5 ** 2, Math.sqrt(82)], 1e-7);
});

test.each([{ controlRate: 0.35 }, { blindedRate: 0.325 }])(
  '%j gives the size of power.prop.test in R',
  (nuisance) => {
    const rates = { type: 'binary', controlRate: 0.25, treatmentRate: 0.2 };
    const answer = sampleSize({
      endpoint: rates,
      rule: 'nuisance',
      plannedSize: 2 * 1463.70730548,
      usedSize: 1460,
      nuisance,
    });
    expectClose([answer.totalSize / 2, answer.assumed.controlRate], [1841.97476683, 0.35], 1e-4);
  },
);

test('the size found for a target has that conditional power', () => {
  const combinations = fc.constantFrom(
    { method: 'fisher' },
    { method: 'fisher', spent: [0.01, 0.02, 0.025], futilityP: [0.9, 0.7] },
    inverseNormal([1, 2]),
    inverseNormal([1, 2, 1], { efficacy: {} }),
  );
  const endpoints = fc.constantFrom(
    { type: 'canonical', theta: -0.2 },
    { type: 'normal', difference: 1, sd: 4, test: 't', allocationRatio: 2 },
    { type: 'binary', controlRate: 0.3, treatmentRate: 0.3, nullEffect: 1.4, scale: 'risk-ratio' },
    { type: 'survival', hazardRatio: 0.7, method: 'freedman' },
  );
  const property = fc.property(
    combinations,
    endpoints,
    fc.integer({ min: -10, max: 18 }),
    (combination, spec, z) => {
      const trial = { combination, endpoint: spec, stages: [{ z: z / 10 }] };
      const { nextStageSize } = sampleSize({ ...trial, targetPower: 0.85 });
      expectClose(sampleSize({ ...trial, nextStageSize }).conditionalPower, 0.85, 1e-8);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('floors and caps hold, also after rounding, and are reported', () => {
  const capped = sampleSize({ ...trialAt(0), targetPower: 0.9, maxStageSize: 301 });
  expect([capped.nextStageSize, capped.rounded.nextStageSize, codes(capped)]).toEqual([
    301,
    300,
    ['size-capped'],
  ]);
  const floored = sampleSize({ ...trialAt(4), targetPower: 0.8, minStageSize: 100 });
  expect([floored.nextStageSize, codes(floored)]).toEqual([100, ['size-at-floor']]);
  const tiny = sampleSize({ ...trialAt(4), targetPower: 0.8 });
  expect([tiny.nextStageSize, codes(tiny)]).toEqual([4, ['size-at-floor', 'small-stage']]);
  const hopeless = sampleSize({ ...trialAt(-1), targetPower: 0.8, assuming: 'trend', maxStageSize: 500 });
  expect(codes(hopeless)).toEqual(['unfavourable-trend', 'size-capped']);
});

test.each([
  [{}, '/targetPower', 'invalid'],
  [{ targetPower: 0.9, nextStageSize: 100 }, '/targetPower', 'invalid'],
  [{ rule: 'cost' }, '/costPerSubject', 'invalid'],
  [{ targetPower: 0.9, costPerSubject: 0.001 }, '/costPerSubject', 'invalid'],
  [{ targetPower: 0.9, minStageSize: 200, maxStageSize: 100 }, '/minStageSize', 'invalid'],
  [{ rule: 'promising-zone', targetPower: 0.8, promisingPower: 0.9 }, '/promisingPower', 'invalid'],
  [{ rule: 'effect-ratio' }, '/plannedSize', 'invalid'],
  [{ rule: 'nuisance', plannedSize: 442 }, '/nuisance', 'invalid'],
  [{ targetPower: 0.9, nuisance: { controlRate: 0.3 } }, '/nuisance/controlRate', 'invalid'],
  [{ targetPower: 0.9, usedSize: 200 }, '/usedSize', 'invalid'],
  [{ targetPower: 0.9, assuming: 'trend', stages: [{ z: 1 }] }, '/stages/0', 'invalid'],
  [{ targetPower: 0.9, combination: undefined }, '/combination', 'invalid'],
  [{ targetPower: 0.9, maxTotalSize: 200 }, '/maxTotalSize', 'no-answer'],
  [{ targetPower: 0.9, assuming: 'trend', ...trialAt(-1) }, '/maxStageSize', 'no-answer'],
  [{ targetPower: 0.9, stages: [{ z: 1 }, { z: 1 }] }, '/stages/1', 'no-answer'],
])('%j is refused at %s', (change, pointer, kind) => {
  expectRefusal(() => sampleSize({ ...trialAt(1), ...change }), pointer, kind);
});

test('the cost rule pays for every stage to come: two without a bound between them are one', () => {
  const trial = { stages: [{ z: 1, sampleSize: 100 }], endpoint: { type: 'normal', difference: 0.3, sd: 1 } };
  const answer = sampleSize({
    ...trial,
    combination: inverseNormal([1, 1, 1]),
    rule: 'cost',
    costPerSubject: 5e-4,
  });
  const gain = (size: number) =>
    upperTail((Z_ALPHA * Math.sqrt(3) - 1) / Math.SQRT2 - 0.15 * Math.sqrt(size)) - 5e-4 * size;
  const gains = Array.from({ length: 2000 }, (_, size) => gain(size));
  expectClose(answer.remainingSize, gains.indexOf(Math.max(...gains)), 0.5);
});

test('the trend has a conditional power even where the design effect has become impossible', () => {
  const trial = {
    combination: inverseNormal([1, 1]),
    endpoint: { type: 'binary', controlRate: 0.25, treatmentRate: 0.15, test: 'wald' },
    stages: [{ control: { n: 200, events: 18 }, treatment: { n: 200, events: 10 } }],
  };
  // A second stage like the first has the first's z as its mean.
  const z = 0.04 / Math.sqrt((0.09 * 0.91 + 0.05 * 0.95) / 200);
  const answer = sampleSize({ ...trial, assuming: 'trend', nextStageSize: 400 });
  expectClose(answer.conditionalPower, upperTail(Z_ALPHA * Math.SQRT2 - 2 * z), 1e-12);
  const byDesign = { ...trial, rule: 'nuisance', plannedSize: 800 };
  expectRefusal(() => sampleSize(byDesign), '/nuisance/controlRate', 'no-answer');
});

test('standard errors that belie the endpoint’s variance are warned of, until nuisance replaces it', () => {
  const trial = (standardError: number) => ({
    combination: inverseNormal([1, 1]),
    stages: [{ estimate: 3, standardError, sampleSize: 100 }],
    endpoint,
    nextStageSize: 200,
  });
  expect(codes(sampleSize(trial(1.6)))).toEqual([]);
  expect(codes(sampleSize(trial(3)))).toEqual(['variance-differs']);
  expect(codes(sampleSize({ ...trial(3), nuisance: { sd: 15 } }))).toEqual([]);
});
