// Estimates and powers against trials simulated here, and against plain quadrature.
import { expect, test } from 'vitest';
import { biasAt } from '../../../src/analysis/inference/bias.ts';
import { wedgeOrdering } from '../../../src/analysis/inference/stagewise.ts';
import { plannedBoundary } from '../../../src/design/stored.ts';
import { density } from '../../../src/numerics/normal.ts';
import { integrate } from '../../../src/numerics/quadrature.ts';
import { Random } from '../../../src/numerics/random.ts';
import { sliceLooks } from '../../../src/sequential/boundary.ts';
import { conditionalPower } from '../../../src/sequential/conditional.ts';
import { predictivePower } from '../../../src/sequential/predictive-power.ts';
import { analysis, refusalOf } from '../../support/analysis.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { normalTail } from '../../support/slow-integrator.ts';

const pocock = { family: 'lan-demets-pocock' };
const oneSided = plannedBoundary(
  design({ looks: 4, efficacy: pocock, futility: { ...pocock, binding: true } }),
);
const wedged = plannedBoundary(
  design({ looks: 4, sides: 2, alpha: 0.05, efficacy: pocock, futility: { ...pocock, binding: true } }),
);

function simulate({ sides, information, efficacy, futility }, theta: number, count: number) {
  const random = new Random(11, 0);
  return Array.from({ length: count }, () => {
    for (let k = 0, score = 0; ; k++) {
      const gain = information[k] - (information[k - 1] ?? 0);
      score += theta * gain + Math.sqrt(gain) * random.normal();
      const z = score / Math.sqrt(information[k]);
      const size = sides === 2 ? Math.abs(z) : z;
      if (size >= efficacy[k] || size <= futility[k])
        return { estimate: score / information[k], rejected: size >= efficacy[k] };
    }
  });
}

const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;

test.each([oneSided, wedged])(
  'the bias of the MLE with $sides sides is what simulation gives',
  (boundary) => {
    // The standard error of the mean is under 0.004.
    expectClose(
      biasAt(boundary, 3),
      mean(simulate(boundary, 3, 200_000).map(({ estimate }) => estimate - 3)),
      0.012,
    );
  },
);

test('with two looks the bias has a closed form', () => {
  const boundary = { sides: 1 as const, information: [0.4, 1], efficacy: [2.5, 2], futility: [-Infinity, 2] };
  const root = Math.sqrt(0.4);
  expectClose(biasAt(boundary, 3), (1 / 0.4 - 1) * root * density(2.5 - 3 * root), 1e-11);
});

test('stops in an inner wedge rank by their estimates', () => {
  const estimate = 0.3 / Math.sqrt(0.5);
  const trials = simulate(wedged, 1, 100_000);
  const higher = mean(trials.map((trial) => Number(trial.estimate > (trial.rejected ? 0 : estimate))));
  const { above, below } = wedgeOrdering(wedged, 1, 0.3)(1);
  expectClose(above, higher, 0.005);
  expectClose(above + below, 1, 1e-10);
});

test.each([
  [oneSided, { mean: 0, precision: 0 }],
  [oneSided, { mean: 3, precision: 0.7 }],
  [wedged, { mean: 0, precision: 0 }],
  [wedged, { mean: -1, precision: 4 }],
])('predictive power is conditional power averaged over the posterior (%#)', (boundary, prior) => {
  const later = sliceLooks(boundary, 1);
  const precision = prior.precision + 0.25;
  const centre = (prior.precision * prior.mean + 0.6) / precision;
  const weighted = (x) => density(x) * conditionalPower(later, centre + x / Math.sqrt(precision), 0.25, 1.2);
  expectClose(
    predictivePower(later, { information: 0.25, score: 0.6 }, prior),
    integrate(weighted, -8, 8, 20, 8),
    1e-9,
  );
});

test('with one look left and a flat prior, predictive power has a closed form', () => {
  const answer = analysis(design({ looks: 2 }), [{ z: 1.5, fraction: 0.5 }]);
  const bound = design({ looks: 2 }).looks[1].efficacy.z;
  expectClose(answer.predictivePower, normalTail((bound * Math.sqrt(0.5) - 1.5) / Math.sqrt(0.5)), 1e-10);
});

