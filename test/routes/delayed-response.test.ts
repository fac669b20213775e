import { expect, test } from 'vitest';
import { CHOLESTEROL, rhoFamily, withPipeline } from '../support/delayed.ts';
import { useService } from '../support/service.ts';

const service = useService();

const PATH = '/designs/delayed-response';
const SPENDING = { ...CHOLESTEROL, ...rhoFamily(1.345) };
const OPTIMAL = { looks: withPipeline([0.3, 0.6, 1], 0.2), minimize: { type: 'normal-prior' } };

const under = async (route: string) => `/designs/${(await service.ok(PATH, SPENDING)).id}/${route}`;

test.each([SPENDING, OPTIMAL, { ...SPENDING, fixedPipeline: true }])(
  'a design is stored, and its spec gives its id',
  async (request) => {
    const created = await service.post(PATH, request);
    expect([created.status, created.body.kind]).toEqual([201, 'delayed-response']);
    expect((await service.http.get(created.headers.location)).body).toEqual(created.body);
    const again = await service.post(PATH, created.body.spec);
    expect([again.status, again.body.id]).toEqual([200, created.body.id]);
  },
);

test.each([
  [
    { looks: withPipeline([28, 54, 96], 50) },
    422,
    '/looks/1/pipeline',
    /overruns.*from 24 up to, but not, 42/,
  ],
  [{ looks: withPipeline([28, 54, 96], 42) }, 422, '/looks/1/pipeline', /overruns/],
  [
    {
      looks: [
        { observed: 50, pipeline: 9 },
        { observed: 96, pipeline: 9 },
      ],
    },
    422,
    '/looks/1/pipeline',
    /can only be 0/,
  ],
  [
    { looks: [{ observed: 2, pipeline: 5 }, { observed: 4, pipeline: 1 }, { observed: 9 }] },
    422,
    '/looks/1/pipeline',
    /fewer would have been recruited/,
  ],
  [
    { ...SPENDING, maxSampleSize: undefined, looks: withPipeline([1, 2], 70), fixedPipeline: true },
    422,
    '/looks/0/pipeline',
    /overruns/,
  ],
  [
    { ...OPTIMAL, looks: withPipeline([1, 2], 70), fixedPipeline: true },
    422,
    '/looks/0/pipeline',
    /overruns/,
  ],
  [{ ...OPTIMAL, inflationFactor: 1 }, 422, '/inflationFactor', /from 1.000001 to 1.999/],
  [{ ...OPTIMAL, inflationFactor: 2.1 }, 422, '/inflationFactor', /from 1.000001 to 1.999/],
  [{ ...CHOLESTEROL, minimize: {}, maxSampleSize: 80 }, 422, '/maxSampleSize', /subjects from 84.0/],
  [{ looks: [{ observed: 0.5 }, { observed: 1 }] }, 400, '/looks/0/pipeline', /no pipeline/],
  [{ looks: withPipeline([0.3, 0.6], 0.1) }, 400, '/looks/1/observed', /final analysis/],
  [{ ...SPENDING, sides: 2 }, 400, '/sides', /one-sided/],
  [{ ...SPENDING, efficacy: { family: 'pocock' } }, 400, '/efficacy/family', /lan-demets-pocock/],
  [
    { ...SPENDING, futility: { family: 'lan-demets-pocock', under: 'null' } },
    400,
    '/futility/under',
    /spends β/,
  ],
  [{ ...SPENDING, minimize: {} }, 400, '/efficacy', /only one/],
  [{ ...SPENDING, holdDecisionBounds: false }, 400, '/holdDecisionBounds', /minimize/],
  [{ ...OPTIMAL, inflationFactor: 1.1, maxInformation: 12 }, 400, '/maxInformation', /only one/],
])('%j is refused', async (request, status, pointer, detail) => {
  expect(await service.refused(PATH, request, status)).toEqual({
    pointer,
    detail: expect.stringMatching(detail),
  });
});

test.each([
  [{ looks: [{ sampleSize: 30 }], withPipeline: { sampleSize: 16 } }, '/withPipeline'],
  [{ looks: [{ sampleSize: 96 }], withPipeline: { sampleSize: 99 } }, '/withPipeline'],
  [{ looks: [{ sampleSize: 96, pipeline: 3 }] }, '/looks/0/pipeline'],
  [{ looks: [{ fraction: 0.3, pipeline: 16 }] }, '/looks/0/pipeline'],
])('monitoring refuses %j', async (request, pointer) => {
  expect((await service.refused(await under('boundaries'), request, 422)).pointer).toBe(pointer);
});

test('a design’s distance from the optimum counts its pipeline', async () => {
  const { sampleSize, power } = await service.ok(PATH, SPENDING);
  const best = await service.ok(PATH, { ...CHOLESTEROL, power, minimize: { effects: [0, 1] } });
  const { design, optimum } = await service.ok(await under('efficiency'), {});
  expect(design.sampleSize).toBeCloseTo((sampleSize.expectedNull + sampleSize.expectedAlternative) / 2, 7);
  expect(optimum.objective).toBeCloseTo(best.objective, 7);
  expect((await service.ok(`/designs/${best.id}/efficiency`, {})).excess).toBeCloseTo(0, 7);
});

test('outcomes are neither cached nor logged, and the boundaries route takes none', async () => {
  const request = {
    looks: [{ z: 2.876543, sampleSize: 28, pipeline: 16 }],
    withPipeline: { z: 2.345678, sampleSize: 44 },
  };
  const path = await under('analyses');
  const answer = await service.post(path, request);
  expect([answer.body.decision, answer.headers['cache-control']]).toEqual(['stop-efficacy', 'no-store']);
  await service.refused(path, { looks: [...request.looks, { z: 2.345678, sampleSize: 44 }] }, 422);
  await service.refused(await under('boundaries'), request, 400);
  expect(service.log()).not.toMatch(/2\.87654|2\.34567/);
});
