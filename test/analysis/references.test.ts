// Figures from getAnalysisResults of rpact 3.3.4 (4.5.0 for the means), which solves to about 1e-6, and from Jennison (2022).
import { describe, expect, test } from 'vitest';
import { analysis, field } from '../support/analysis.ts';
import { expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';

const survival = (hazardRatio: number, nullEffect = 1) => ({ type: 'survival', hazardRatio, nullEffect });
const everyHundred = (statistics: number[]) => statistics.map((z, k) => ({ z, events: 100 * (k + 1) }));
const limits = (answer, side: string) => field(answer, 'repeatedInterval').map((interval) => interval[side]);

describe('against rpact', () => {
  test.each([
    {
      name: 'classical O’Brien-Fleming, lower is better',
      plan: { looks: 4, maxEvents: 400, efficacy: { family: 'obrien-fleming' }, endpoint: survival(0.7) },
      z: [1, 2.1, 2.7],
      repeatedP: [0.4409152, 0.0854052, 0.0109272],
      lower: [0.3643216, 0.4956703, 0.5589612],
      upper: [1.8399129, 1.1139079, 0.9590011],
      p: 0.004702414,
      estimates: [0.5857212, 0.7357274, 0.926506],
    },
    {
      name: 'Wang-Tsiatis, to the end without rejecting',
      plan: {
        looks: 3,
        maxEvents: 300,
        efficacy: { family: 'wang-tsiatis', delta: 0.25 },
        endpoint: survival(1.4),
      },
      z: [1, 1.4, 1.7],
      repeatedP: [0.330005, 0.1500776, 0.0625381],
      lower: [0.7059384, 0.8798638, 0.9567592],
      upper: [2.1132506, 1.6887149, 1.5477491],
      p: 0.048262844,
      estimates: [0.9655386, 1.2139008, 1.523544],
    },
    {
      name: 'two-sided Pocock-type spending',
      plan: {
        looks: 3,
        maxEvents: 300,
        sides: 2,
        alpha: 0.05,
        efficacy: { family: 'lan-demets-pocock' },
        endpoint: survival(1.4),
      },
      z: [1.5, 2.8],
      repeatedP: [0.2950644, 0.0128556],
      lower: [0.855657, 1.0740433],
      upper: [2.1294967, 2.0555208],
      p: 0.025453662,
      estimates: [1.0509621, 1.4450173, 1.9303338],
    },
    {
      name: 'binding futility',
      plan: {
        looks: 3,
        maxEvents: 300,
        efficacy: { family: 'kim-demets', rho: 2 },
        futility: { family: 'fixed', values: [0, 0.5], binding: true },
        endpoint: survival(1.4),
      },
      z: [1, 1.6, 2.3],
      // rpact stops at 0.5. At the first look the level is the nominal p over the share spent, here above 1.
      repeatedP: [1, 0.1333292, 0.0135422],
      lower: [0.701465, 0.899952, 1.0310316],
      upper: [2.1267272, 1.7471086, 1.6497148],
      p: 0.017287771,
      estimates: [1.0195913, 1.2949105, 1.6412021],
    },
  ])('$name', ({ plan, z, repeatedP, lower, upper, p, estimates }) => {
    const answer = analysis(design(plan), everyHundred(z));
    expectClose(field(answer, 'repeatedP'), repeatedP, 3e-6);
    expectClose([limits(answer, 'lower'), limits(answer, 'upper')], [lower, upper], 3e-6);
    const { inference } = answer;
    expectClose(inference.p, p, 1e-7);
    expectClose([inference.lower, inference.medianUnbiased, inference.upper], estimates, 3e-6);
  });

  test('conditional power at a named effect, with a margin', () => {
    const plan = design({ looks: 3, maxEvents: 300, endpoint: survival(1, 1.25) });
    const answer = analysis(plan, [{ events: 100, hazardRatio: Math.exp(-0.06) }], { effects: [0.9] });
    expectClose(answer.conditionalPower.effects[0].power, 0.815919, 1e-6);
    expectClose(answer.conditionalPower.null, 0.0803947, 1e-6);
    expectClose(answer.looks[0].repeatedP, 0.3095983, 2e-6);
  });

  test('rates, whose repeated interval inverts the score test', () => {
    const plan = design({
      looks: 3,
      maxSampleSize: 600,
      endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.45 },
    });
    const answer = analysis(plan, [
      { control: { n: 100, events: 33 }, treatment: { n: 100, events: 45 } },
      { control: { n: 200, events: 66 }, treatment: { n: 200, events: 96 } },
    ]);
    expectClose(field(answer, 'repeatedP'), [0.237968, 0.0078221], 2e-6);
    expectClose(limits(answer, 'lower'), [-0.1343506, 0.026794], 2e-6);
    expectClose(limits(answer, 'upper'), [0.3600423, 0.2688791], 2e-6);
    expectClose(answer.inference.p, 0.001189315, 1e-8);
  });

  test('means with unknown variance', () => {
    const endpoint = { type: 'normal', difference: 2.5, sd: 4, test: 't' };
    const answer = analysis(design({ looks: [0.4, 0.7, 1], maxSampleSize: 100, endpoint }), [
      { control: { n: 20, mean: 10.3, sd: 3.7 }, treatment: { n: 20, mean: 12.1, sd: 4.1 } },
      { control: { n: 35, mean: 10.2, sd: 4.2 }, treatment: { n: 35, mean: 12.9, sd: 3.9 } },
    ]);
    expectClose(field(answer, 'p'), [0.0765834321, 0.0034452962], 1e-9);
    expectClose(field(answer, 'repeatedP'), [0.2627177, 0.014513], 2e-6);
    expectClose(
      [limits(answer, 'lower'), limits(answer, 'upper')],
      [
        [-2.705901, 0.269486],
        [6.305901, 5.130514],
      ],
      1e-5,
    );
    expectClose(answer.inference.p, 0.003635859, 1e-8);
  });
});