test('a sharp prior on a ratio gives the conditional power there, and the estimate gives the trend', () => {
  const plan = design({ looks: 4, endpoint: { type: 'survival', hazardRatio: 0.7 } });
  const options = { prior: { mean: 0.8, sd: 1e-8 }, effects: [0.8, 0.85, 0.7, 1] };
  const { predictivePower: predicted, conditionalPower: powers } = analysis(
    plan,
    [{ hazardRatio: 0.85, events: 120 }],
    options,
  );
  expectClose(
    powers.effects.map(({ power }) => power),
    [predicted, powers.trend, powers.design, powers.null],
    1e-9,
  );
});

test('conditional power uses the variance that the data show', () => {
  const plan = (sd) =>
    design({ looks: 3, maxSampleSize: 300, endpoint: { type: 'normal', difference: 1, sd } });
  const look = { control: { n: 50, mean: 0, sd: 5 }, treatment: { n: 50, mean: 1, sd: 5 } };
  const [hopeful, right] = [2.5, 5].map((sd) => analysis(plan(sd), [look]));
  expectClose(hopeful.conditionalPower.design, right.conditionalPower.design, 1e-10);
  expectClose([hopeful.targetSampleSize, right.targetSampleSize], [1200, 300], 1e-8);
  expect([codes(hopeful), codes(right)]).toEqual([['variance-differs'], []]);
});

test.each([1, -1])('a secondary endpoint takes ρ σ₂ / σ₁ of the bias (direction %i)', (theta) => {
  const plan = design({ looks: 3, efficacy: pocock, endpoint: { theta } });
  const secondary = [{ name: 'weight', estimate: 2, standardError: 0.2, correlation: 0.6 }];
  const { inference } = analysis(plan, [{ estimate: 1.3 * theta, standardError: 0.5 }], { secondary });
  const bias = inference.mle - inference.biasAdjusted;
  expect(bias * theta).toBeGreaterThan(0.05);
  expectClose(inference.secondary[0].biasAdjusted, 2 - 0.6 * (0.2 / 0.5) * bias, 1e-12);
});

const spending = { family: 'kim-demets', rho: 1.368 };
const cholesterol = design({
  looks: [3.5, 6.75, 12],
  maxInformation: 12,
  efficacy: spending,
  futility: spending,
});
const late = (statistics: number[], information: number[]) =>
  analysis(
    cholesterol,
    statistics.map((z, k) => ({ z, information: information[k] })),
    { overrun: true },
  );

test('the deletion method has the power of 0.872 in Jennison (2022), 2.2', () => {
  const bounds = [late([3, 3], [3.5, 5.5]), late([1, 3, 3], [3.5, 6.75, 8.75])].map(
    ({ looks }) => looks.at(-1).efficacy.z,
  );
  const { information, efficacy, futility } = plannedBoundary(cholesterol);
  const random = new Random(5, 0);
  const step = (gain: number) => gain + Math.sqrt(gain) * random.normal();
  const rejects = () => {
    for (let k = 0, score = 0, reached = 0; ; k++) {
      score += step(12 * information[k] - reached);
      reached = 12 * information[k];
      if (score <= futility[k] * Math.sqrt(reached)) return 0;
      if (score >= efficacy[k] * Math.sqrt(reached))
        return Number(k === 2 || score + step(2) >= bounds[k] * Math.sqrt(reached + 2));
    }
  };
  expectClose(mean(Array.from({ length: 300_000 }, rejects)), 0.872, 0.002);
});

test('deletion gives the inference of a trial whose look fell late', () => {
  const answer = late([1, 2.5, 2.6], [3.5, 6.75, 8.75]);
  const asIf = (z, information) =>
    analysis(cholesterol, [
      { z: 1, information: 3.5 },
      { z, information },
    ]).inference;
  expect(answer.decision).toBe('stop-efficacy');
  expect(answer.looks.map(({ look, overrun }) => [look, overrun])).toEqual([
    [1, undefined],
    [2, undefined],
    [3, true],
  ]);
  expect([answer.inference, answer.inferenceAtStop]).toEqual([asIf(2.6, 8.75), asIf(2.5, 6.75)]);
});

test('late data can undo a rejection, but never make one', () => {
  const undone = late([2.7, 1.5], [3.5, 5.5]);
  expect([undone.decision, codes(undone)]).toEqual(['stop-futility', ['overrun-reverses']]);
  const unmade = late([-0.5, 2.6], [3.5, 5.5]);
  expect([unmade.decision, codes(unmade)]).toEqual(['stop-futility', ['overrun-not-rejected']]);
  expect(refusalOf(() => late([1, 3], [3.5, 5.5])).pointer).toBe('/overrun');
  expect(refusalOf(() => late([3, 3], [3.5, 2])).pointer).toBe('/looks/1');
});
