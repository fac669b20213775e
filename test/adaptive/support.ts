// The adaptive routes' work from requests as a caller would write them, without the HTTP.
import { expect } from 'vitest';
import { ClosedTestRequest } from '../../schemas/adaptive/closed-tests.ts';
import { CombinationTestRequest, FisherBoundsRequest } from '../../schemas/adaptive/combination-tests.ts';
import { SampleSizeRequest } from '../../schemas/adaptive/sample-size.ts';
import { SurvivalCohortsRequest } from '../../schemas/adaptive/survival-cohorts.ts';
import { Refusal } from '../../src/refusal.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { finiteJson } from '../../workers/finite-json.ts';
import { adaptiveTasks } from '../../workers/tasks/adaptive.ts';

export const caller = (schema, task) => {
  const read = validatorFor(schema);
  return (request: object) => JSON.parse(finiteJson(task(read(request))));
};

export const fisherBounds = caller(FisherBoundsRequest, adaptiveTasks.fisherBounds);
export const combine = caller(CombinationTestRequest, adaptiveTasks.combinationTest);
export const closedTest = caller(ClosedTestRequest, adaptiveTasks.closedTest);
export const sampleSize = caller(SampleSizeRequest, adaptiveTasks.sampleSize);
export const cohorts = caller(SurvivalCohortsRequest, adaptiveTasks.survivalCohorts);

export const inverseNormal = (weights: number[], more = {}) => ({
  method: 'inverse-normal',
  weights,
  ...more,
});
export const stagesOf = (field: string, values: (number | null)[]) =>
  values.map((value) => (value === null ? null : { [field]: value }));
export const hypothesesOf = (field: string, table: (number | null)[][]) =>
  table.map((values, i) => ({ name: `H${i + 1}`, stages: stagesOf(field, values) }));

export const pluck = (entries, field: string) => entries.map((entry) => entry?.[field] ?? null);

export function expectRefusal(work: () => unknown, pointer: string, kind = 'invalid') {
  let caught: unknown;
  try {
    work();
  } catch (error) {
    caught = error;
  }
  expect(caught).toBeInstanceOf(Refusal);
  const refusal = caught as Refusal;
  expect([refusal.faults[0].pointer, refusal.kind], refusal.message).toEqual([pointer, kind]);
}
