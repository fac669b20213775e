import { describe, expect, it } from 'vitest';
import { biasAt } from '../../src/analysis/inference/bias.ts';
import { compareRates } from '../../src/analysis/statistics/rates.ts';
import { plannedBoundary } from '../../src/design/stored.ts';
import { endpointOf } from '../../src/endpoints/index.ts';
import { lowerTail, upperQuantile, upperTail } from '../../src/numerics/normal.ts';
import { integrate } from '../../src/numerics/quadrature.ts';
import { codes } from '../support/close.ts';
import { design } from '../support/design.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const normal = { type: 'normal', difference: 0.4, sd: 1 };

describe('a group sequential trial', () => {
  it('has the error and power of independent high-order quadrature', () => {
    const { scenarios } = simulate({
      design: {
        looks: 3,
        maxSampleSize: 240,
        futility: { family: 'fixed', values: [0, 0.5] },
        endpoint: normal,
      },
      scenarios: [{ difference: 0 }, {}],
      replicates: 200_000,
    });
    expectNear(scenarios[0].familywiseError, 0.0236596462479);
    expectNear(scenarios[1].power, 0.851705620174);
    expect([scenarios[0].power.estimate, scenarios[1].familywiseError.estimate]).toEqual([0, 0]);
  });

  const futility = { family: 'kim-demets', rho: 2 };
  it.each([
    ['a canonical endpoint', { futility, endpoint: { theta: -0.3 } }, 'information'],
    [
      'lower is better, with a margin and 2:1',
      {
        futility: { ...futility, binding: true },
        maxSampleSize: 360,
        endpoint: { ...normal, difference: -0.1, nullEffect: 0.25, allocationRatio: 2 },
      },
      'sampleSize',
    ],
    ['one arm', { maxSampleSize: 60, endpoint: { ...normal, arms: 1 } }, 'sampleSize'],
    ['two variances', { maxSampleSize: 480, endpoint: { ...normal, treatmentSd: 2 } }, 'sampleSize'],
    ['events alone', { maxEvents: 300, endpoint: { type: 'survival', hazardRatio: 0.7 } }, 'events'],
    [
      'an inner wedge',
      {
        sides: 2,
        alpha: 0.05,
        efficacy: { family: 'pocock' },
        futility: { family: 'pampallona-tsiatis', delta: 0.5 },
      },
      'information',
    ],
  ])('stops, and is biased, as the integration says: %s', (_, fields, unit) => {
    const request = { looks: 3, ...fields };
    const exact = design(request);
    const { direction } = endpointOf(exact.spec.endpoint).scale;
    const bias = (direction * biasAt(plannedBoundary(exact), exact.drift)) / Math.sqrt(exact.information.max);
    for (const analysis of ['group-sequential', 'inverse-normal']) {
      const result = simulate({ design: request, analysis, replicates: 20_000 });
      for (const [k, look] of exact.looks.entries()) {
        expectNear(result.looks[k].reject, look.efficacy.stopAlternative, 1e-4);
      }
      expectNear(result.power, exact.power);
      expectNear(result[unit], exact[unit].expectedAlternative);
      expectNear(result.bias, bias);
    }
  });

  it('counts the other tail of a two-sided test as harm, and not as power', () => {
    const { scenarios } = simulate({
      design: { looks: 2, sides: 2, alpha: 0.05 },
      scenarios: [{ theta: 0 }, { theta: -1 }],
      replicates: 50_000,
    });
    expectNear(scenarios[0].familywiseError, 0.05);
    expectNear(scenarios[0].harm, 0.025);
    expectNear(scenarios[1].harm, 0.9);
    expect([scenarios[1].power.estimate, scenarios[1].familywiseError.estimate]).toEqual([0, 0]);
  });

  it('has the power of R’s power.t.test, and warns that z on the same data is too liberal', () => {
    const request = {
      design: { looks: 1, maxSampleSize: 40, endpoint: { ...normal, difference: 1, test: 't' } },
      replicates: 50_000,
    };
    expectNear(simulate(request).power, 0.8689528);
    const liberal = simulate({
      ...request,
      statistic: 'estimated-variance',
      truth: { difference: 0 },
      replicates: 200_000,
    });
    // pt(qnorm(0.975), 38, lower.tail = FALSE)
    expectNear(liberal.reject, 0.02868);
    expect(codes(liberal)).toEqual(['error-inflated']);
  });

  it.each([
    [{ scale: 'difference', test: 'score', nullEffect: -0.1 }, 0.3],
    [{ scale: 'odds-ratio', test: 'wald' }, 0.6],
    [{ scale: 'risk-ratio', test: 'score', treatmentRate: 0.2 }, 0.15],
  ])('rejects binary data as often as analysing every possible table does: %o', (fields, treatmentRate) => {
    const request = {
      looks: 1,
      maxSampleSize: 80,
      endpoint: { type: 'binary', controlRate: 0.4, treatmentRate: 0.6, ...fields },
    };
    const { endpoint: spec } = design(request).spec;
    const chances = (rate: number) => {
      const binomial = [(1 - rate) ** 40];
      for (let x = 1; x <= 40; x++) binomial.push((binomial[x - 1] * (41 - x) * rate) / (x * (1 - rate)));
      return binomial;
    };
    let exact = 0;
    for (const [c, ofControl] of chances(0.4).entries()) {
      for (const [t, ofTreatment] of chances(treatmentRate).entries()) {
        if (ofControl * ofTreatment < 1e-8) continue;
        const arms = { control: { n: 40, events: c }, treatment: { n: 40, events: t } };
        if (compareRates(spec, endpointOf(spec), arms, '').statistic.z >= 1.959964)
          exact += ofControl * ofTreatment;
      }
    }
    const result = simulate({ design: request, truth: { treatmentRate }, replicates: 20_000 });
    expectNear(result.reject, exact);
    expect(result.hypotheses[0].nullTrue).toBe(treatmentRate === 0.3);
  });

  it('takes an effect on the endpoint’s scale for its own field', () => {
    const endpoint = { type: 'binary', controlRate: 0.4, treatmentRate: 0.6, scale: 'risk-ratio' };
    const run = (truth: object) => simulate({ design: { looks: 2, endpoint }, truth, replicates: 500 });
    expect(run({ controlRate: 0.25, effect: 2 })).toEqual(run({ controlRate: 0.25, treatmentRate: 0.5 }));
    expect(() => run({ effect: 3 })).toThrow(/no treatment rate/);
    expect(() => run({ effect: 1, treatmentRate: 0.4 })).toThrow(/Give one/);
  });

  it('warns when the data allow no test', () => {
    const endpoint = { type: 'binary', controlRate: 0.01, treatmentRate: 0.05 };
    expect(codes(simulate({ design: { looks: 2, maxSampleSize: 40, endpoint } }))).toEqual(['no-statistic']);
  });
});

