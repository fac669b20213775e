// Answers that are valid but easily misread, and agreement with the boundaries route.
import { describe, expect, test } from 'vitest';
import { interimBoundaries } from '../../src/design/monitoring/monitor.ts';
import { density } from '../../src/numerics/normal.ts';
import { integrate } from '../../src/numerics/quadrature.ts';
import { analysis, refusalOf } from '../support/analysis.ts';
import { codes, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { normalTail } from '../support/slow-integrator.ts';

const means = (control: number, treatment: number, mean = 0.2, sd = 1) => ({
  control: { n: control, mean: 0, sd },
  treatment: { n: treatment, mean, sd },
});
const NORMAL = { looks: 3, maxSampleSize: 300, endpoint: { type: 'normal', difference: 0.4, sd: 1 } };

describe('a non-binding futility bound that the interval ignores', () => {
  const planOf = (theta: number, binding = false) =>
    design({
      looks: 2,
      maxInformation: 2,
      futility: { family: 'fixed', values: [1], binding },
      endpoint: { type: 'canonical', theta },
    });
  const looksOf = (...statistics: number[]) => statistics.map((z, k) => ({ z, information: k + 1 }));

  test.each([
    [2, 'upper'],
    [-2, 'lower'],
  ])('with θ = %d the warning gives the %s limit that plain quadrature does', (theta, name) => {
    const answer = analysis(planOf(theta), looksOf(1.2, 0.9));
    const { message } = answer.warnings.find(({ code }) => code === 'interval-ignores-futility');
    expect(message).toContain(`the ${name} limit`);
    const limit = Math.sign(theta) * Number(/would be (\S+)\./.exec(message)[1]);
    const endsLower = (z: number) => density(z - limit) * normalTail(z + limit - 0.9 * Math.SQRT2);
    const below = normalTail(limit - 1) + integrate(endsLower, 1, answer.looks[0].efficacy.z, 10, 8);
    expectClose(below, 0.025, 1e-5);
  });

  test.each([
    ['the bound binds', planOf(2, true), looksOf(1.2, 0.9)],
    ['the first look stops', planOf(2), looksOf(0.5)],
  ])('there is no warning when %s', (_, plan, looks) => {
    expect(codes(analysis(plan, looks))).not.toContain('interval-ignores-futility');
  });
});

describe('the bounds are those of the boundaries route', () => {
  const plan = design({ ...NORMAL, futility: { family: 'kim-demets', rho: 2 } });
  const byArm = { sampleSize: { control: 40, treatment: 80 } };
  const estimate = { estimate: 0.2, standardError: 0.2 };

  // By arm, the fraction is (1/40 + 1/80)⁻¹ over the planned 75.
  test.each([
    ['z by arm', { z: 1, ...byArm }, byArm, 16 / 45, []],
    ['an estimate by arm', { ...estimate, ...byArm }, byArm, 16 / 45, []],
    ['an estimate alone', estimate, { information: 25 }, 1 / 3, []],
    ['means, by their total', means(57, 63), { sampleSize: 120 }, 0.4, []],
    ['unbalanced means, by their total', means(40, 80), { sampleSize: 120 }, 0.4, ['arms-unbalanced']],
  ])('%s', (_, look, size, fraction, warnings) => {
    const answer = analysis(plan, [look], { obeyFutility: true });
    const [bounds] = interimBoundaries(plan, { looks: [size], final: false }).looks;
    expectClose([answer.looks[0].fraction, bounds.fraction], [fraction, fraction], 1e-12);
    for (const side of ['efficacy', 'futility']) expectClose(answer.looks[0][side].z, bounds[side].z, 1e-10);
    expect(codes(answer)).toEqual(warnings);
  });
});

test.each([
  [0.12, 1.35, 'stop-futility', ['threshold-disagrees']],
  [0.09, 0.8, 'continue', ['threshold-disagrees']],
  [0.12, 1.1, 'continue', []],
  [0.09, 1.1, 'stop-futility', []],
])('an estimate of %d with sd %d against a threshold of 0.1', (mean, sd, decision, warnings) => {
  const plan = design({ ...NORMAL, futility: { family: 'fixed', scale: 'effect', values: [0.1, 0.15] } });
  const answer = analysis(plan, [means(50, 50, mean, sd)], { obeyFutility: true });
  expect([answer.decision, codes(answer)]).toEqual([decision, warnings]);
});

describe('odds ratios', () => {
  const endpoint = { type: 'binary', controlRate: 0.2, treatmentRate: 0.3, scale: 'odds-ratio' };
  const plan = design({ looks: 3, endpoint });

  test('a ratio sent for its logarithm is pointed out', () => {
    const warningsAt = (estimate: number) => codes(analysis(plan, [{ estimate, standardError: 0.25 }]));
    expect(warningsAt(1.1)).toEqual(['ratio-not-logged']);
    for (const ratio of [0.8, 1.1, 1.7, 2.3]) expect(warningsAt(Math.log(ratio))).toEqual([]);
  });

  test('without events, nobody is told to drop a stage or a final look', () => {
    const none = { n: 50, events: 0 };
    const { detail } = refusalOf(() => analysis(plan, [{ control: none, treatment: none }]));
    expect(detail).toMatch(/combination test cannot be left out.*p: 1/);
  });
});
