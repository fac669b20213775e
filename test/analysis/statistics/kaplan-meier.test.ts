import { expect, test } from 'vitest';
import {
  kaplanMeierByArm,
  medianSurvival,
  reaches,
  restrictedMean,
  survivalAt,
} from '../../../src/analysis/statistics/kaplan-meier.ts';
import { expectClose } from '../../support/close.ts';
import { MERCAPTOPURINE, PLACEBO } from '../../support/remission.ts';

const all = [...MERCAPTOPURINE, ...PLACEBO];
const { control, treatment } = kaplanMeierByArm({
  time: Float64Array.from(all, Math.abs),
  event: Uint8Array.from(all, (time) => Number(time > 0)),
  treated: Uint8Array.from(all, (_, i) => Number(i < MERCAPTOPURINE.length)),
});
const withError = ({ estimate, variance }) => [estimate, Math.sqrt(variance)];

test('survival, restricted means and medians are those of R’s survfit', () => {
  expectClose(withError(survivalAt(control, 10)), [0.380952380952, 0.1059711695741], 1e-11);
  expectClose(withError(survivalAt(treatment, 22)), [0.53781512605, 0.128233751693], 1e-11);
  expectClose(withError(restrictedMean(control, 20)), [8.42857142857, 1.2680826825], 1e-10);
  expectClose(withError(restrictedMean(treatment, 20)), [16.11652661064, 1.25156019601], 1e-10);
  expect([control, treatment].map(medianSurvival)).toEqual([8, 23]);
});

test('a curve is known to its last time, and beyond only once it has reached 0', () => {
  expect(survivalAt(treatment, 5)).toEqual({ estimate: 1, variance: 0 });
  expect(survivalAt(control, 30)).toEqual({ estimate: 0, variance: 0 });
  expect([reaches(treatment, 35), reaches(treatment, 36), reaches(control, 36)]).toEqual([true, false, true]);
});