describe('Fisher’s product', () => {
  const spending = { family: 'kim-demets', rho: 1 };
  const request = {
    looks: 2,
    maxInformation: 8,
    efficacy: spending,
    futility: { ...spending, under: 'null', binding: true },
  };

  it('has the power of Bauer and Köhne’s test by a single integral', () => {
    // Kelly and others (2005), section 4: α₁ = 0.0125 and α₀ = 0.5125.
    const critical = 0.0125 / Math.log(0.5125 / 0.0125);
    const [low, high] = [-0.03133798, 2.24140273];
    const later = (z: number) =>
      Math.exp(-0.5 * (z - 2) ** 2) * lowerTail(2 - upperQuantile(critical / upperTail(z)));
    const power = upperTail(high - 2) + integrate(later, low, high, 32, 2) / Math.sqrt(2 * Math.PI);
    expectNear(simulate({ design: request, analysis: 'fisher', replicates: 200_000 }).power, power);
  });

  it('stops under the null with the design’s chances', () => {
    const { looks } = simulate({
      design: { ...request, looks: 4 },
      analysis: 'fisher',
      truth: { theta: 0 },
      replicates: 100_000,
    });
    for (const look of looks) {
      expectNear(look.reject, 0.025 / 4);
      expectNear(look.futility, 0.975 / 4);
    }
  });
});

describe('looks off the plan', () => {
  it('spends by the information observed, and goes on until it is all there', () => {
    // With twice the variance, the six looks fall at sixths of the information.
    const exact = design({ looks: 6, maxSampleSize: 240, endpoint: normal });
    const result = simulate({
      design: { looks: 3, maxSampleSize: 240, endpoint: normal },
      truth: { sd: Math.SQRT2 },
      informationTime: 'observed',
      finalLook: { look: 8 },
      replicates: 1000,
    });
    expectNear(result.power, exact.power);
    expectNear(result.sampleSize, 2 * exact.sampleSize.expectedAlternative);
    expect(result.looks[6].stop.estimate).toBe(0);
  });

  it('spends the planned error at each look with slud-wei', () => {
    const request = {
      looks: 2,
      maxSampleSize: 240,
      efficacy: { family: 'kim-demets', rho: 1 },
      alpha: 0.4,
      endpoint: normal,
    };
    const run = (informationTime: string) =>
      simulate({ design: request, truth: { difference: 0, sd: 2 }, informationTime, replicates: 3000 });
    expectNear(run('slud-wei').looks[0].reject, 0.2);
    expectNear(run('observed').looks[0].reject, 0.05);
  });

  it('is monitored at the sizes given', () => {
    const exact = design({ looks: [60, 200, 240], maxSampleSize: 240, endpoint: normal });
    const result = simulate({
      design: { looks: 2, maxSampleSize: 240, endpoint: normal },
      sizes: [60, 200, 240],
      replicates: 50_000,
    });
    for (const [k, look] of exact.looks.entries()) {
      expectNear(result.looks[k].reject, look.efficacy.stopAlternative, 1e-4);
    }
  });
});
