import { expect, test } from 'vitest';
import { sampleSize } from '../adaptive/support.ts';
import { refusalOf, rowAnalysis } from '../support/analysis.ts';
import { column, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const endpoint = { type: 'normal', scale: 'ratio', ratio: 1.25, cv: 0.4, test: 't' };

test('it has the size that R’s power.t.test gives the logarithms, and their bounds', () => {
  expectClose(design({ looks: 1, endpoint }).sampleSize?.max, 127.2312312, 1e-5);
  const logged = {
    type: 'normal',
    difference: Math.log(0.9),
    sd: Math.sqrt(Math.log(1.16)),
    nullEffect: Math.log(1.2),
    test: 't',
  };
  const effects = (of: object) => column(design({ looks: 3, endpoint: of }), 'efficacy', 'effect');
  expectClose(effects({ ...endpoint, ratio: 0.9, nullEffect: 1.2 }), effects(logged).map(Math.exp), 1e-10);
});

test('rows are logged, and give R’s t.test', () => {
  const rows = (first: number) =>
    `arm,response\n${[first, 19, 8, 25, 14].map((y) => `new,${y}\n`).join('')}${[9, 7, 13, 10].map((y) => `old,${y}\n`).join('')}`;
  const run = (first: number) =>
    rowAnalysis(design({ looks: 1, endpoint }), rows(first), { control: 'old', final: true });
  const { looks, inference } = run(12);
  expectClose(
    [looks[0].t, inference?.lower, inference?.upper],
    [1.695428119, Math.exp(-0.1660437649), Math.exp(1.0073973065)],
    1e-7,
  );
  expect(refusalOf(() => run(0)).detail).toMatch(/Row 2.*above 0/);
});

test('it is simulated, and re-estimated from the standard deviation of the logarithms', () => {
  const request = { looks: 2, endpoint: { ...endpoint, allocationRatio: 2 } };
  const { scenarios } = simulate({
    design: request,
    scenarios: [{}, { effect: 1, cv: 0.8 }],
    replicates: 10_000,
  });
  expectNear(scenarios[0].reject, design(request).rounded?.power);
  expectNear(scenarios[1].reject, 0.025);
  const revised = { rule: 'nuisance', plannedSize: 100, usedSize: 40, nuisance: { blindedSd: 0.5 } };
  expectClose(
    sampleSize({ ...revised, endpoint: { ...endpoint, test: 'z' } }).totalSize,
    25 / Math.log(1.16),
    1e-8,
  );
});

test('a slip in a difference of means is not blamed on the ratio’s fields', () => {
  const fault = refusalOf(() => design({ looks: 1, endpoint: { type: 'normal', difference: 1, sdd: 2 } }));
  expect(fault.pointer).toBe('/endpoint/sdd');
});
