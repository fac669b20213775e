// The effect at a bound for rates.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { interimBoundaries } from '../../src/design/monitoring/monitor.ts';
import { endpointOf } from '../../src/endpoints/index.ts';
import { otherTailEffect } from '../../src/views/bound-tables.ts';
import { analysis, refusalOf } from '../support/analysis.ts';
import { pooledZ } from '../support/binomial-trial.ts';
import { column, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { between } from '../support/random.ts';

const RATIO = {
  type: 'binary',
  controlRate: 0.2,
  treatmentRate: 0.4,
  scale: 'risk-ratio',
  allocationRatio: 2,
};

test('a risk ratio at 2:1 is that of rpact 4.4, getSampleSizeRates', () => {
  expectClose(
    column(design({ looks: 3, endpoint: RATIO }), 'efficacy', 'effect'),
    [3.161195, 1.972837, 1.602256],
    1e-4,
  );
});

test('the two tails of a difference are those of rpact 4.4, and no mirror images', () => {
  const plan = design({
    looks: 2,
    sides: 2,
    alpha: 0.05,
    endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.2 },
  });
  expectClose(column(plan, 'efficacy', 'effect'), [-0.126963, -0.062243], 1e-5);
  const other = plan.looks.map((look) =>
    otherTailEffect(endpointOf(plan.spec.endpoint), look, look.efficacy),
  );
  expectClose(other, [0.144427, 0.066165], 1e-5);
});

test('at the planned control rate an estimate rejects exactly when it passes the bound’s effect', () => {
  const cases = fc.record({
    scale: fc.constantFrom('difference', 'risk-ratio', 'odds-ratio'),
    test: fc.constantFrom('score', 'wald'),
    treatmentRate: fc.oneof(between(0.15, 0.25), between(0.55, 0.7)),
    margin: fc.boolean(),
  });
  const check = ({ margin, ...fields }) => {
    const nullEffect = margin ? (fields.scale === 'difference' ? 0.02 : 1.05) : undefined;
    const endpoint = { type: 'binary', controlRate: 0.4, allocationRatio: 2, nullEffect, ...fields };
    const plan = design({ looks: 2, maxSampleSize: 600, endpoint });
    const bound = plan.looks[0].efficacy.effect;
    const rate = {
      difference: 0.4 + bound,
      'risk-ratio': 0.4 * bound,
      'odds-ratio': (0.4 * bound) / (0.6 + 0.4 * bound),
    }[fields.scale];
    const decisions = [Math.floor, Math.ceil].map(
      (whole) =>
        analysis(plan, [
          { control: { n: 100, events: 40 }, treatment: { n: 200, events: whole(200 * rate) } },
        ]).decision,
    );
    expect(fields.treatmentRate > 0.4 ? decisions : decisions.reverse()).toEqual([
      'continue',
      'stop-efficacy',
    ]);
  };
  fc.assert(fc.property(cases, check), { seed: 13, numRuns: 40 });
});

test.each([
  { controlRate: 0.8, treatmentRate: 0.95 },
  { controlRate: 0.2, treatmentRate: 0.05, scale: 'risk-ratio', test: 'wald' },
])('a bound that no rate reaches has the effect null (%#)', (rates) => {
  const effects = column(
    design({ looks: [0.2, 1], endpoint: { type: 'binary', ...rates } }),
    'efficacy',
    'effect',
  );
  expect(effects).toEqual([null, expect.any(Number)]);
});

test('a threshold on the effect is the pooled z there, except in a design of the first revision', () => {
  const plan = design({
    looks: 2,
    futility: { family: 'fixed', scale: 'effect', values: [1.25] },
    endpoint: RATIO,
  });
  const [{ futility, sampleSize }] = plan.looks;
  expectClose(
    [futility.effect, futility.z],
    [1.25, pooledZ((0.2 * sampleSize) / 3, sampleSize / 3, (0.5 * sampleSize) / 3, (2 * sampleSize) / 3)],
    1e-9,
  );
  const request = { looks: [{ information: 10 }], final: false };
  expectClose(interimBoundaries(plan, request).looks[0].futility.effect, 1.25, 1e-9);
  expectClose(
    interimBoundaries({ ...plan, methodRevision: 1 }, request).looks[0].futility.z,
    Math.log(1.25) * Math.sqrt(10),
    1e-12,
  );
});

test('a threshold that needs a rate above 1 is refused', () => {
  const futility = { family: 'fixed', scale: 'effect', values: [6] };
  expect(refusalOf(() => design({ looks: 2, futility, endpoint: RATIO })).pointer).toBe('/futility/values/0');
});
