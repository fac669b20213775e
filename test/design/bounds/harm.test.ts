import { expect, test } from 'vitest';
import { interimBoundaries } from '../../../src/design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../../../src/design/planning/characteristics.ts';
import { runningSum, sum } from '../../../src/numerics/arrays.ts';
import { analysis, refusalOf } from '../../support/analysis.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { expectNear, refusal, simulate } from '../../support/simulation.ts';
import { slowCrossing } from '../../support/slow-integrator.ts';

const harm = { family: 'lan-demets-pocock', alpha: 0.1 };
const futility = { family: 'hwang-shih-decani', gamma: -2 };

test('a harm bound below futility changes nothing else, and mirrors a one-sided design of gsDesign 3.9', () => {
  const [made, without] = [design({ looks: 4, futility, harm }), design({ looks: 4, futility })];
  expectClose(column(made, 'harm'), [-1.8024489, -1.7456583, -1.7000437, -1.6651218], 1e-6);
  expectClose(made.drift, without.drift, 1e-10);
  expectClose(column(made, 'futility', 'spent'), column(without, 'futility', 'spent'), 1e-10);
  expectClose(made.information.expectedNull, without.information.expectedNull, 1e-9);
  expectClose(made.looks[3].harm?.spent, 0.1, 1e-10);
});

test.each([undefined, { ...futility, binding: true, skipLooks: [1, 2] }])(
  'where it acts alone, power counts it and α does not (slow integrator, futility %j)',
  (lower) => {
    const request = { looks: 4, futility: lower, harm: { family: 'pocock', alpha: 0.4 } };
    const made = design(request);
    const bounds = { information: made.spec.looks, efficacy: column(made, 'efficacy') };
    const [a, h] = [column(made, 'futility'), column(made, 'harm')];
    const obeyed = { ...bounds, futility: a.map((z, k) => Math.max(z ?? -Infinity, h[k])) };
    expectClose(sum(slowCrossing({ ...bounds, futility: a }, 0).benefit), 0.025, 1e-9);
    expectClose(sum(slowCrossing(obeyed, made.drift).benefit), 0.9, 1e-9);
    const alone = { ...bounds, efficacy: h.map(() => null), futility: h };
    expectClose(runningSum(slowCrossing(alone, 0).futility), column(made, 'harm', 'spent'), 1e-9);

    const [exact] = operatingCharacteristics(made, { effects: [0] }).scenarios;
    expectClose(exact.reject, sum(slowCrossing(obeyed, 0).benefit), 1e-9);
    const simulated = simulate({ design: request, truth: { theta: 0 }, replicates: 40_000 });
    expectNear(simulated.harm, sum(exact.harm ?? []));
    expectNear(simulated.reject, exact.reject);
  },
);

test('monitoring spends the harm α at the information observed', () => {
  const made = design({ looks: 3, harm });
  const looks = [0.4, 0.55, 1.1].map((fraction) => ({ fraction }));
  const h = column(interimBoundaries(made, { looks, final: false }), 'harm');
  const alone = { information: [0.4, 0.55, 1.1], efficacy: [null, null, null], futility: h };
  const wanted = [0.4, 0.55, 1].map((time) => 0.1 * Math.log(1 + (Math.E - 1) * time));
  expectClose(runningSum(slowCrossing(alone, 0).futility), wanted, 1e-9);
});

test('a stop for harm rejects nothing, and may be overruled', () => {
  const made = design({ looks: 4, futility, harm });
  const first = { z: -1.9, fraction: 0.25 };
  const stopped = analysis(made, [first]);
  expect(stopped.decision).toBe('stop-harm');
  expectClose(stopped.inference?.p, 0.9712834, 1e-6);
  expect(analysis(made, [{ ...first, z: -1.7 }]).decision).toBe('stop-futility');
  expect(codes(analysis(made, [first, { z: 1, fraction: 0.5 }]))).toContain('harm-overruled');
  const binding = design({ looks: 4, futility: { ...futility, binding: true }, harm });
  expect(refusalOf(() => analysis(binding, [first, { z: 1, fraction: 0.5 }])).pointer).toBe('/looks/1');
});

test('it is refused with two sides, and in a combination test', () => {
  expect(refusalOf(() => design({ looks: 3, sides: 2, harm })).pointer).toBe('/harm');
  expect(refusal({ design: { looks: 3, harm }, analysis: 'inverse-normal' }).pointer).toBe('/analysis');
});
