// A non-binding futility bound that is counted.
import { expect, test } from 'vitest';
import { inverseNormal, sampleSize } from '../../adaptive/support.ts';
import { analysis } from '../../support/analysis.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { analysisOf, delayed, withPipeline } from '../../support/delayed.ts';
import { design } from '../../support/design.ts';
import { normalTail, slowCrossing, total } from '../../support/slow-integrator.ts';

const futility = { family: 'hwang-shih-decani', gamma: -2 };
const plan = design({ looks: 3, futility });
const overruled = [
  { fraction: 1 / 3, z: -0.4 },
  { fraction: 2 / 3, z: 0.3 },
];

test('withFutility counts a bound that was overruled (slow integrator)', () => {
  const answer = analysis(plan, overruled);
  const bounds = {
    information: [1 / 3, 2 / 3],
    efficacy: [plan.looks[0].efficacy.z, 0.3],
    futility: [plan.looks[0].futility.z, null],
  };
  const above = (theta: number) =>
    total(slowCrossing(bounds, theta * Math.sqrt(plan.information.max)).benefit);
  expectClose(Object.values(answer.inference.withFutility).map(above), [0.025, 0.975], 1e-7);
  expect(codes(answer)).toContain('interval-ignores-futility');
});

test('obeyFutility reports that interval, and leaves the p-value', () => {
  const [usual, obeying] = [false, true].map((obeyFutility) => analysis(plan, overruled, { obeyFutility }));
  expect(obeying.inference).toEqual({ ...usual.inference, ...usual.inference.withFutility });
  expect(codes(obeying)).not.toContain('interval-ignores-futility');
});

test('a design whose futility binds has one interval', () => {
  const binding = design({ looks: 3, futility: { ...futility, binding: true } });
  expect(analysis(binding, overruled.slice(0, 1)).inference.withFutility).toBeUndefined();
});

test('conditional power that obeys the bound is that of the slow integrator, with or without a delay', () => {
  const request = { futility: { family: 'kim-demets', rho: 1 } };
  const bold = design({ looks: 3, ...request });
  const looks = [{ fraction: 1 / 3, z: 0.6 }];
  // The score from here on, as a trial of its own.
  const onward = (bounds: number[]) =>
    [1, 2].map((k) => (bounds[k] * Math.sqrt((k + 1) / 3) - 0.6 * Math.sqrt(1 / 3)) / Math.sqrt(k / 3));
  const rest = {
    information: [1 / 3, 2 / 3],
    efficacy: onward(column(bold, 'efficacy')),
    futility: onward(column(bold, 'futility')),
  };
  const wanted = total(slowCrossing(rest, bold.drift).benefit);
  const late = delayed({ looks: withPipeline([1, 2, 3], 0), ...request });
  for (const run of [
    (options) => analysis(bold, looks, options),
    (options) => analysisOf(late, { looks: [{ ...looks[0], pipeline: 0 }], ...options }),
  ]) {
    expectClose(run({ obeyFutility: true }).conditionalPower.design, wanted, 1e-6);
    expect([codes(run({})), codes(run({ obeyFutility: true }))]).toEqual([['power-ignores-futility'], []]);
  }
});

test('the next stage of an adaptive trial has the conditional power of rpact 4.4, and the size that reaches it', () => {
  const request = {
    combination: inverseNormal([1, 1, 1], {
      efficacy: { family: 'lan-demets-obrien-fleming' },
      futility: { family: 'fixed', values: [0, 1.2] },
    }),
    stages: [{ z: 0.3, sampleSize: 60 }],
    endpoint: { type: 'normal', difference: 0.4, sd: 1 },
  };
  expectClose(
    sampleSize({ ...request, nextStageSize: 60, obeyFutility: true }).conditionalPower,
    0.39554,
    1e-5,
  );
  expect(codes(sampleSize({ ...request, nextStageSize: 60 }))).toEqual(['power-ignores-futility']);
  expect(sampleSize({ ...request, targetPower: 0.8, obeyFutility: true }).nextStageSize).toBeGreaterThan(
    sampleSize({ ...request, targetPower: 0.8 }).nextStageSize,
  );
});

const oneDirection = () =>
  design({ looks: 3, alpha: 0.05, sides: 2, futility: { family: 'fixed', values: [0, 0.5], sides: 1 } });

test('a first-look futility stop on the side of harm has the ordinary interval, and does not reject', () => {
  const { looks, inference } = analysis(oneDirection(), [{ fraction: 1 / 3, z: -2.5 }]);
  const limits = [-2.5 - 1.959963985, -2.5 + 1.959963985].map((z) => z / Math.sqrt(looks[0].information));
  expectClose([inference?.lower, inference?.upper], limits, 1e-6);
  expect(inference?.p).toBeGreaterThan(0.05);
});

test('a futility bound in one direction is not mirrored: the limits solve the stagewise equations', () => {
  const made = oneDirection();
  const { looks, inference } = analysis(made, [
    { fraction: 1 / 3, z: 0.3 },
    { fraction: 2 / 3, z: -0.5 },
  ]);
  const [first, second] = looks.map(({ information }) => information);
  const bound = made.looks[0].efficacy?.z ?? Number.NaN;
  /** P(efficacy at look 1, or 0 < Z₁ < bound and Z₂ > −0.5), by the midpoint rule. */
  const above = (theta: number): number => {
    const [mean, step] = [theta * Math.sqrt(first), bound / 2000];
    let chance = normalTail(bound - mean);
    for (let z = step / 2; z < bound; z += step) {
      const needed = -0.5 * Math.sqrt(second) - z * Math.sqrt(first) - theta * (second - first);
      const density = Math.exp(-((z - mean) ** 2) / 2) / Math.sqrt(2 * Math.PI);
      chance += step * density * normalTail(needed / Math.sqrt(second - first));
    }
    return chance;
  };
  const { lower = 0, upper = 0 } = inference?.withFutility ?? {};
  expectClose([above(lower), above(upper)], [0.025, 0.975], 1e-5);
});
