import { expect, test } from 'vitest';
import { interimBoundaries } from '../../../src/design/monitoring/monitor.ts';
import { boundsAtLevel } from '../../../src/multiplicity/graph/level-bounds.ts';
import { analysis } from '../../support/analysis.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { slowCrossing, total } from '../../support/slow-integrator.ts';

const efficacy = { family: 'haybittle-peto', z: 3 } as const;
const plan = design({ looks: 3, efficacy });
const at = (fractions: number[]) => ({ looks: fractions.map((fraction) => ({ fraction })), final: true });

/** rpact 4.4, getDesignGroupSequential with these information rates. */
const LATE = [0.37, 0.7, 1];
const RPACT = [3, 3, 1.97324446];

test('late looks keep z = 3, and the last bound is that of rpact, in a design and in a graph', () => {
  expectClose(column(interimBoundaries(plan, at(LATE)), 'efficacy'), RPACT, 1e-6);
  const test = { fractions: LATE, times: LATE, efficacy, planned: plan.spec.looks };
  expectClose(boundsAtLevel(test, 0.025).z, RPACT, 1e-6);
});

test('z = 2.75 at a late look goes on, with a repeated p-value above α', () => {
  const answer = analysis(plan, [
    { fraction: 0.37, z: 1.5 },
    { fraction: 0.7, z: 2.75 },
  ]);
  expect(answer.decision).toBe('continue');
  expect(answer.looks[1].repeatedP).toBeGreaterThan(0.025);
});

test('the repeated p-value is α on the last bound', () => {
  const looks = LATE.map((fraction, k) => ({ fraction, z: k < 2 ? 1 : RPACT[2] - 1e-6 }));
  expectClose(analysis(plan, looks).looks[2].repeatedP, 0.025, 1e-6);
});

test.each([
  [
    'binding futility',
    { looks: 3, efficacy, futility: { family: 'fixed', values: [0, 0.5], binding: true } },
    LATE,
  ],
  [
    'more looks than α can pay for',
    { looks: 2, efficacy: { ...efficacy, z: 2.3 } },
    [0.1, 0.25, 0.5, 0.75, 1],
  ],
])('α is spent exactly with %s (slow integrator)', (_, request, information) => {
  const answer = interimBoundaries(design(request), at(information));
  const bounds = { information, efficacy: column(answer, 'efficacy'), futility: column(answer, 'futility') };
  expectClose(total(slowCrossing(bounds, 0).benefit), 0.025, 1e-7);
});

test('a design of the first revision keeps the bounds that its trial has been given', () => {
  const answer = interimBoundaries({ ...plan, methodRevision: 1 }, at(LATE));
  expect(answer.looks[0].efficacy.z).toBeLessThan(2.99);
  expect(codes(answer)).toEqual(['superseded-method']);
});
