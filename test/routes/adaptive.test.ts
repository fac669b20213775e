import { expect, test } from 'vitest';
import { ClosedTestRequest } from '../../schemas/adaptive/closed-tests.ts';
import { CombinationTestRequest, FisherBoundsRequest } from '../../schemas/adaptive/combination-tests.ts';
import { SampleSizeRequest } from '../../schemas/adaptive/sample-size.ts';
import { SurvivalCohortsRequest } from '../../schemas/adaptive/survival-cohorts.ts';
import { useService } from '../support/service.ts';

const service = useService();

test.each([
  ['fisher-bounds', FisherBoundsRequest, 'criticalValues'],
  ['combination-tests', CombinationTestRequest, 'interval'],
  ['sample-size', SampleSizeRequest, 'nextStageSize'],
  ['closed-tests', ClosedTestRequest, 'intersections'],
  ['survival-cohorts', SurvivalCohortsRequest, 'comparisons'],
])('%s answers its example, and forbids caching', async (path, schema, field) => {
  const answer = await service.post(`/adaptive/${path}`, schema.examples[0]);
  expect([answer.status, answer.headers['cache-control']], answer.text).toEqual([200, 'no-store']);
  expect(answer.body).toHaveProperty(field);
});

test('outcomes reach no log, even when they are refused', async () => {
  const hypotheses = [{ name: 'secret dose', stages: [{ p: 0.0123456 }, null, { p: 0.0123456 }] }];
  const request = { intersection: 'simes', combination: { method: 'fisher' }, hypotheses };
  const fault = await service.refused('/adaptive/closed-tests', request, 400);
  expect(fault.pointer).toBe('/hypotheses/0/stages/2');
  await service.ok('/adaptive/combination-tests', {
    combination: { method: 'fisher' },
    stages: [{ p: 0.0123456 }],
  });
  expect(service.log()).not.toMatch(/secret dose|0\.0123456/);
});