describe('against Jennison (2022)', () => {
  test('1.6(b): rates with information monitoring', () => {
    const bound = { family: 'kim-demets', rho: 3 };
    const endpoint = { type: 'binary', controlRate: 0.25, treatmentRate: 0.2, test: 'wald' };
    const plan = design({ looks: 5, efficacy: bound, futility: { ...bound, binding: true }, endpoint });
    const looks = [
      [310, 73, 306, 70],
      [612, 151, 602, 141],
      [915, 238, 925, 202],
      [1225, 324, 1222, 268],
    ].map(([n, events, m, others]) => ({ control: { n, events }, treatment: { n: m, events: others } }));
    const answer = analysis(plan, looks, { fractionBy: 'information' });
    // The third is printed as 2532, but 1 / (238 × 677 / 915³ + 202 × 723 / 925³) is 2532.55.
    expectClose(field(answer, 'information'), [864, 1662, 2532.55, 3345], 0.5);
    expectClose(field(answer, 'z'), [0.2, 0.51, 2.1, 2.61], 0.005);
    expect(answer.decision).toBe('stop-efficacy');
    // "Had the trial continued past analysis 4", the target is 1611 an arm, from rates rounded to three places.
    const spendingTimes = looks.map((look, k) => ({ ...look, spendingTime: 0.1 * (k + 1) }));
    const running = analysis(plan, spendingTimes, { fractionBy: 'information' });
    expectClose(running.targetSampleSize / 2, 1611, 2.5);
  });

  test('2.3: inference on termination', () => {
    const plan = design({
      looks: 4,
      power: 0.8,
      efficacy: { family: 'wang-tsiatis', delta: 0 },
      futility: { family: 'pampallona-tsiatis', delta: 0, binding: true },
    });
    const { inference } = analysis(
      plan,
      [1, 1.5, 2.6].map((z, k) => ({ z, fraction: (k + 1) / 4 })),
    );
    expectClose(inference.p, 0.0063, 5e-5);
    expectClose([inference.lower, inference.upper], [0.22, 1.77], 0.005);
  });
});
