import { expect, test } from 'vitest';
import { interimBoundaries } from '../../../src/design/monitoring/monitor.ts';
import { sum } from '../../../src/numerics/arrays.ts';
import { analysis, refusalOf } from '../../support/analysis.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { designErrors } from '../../support/design-errors.ts';
import { slowCrossing } from '../../support/slow-integrator.ts';

const looks = [0.2, 0.45, 0.7, 1];
const points = [
  { time: 0.25, share: 0.05 },
  { time: 0.6, share: 0.3 },
];
const through = (distribution: string) => ({ family: 'two-point', points, distribution });

test.each([
  [{ family: 'exponential', nu: 0.75 }, [4.44486591, 3.03274899, 2.42633356, 2.00857131]],
  [{ family: 'xi-gallo', method: 1, gamma: 0.7 }, [5.94825844, 3.75070248, 2.80895699, 1.96622905]],
  [{ family: 'xi-gallo', method: 2, gamma: 0.3 }, [3.90951016, 2.68954927, 2.284133, 2.07570367]],
  [{ family: 'xi-gallo', method: 3, gamma: 0.05 }, [2.75955536, 2.35075974, 2.28546288, 2.24395668]],
  [through('logistic'), [3.13782739, 2.7190685, 2.36581995, 2.0539768]],
  [through('normal'), [3.15231141, 2.69650666, 2.39541952, 2.04796544]],
  [through('cauchy'), [3.08968028, 2.88429772, 2.10759142, 2.21490323]],
  [through('extreme-value'), [3.15330387, 2.69488513, 2.39809425, 2.04745362]],
  [through('extreme-value-2'), [3.14718962, 2.70483736, 2.38262035, 2.05050776]],
])('%j gives the bounds of gsDesign 3.9, serves for futility, and has repeated p-values', (efficacy, z) => {
  const made = design({ looks, efficacy });
  expectClose(column(made, 'efficacy'), z, 1e-7);
  const futility = { ...efficacy, ...('gamma' in efficacy && { gamma: 0.6 }), binding: true };
  const { alpha, power } = designErrors(design({ looks, efficacy, futility }));
  expect(Math.max(alpha, power)).toBeLessThan(1e-9);

  const at = (second: number) =>
    analysis(made, [
      { z: -1, fraction: 0.2 },
      { z: second, fraction: 0.45 },
    ]).looks[1].repeatedP;
  expectClose(at(z[1]), 0.025, 1e-7);
  expect(at(1)).toBeGreaterThan(0.1);
});

test('stated interim bounds stand, and the last takes the α that is left (slow integrator)', () => {
  for (const sides of [1, 2]) {
    const made = design({ looks, sides, efficacy: { family: 'fixed', values: [null, 3.5, 2.8] } });
    expect(column(made, 'efficacy').slice(0, 3)).toEqual([null, 3.5, 2.8]);
    expect(designErrors(made).alpha).toBeLessThan(1e-9);
    expect(codes(made)).toEqual([]);
  }
});

test.each([
  [{ family: 'fixed', values: [3, 3] }, '/efficacy/values'],
  [{ family: 'fixed', values: [2, 2, 2] }, '/efficacy/values'],
  [{ family: 'xi-gallo', method: 1, gamma: 0.4 }, '/efficacy/gamma'],
  [{ family: 'xi-gallo', method: 2, gamma: 0.1 }, '/efficacy/gamma'],
  [{ family: 'xi-gallo', method: 3, gamma: 0.01 }, '/efficacy/gamma'],
  [{ family: 'two-point', points: points.toReversed() }, '/efficacy/points/1/time'],
])('%j is refused', (efficacy, pointer) => {
  expect(refusalOf(() => design({ looks, efficacy })).pointer).toBe(pointer);
});

test('they stand whenever the looks fall, and a look beyond them has none (slow integrator)', () => {
  const made = design({ looks: 3, efficacy: { family: 'fixed', values: [3.5, 2.8] } });
  const information = [0.25, 0.7, 0.9, 1.1];
  const sent = { looks: information.map((fraction) => ({ fraction })), final: false };
  const efficacy = column(interimBoundaries(made, sent), 'efficacy');
  expect(efficacy.slice(0, 3)).toEqual([3.5, 2.8, null]);
  expectClose(sum(slowCrossing({ information, efficacy }, 0).benefit), 0.025, 1e-9);
});
