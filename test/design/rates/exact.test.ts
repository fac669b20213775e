import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { interimBoundaries } from '../../../src/design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../../../src/design/planning/characteristics.ts';
import { sum } from '../../../src/numerics/arrays.ts';
import { analysis, refusalOf } from '../../support/analysis.ts';
import { plainCrossing, pooledZ } from '../../support/binomial-trial.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { delayed } from '../../support/delayed.ts';
import { design } from '../../support/design.ts';
import { between } from '../../support/random.ts';

const UNEQUAL = { type: 'binary', controlRate: 0.15, treatmentRate: 0.05, allocationRatio: 2 };
const exactly = (plan, effects?: number[]) =>
  operatingCharacteristics(plan, { method: 'exact', effects }).scenarios;

const waldLogRatio = (xc: number, nc: number, xt: number, nt: number) =>
  Math.log(xt / nt / (xc / nc)) / Math.sqrt(1 / xt - 1 / nt + 1 / xc - 1 / nc) || 0;

describe('exact operating characteristics', () => {
  test.each([
    ['the score test', { scale: 'difference' }, pooledZ, [0, -0.2]],
    [
      'Wald’s test of a ratio, which is not monotone',
      { scale: 'risk-ratio', test: 'wald' },
      waldLogRatio,
      [1, 1 / 3],
    ],
  ])('of %s are the plain sum over all counts', (_, test, z, effects) => {
    const endpoint = { ...UNEQUAL, controlRate: 0.3, treatmentRate: 0.1, ...test };
    const plan = design({ looks: 3, futility: { family: 'fixed', values: [0, 0.5] }, endpoint });
    const arms = plan.rounded.looks.map(({ control, treatment }) => ({ control, treatment }));
    const bounds = interimBoundaries(plan, {
      looks: arms.map((sampleSize) => ({ sampleSize })),
      final: true,
    });
    exactly(plan, effects).forEach((scenario, i) => {
      const plain = plainCrossing({
        sizes: arms.map(Object.values),
        rates: [0.3, [0.3, 0.1][i]],
        efficacy: column(bounds, 'efficacy'),
        futility: column(bounds, 'futility'),
        z: (...counts) => -z(...counts),
      });
      expectClose([scenario.efficacy, scenario.futility], [plain.efficacy, plain.futility], 1e-10);
      const size = sum(
        arms.map((look, k) => (look.control + look.treatment) * (plain.efficacy[k] + plain.futility[k])),
      );
      expectClose(scenario.expectedSampleSize, size, 1e-7);
    });
  });

  test.each([
    ['difference', -0.15],
    ['risk-ratio', 0.7],
    ['odds-ratio', 0.5],
  ])('with a margin on the %s are the sum of what the analysis decides', (scale, nullEffect) => {
    const endpoint = {
      type: 'binary',
      controlRate: 0.5,
      treatmentRate: 0.6,
      scale,
      nullEffect,
      allocationRatio: 2,
    };
    const plan = design({ looks: 1, maxSampleSize: 24, endpoint });
    const z = (xc: number, nc: number, xt: number, nt: number) => {
      if ((xc === 0 && xt === 0) || (xc === nc && xt === nt && scale === 'odds-ratio')) return 0;
      return analysis(plan, [{ control: { n: nc, events: xc }, treatment: { n: nt, events: xt } }]).looks[0]
        .z;
    };
    const plain = plainCrossing({
      sizes: [[8, 16]],
      rates: [0.5, 0.6],
      efficacy: column(plan, 'efficacy'),
      z,
    });
    const effect = { difference: 0.1, 'risk-ratio': 1.2, 'odds-ratio': 1.5 }[scale];
    expectClose(exactly(plan, [effect])[0].power, plain.efficacy[0], 1e-10);
  });

  test('count both tails of a two-sided test', () => {
    const plan = design({ looks: 1, sides: 2, alpha: 0.05, maxSampleSize: 90, endpoint: UNEQUAL });
    const z = (xc, nc, xt, nt) => Math.abs(pooledZ(xc, nc, xt, nt));
    const plain = plainCrossing({
      sizes: [[30, 60]],
      rates: [0.15, 0.15],
      efficacy: column(plan, 'efficacy'),
      z,
    });
    expectClose(exactly(plan, [0])[0].reject, plain.efficacy[0], 1e-10);
  });

  test.each([
    [{ type: 'normal', difference: 1, sd: 2 }, /binomial outcomes/],
    [{ type: 'binary', controlRate: 0.4, treatmentRate: 0.38 }, /limit is 2e\+9/],
  ])('are refused with the reason (%#)', (endpoint, reason) => {
    expect(refusalOf(() => exactly(design({ looks: 5, endpoint })))).toEqual({
      kind: 'no-answer',
      pointer: '/method',
      detail: expect.stringMatching(reason),
    });
  });
});

describe('the warning of a poor approximation', () => {
  test('gives the exact chance of an early stop, and leaves the size as other tools give it', () => {
    const plan = design({ looks: 2, maxSampleSize: 408, endpoint: UNEQUAL });
    const z = (xc, nc, xt, nt) => -pooledZ(xc, nc, xt, nt);
    const plain = plainCrossing({
      sizes: [[68, 136]],
      rates: [0.15, 0.05],
      efficacy: column(plan, 'efficacy'),
      z,
    });
    expect(plan.warnings).toEqual([
      {
        code: 'approximation-poor',
        message: expect.stringContaining(`is ${plain.efficacy[0].toFixed(3)}, not 0.25`),
      },
    ]);
  });

  test('reaches a design for a delayed response', () => {
    const looks = [{ observed: 0.5, pipeline: 0.1 }, { observed: 1 }];
    expect(codes(delayed({ looks, endpoint: UNEQUAL }))).toContain('approximation-poor');
  });

  test('is silent for equal arms and a score test of a difference', () => {
    const requests = fc.record({
      looks: fc.integer({ min: 1, max: 4 }),
      futility: fc.option(fc.constant({ family: 'hwang-shih-decani', gamma: -2 })),
      endpoint: fc
        .tuple(between(0.25, 0.75), between(0.06, 0.12), fc.constantFrom(1, -1))
        .map(([controlRate, gap, sign]) => ({
          type: 'binary',
          controlRate,
          treatmentRate: controlRate + sign * gap,
        })),
    });
    fc.assert(
      fc.property(requests, (request) => void expect(design(request).warnings).toEqual([])),
      { seed: 13, numRuns: 40 },
    );
  });
});
