// Conditional power for rates, against a plain sum over the counts still to come.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { enumerateCrossing, enumerationWork } from '../../../src/design/rates/enumerate.ts';
import { plannedBoundary } from '../../../src/design/stored.ts';
import { endpointOf } from '../../../src/endpoints/index.ts';
import { sum } from '../../../src/numerics/arrays.ts';
import { sliceLooks } from '../../../src/sequential/boundary.ts';
import { inverseNormal, sampleSize } from '../../adaptive/support.ts';
import { analysis, refusalOf } from '../../support/analysis.ts';
import { plainCrossing, pooledZ } from '../../support/binomial-trial.ts';
import { column, expectClose } from '../../support/close.ts';
import { analysisOf, delayed } from '../../support/delayed.ts';
import { design } from '../../support/design.ts';
import { between } from '../../support/random.ts';

const SCALES = ['difference', 'risk-ratio', 'odds-ratio'];
const RATES = { type: 'binary', controlRate: 0.2, treatmentRate: 0.1 };
const LOOK = { control: { n: 133, events: 27 }, treatment: { n: 133, events: 24 } };
const planOn = (scale: string) => design({ looks: 2, maxSampleSize: 532, endpoint: { ...RATES, scale } });
const effectOn = (scale: string, rate: number) =>
  ({ difference: rate - 0.2, 'risk-ratio': rate / 0.2, 'odds-ratio': (4 * rate) / (1 - rate) })[scale];

const plainPower = (rates: number[]) =>
  plainCrossing({
    start: { sizes: [133, 133], events: [27, 24] },
    sizes: [[266, 266]],
    rates,
    efficacy: [planOn('difference').looks[1].efficacy.z],
    z: (...counts) => -pooledZ(...counts),
  }).efficacy[0];

test.each(SCALES)('on the scale of a %s it is the plain sum, under every effect', (scale) => {
  const power = analysis(planOn(scale), [LOOK], { effects: [effectOn(scale, 0.13)] }).conditionalPower;
  const wanted = [
    [0.2, 0.1],
    [27 / 133, 24 / 133],
    [0.2, 0.2],
    [0.2, 0.13],
  ].map(plainPower);
  expectClose([power.design, power.trend, power.null, power.effects[0].power], wanted, 1e-6);
});

test.each(SCALES)('a sharp prior for a %s gives that sum, and a vague one the flat prior', (scale) => {
  const withPrior = (sd?: number) =>
    analysis(planOn(scale), [LOOK], { prior: sd && { mean: effectOn(scale, 0.1), sd } }).predictivePower;
  expectClose(withPrior(1e-6), plainPower([0.2, 0.1]), 0.02);
  expectClose(withPrior(1e4), withPrior(), 1e-6);
});

test('the target size has the maximum information when new subjects have the design’s rates', () => {
  const plan = planOn('risk-ratio');
  const size = analysis(plan, [LOOK]).targetSampleSize;
  const pooled = (51 + (size - 266) * 0.15) / size;
  expectClose((size * pooled) / (4 * (1 - pooled)), plan.information.max, 1e-6);
});

test('an effect that needs a rate below 0 is refused', () => {
  expect(refusalOf(() => analysis(planOn('difference'), [LOOK], { effects: [-0.3] })).pointer).toBe(
    '/effects/0',
  );
});

test.each(SCALES)('with a delayed response it is near the sum on the scale of a %s', (scale) => {
  const plan = delayed({
    looks: [{ observed: 0.5, pipeline: 0.01 }, { observed: 1 }],
    maxSampleSize: 532,
    endpoint: { ...RATES, scale },
  });
  expectClose(
    analysisOf(plan, { looks: [{ ...LOOK, pipeline: 5 }] }).conditionalPower.design,
    plainPower([0.2, 0.1]),
    0.02,
  );
});

test('the next stage of an adaptive trial has one power on all three scales', () => {
  const powers = SCALES.map(
    (scale) =>
      sampleSize({
        combination: inverseNormal([1, 1]),
        stages: [LOOK],
        endpoint: { ...RATES, scale },
        nextStageSize: 266,
      }).conditionalPower,
  );
  expectClose(powers, [powers[0], powers[0], powers[0]], 1e-9);
});

test('over a sweep, with looks to come at unequal allocation, it is the plain sum', () => {
  const trials = fc.record({
    scale: fc.constantFrom(...SCALES),
    controlRate: between(0.3, 0.5),
    allocationRatio: fc.constantFrom(1, 2),
    seen: fc.tuple(between(0.3, 0.5), between(0.4, 0.55)),
  });
  const check = ({ seen, ...fields }) => {
    const rates = [fields.controlRate, fields.controlRate + 0.18];
    const sizes = [1, 2, 3].map((k) => [35 * k, 35 * k * fields.allocationRatio]);
    const plan = design({
      looks: 3,
      maxSampleSize: sum(sizes[2]),
      endpoint: { type: 'binary', treatmentRate: rates[1], ...fields },
    });
    const events = seen.map((rate, arm) => Math.round(rate * sizes[0][arm]));
    const [control, treatment] = events.map((count, arm) => ({ n: sizes[0][arm], events: count }));
    const plain = plainCrossing({
      start: { sizes: sizes[0], events },
      sizes: sizes.slice(1),
      rates,
      efficacy: column(plan, 'efficacy').slice(1),
      z: pooledZ,
    });
    expectClose(analysis(plan, [{ control, treatment }]).conditionalPower.design, sum(plain.efficacy), 1e-6);
  };
  fc.assert(fc.property(trials, check), { seed: 13, numRuns: 20 });
});

test('a trial too large to enumerate is within 0.01 of enumeration', () => {
  const endpoint = {
    type: 'binary',
    controlRate: 0.5,
    treatmentRate: 0.46,
    scale: 'risk-ratio',
    allocationRatio: 2,
  };
  const plan = design({ looks: 3, maxSampleSize: 7200, endpoint });
  const start = { sizes: { control: 800, treatment: 1600 }, events: { control: 330, treatment: 650 } };
  const model = endpointOf(plan.spec.endpoint).binomial;
  const sizes = [2, 3].map((k) => ({ control: 800 * k, treatment: 1600 * k }));
  const trial = { model, sizes, rates: model.ratesAt(0.92), negligible: 1e-9, start };
  expect(enumerationWork(trial)).toBeGreaterThan(2e7);
  const answer = analysis(plan, [{ control: { n: 800, events: 330 }, treatment: { n: 1600, events: 650 } }]);
  expectClose(
    answer.conditionalPower.design,
    sum(enumerateCrossing(trial, sliceLooks(plannedBoundary(plan), 1)).benefit),
    0.01,
  );
});
