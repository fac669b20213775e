import { expect, test } from 'vitest';
import { interimBoundaries } from '../../../src/design/monitoring/monitor.ts';
import { sum } from '../../../src/numerics/arrays.ts';
import { analysis, refusalOf } from '../../support/analysis.ts';
import { column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { designErrors } from '../../support/design-errors.ts';
import { expectNear, simulate } from '../../support/simulation.ts';
import { normalTail, slowCrossing } from '../../support/slow-integrator.ts';

const looks = [0.2, 0.45, 0.7, 1];

test('a chosen total under the null gives the interim bounds and size of gsDesign 3.9 (astar)', () => {
  const futility = { family: 'hwang-shih-decani', gamma: 1, under: 'null', total: 0.5 };
  const made = design({ looks, futility });
  expectClose(column(made, 'futility').slice(0, 3), [-1.06524798, -0.712377661, -0.488280922], 1e-6);
  expectClose(made.inflationFactor, 1.02535493, 1e-6);
});

test.each([
  { family: 'kim-demets', rho: 2, sides: 1 },
  { family: 'fixed', values: [-0.5, 0, 0.5], sides: 1 },
  { family: 'fixed', scale: 'conditional-power', values: [0.6, 0.4, 0.3], sides: 1 },
])('futility in one direction, with two sides: %j (slow integrator, simulation)', (futility) => {
  const request = { looks, sides: 2, alpha: 0.05, efficacy: { family: 'pocock' }, futility };
  const made = design(request);
  const [b, a] = [column(made, 'efficacy'), column(made, 'futility')];
  expectClose(b, column(design({ ...request, futility: undefined }), 'efficacy'), 1e-12);
  const harm = b.map((z) => -z);
  const bounds = { information: looks, efficacy: b, futility: a, harm, futilityFrom: harm };
  expectClose(sum(slowCrossing(bounds, made.drift).benefit), 0.9, 1e-9);
  const underNull = slowCrossing(bounds, 0);
  expectClose(column(made, 'futility', 'stopNull'), underNull.futility, 1e-9);
  const sent = { looks: looks.map((fraction) => ({ fraction })), final: false };
  expectClose(column(interimBoundaries(made, sent), 'futility'), a, 1e-7);

  const decisions = [a[0] + 0.01, a[0] - 0.01, -3].map(
    (z) => analysis(made, [{ z, fraction: 0.2 }]).decision,
  );
  expect(decisions).toEqual(['continue', 'stop-futility', 'stop-harm']);
  const simulated = simulate({ design: request, truth: { theta: 0 }, replicates: 40_000 });
  expectNear(simulated.harm, sum(underNull.harm));
});

test('with one look ahead, predictive power is Φ((z − b √t) / √(1 − t)) (Spiegelhalter and others 1986)', () => {
  const futility = { family: 'fixed', scale: 'predictive-power', values: [0.2] };
  const [z, final] = column(design({ looks: [0.4, 1], futility }), 'futility');
  expectClose(normalTail((final * Math.sqrt(0.4) - z) / Math.sqrt(0.6)), 0.2, 1e-8);
});

test.each([false, true])(
  'an analysis on that bound has the stated predictive power (binding %s)',
  (binding) => {
    const futility = { family: 'fixed', scale: 'predictive-power', values: [0.05, 0.1, 0.2], binding };
    const made = design({ looks, futility });
    const { alpha, power } = designErrors(made);
    expect(Math.max(alpha, power)).toBeLessThan(1e-9);
    const z = column(made, 'futility')[0] + 1e-9;
    expectClose(analysis(made, [{ z, fraction: 0.2 }]).predictivePower, 0.05, 1e-6);
  },
);

test.each([
  [{ futility: { family: 'kim-demets', rho: 1, total: 0.5 } }, '/futility/total'],
  [{ futility: { family: 'kim-demets', rho: 1, under: 'null', total: 0.99 } }, '/futility/total'],
  [{ futility: { family: 'kim-demets', rho: 1, sides: 2 } }, '/futility/sides'],
  [{ sides: 2, futility: { family: 'kim-demets', rho: 1, sides: 1, binding: true } }, '/futility/binding'],
])('%j is refused', (request, pointer) => {
  expect(refusalOf(() => design({ looks, ...request })).pointer).toBe(pointer);
});
