import { describe, expect, test } from 'vitest';
import { codes } from '../support/close.ts';
import { useService } from '../support/service.ts';

const service = useService();

const NORMAL = { type: 'normal', difference: 0.4, sd: 1 };
const TRIAL = { treatments: 3, looks: 3, futility: { family: 'fixed', values: [0, 0.5] }, endpoint: NORMAL };
const create = (changes = {}) => service.ok('/designs/multi-arm', { ...TRIAL, ...changes });
const analysesOf = async (changes = {}) => `/designs/${(await create(changes)).id}/analyses`;
const looks = (...z: (number | null)[][]) => ({
  looks: z.map((values, k) => ({ fraction: (k + 1) / 3, z: values })),
});

test('a design is stored, and its spec gives the same id', async () => {
  const design = await create();
  expect(design.kind).toBe('multi-arm');
  expect((await service.http.get(`/designs/${design.id}`)).body).toEqual(design);
  expect((await service.ok('/designs/multi-arm', design.spec)).id).toBe(design.id);
  expect((await create({ treatments: 2 })).id).not.toBe(design.id);
});

test('sizes are by arm, and an allocation off the plan is warned of', async () => {
  const path = `/designs/${(await create()).id}/boundaries`;
  const answer = await service.ok(path, { looks: [{ sampleSize: { control: 60, treatment: 40 } }] });
  expect(answer.looks[0]).toMatchObject({ information: expect.closeTo(24, 9), sampleSize: 180 });
  expect(codes(answer)).toEqual(['allocation-differs']);
  expect((await service.refused(path, { looks: [{ sampleSize: 180 }] }, 400)).pointer).toBe(
    '/looks/0/sampleSize',
  );
});

describe('analyses', () => {
  test('arms are dropped and rejected one by one, and nothing is kept', async () => {
    const answer = await service.post(await analysesOf(), looks([-0.2, 1, 2.7319457], [null, null, 3.4]));
    expect(answer.body.looks.map(({ decision }) => decision)).toEqual(['continue', 'stop-efficacy']);
    expect(answer.body.arms).toMatchObject([
      { decision: 'stop-futility', rejected: false },
      { decision: 'dropped', rejectedAt: null },
      { decision: 'stop-efficacy', rejected: true, rejectedAt: 2 },
    ]);
    expect(answer.headers['cache-control']).toBe('no-store');
    expect(service.log()).not.toContain('7319457');
  });

  test('a dropped arm cannot return, and every arm is accounted for', async () => {
    const path = await analysesOf();
    expect((await service.refused(path, looks([1, null, 1], [1, 1, 1]), 400)).pointer).toBe('/looks/1/z/1');
    expect((await service.refused(path, looks([1, 1]), 400)).pointer).toBe('/looks/0/z');
  });

  test('futility can be overruled only if it does not bind', async () => {
    const body = looks([-1, 1, 5], [4, 1, null], [null, 2, null]);
    const answer = await service.ok(await analysesOf(), body);
    expect(answer.arms.map(({ rejectedAt }) => rejectedAt)).toEqual([2, null, 1]);
    expect(codes(answer)).toEqual(['futility-overruled', 'continued-after-efficacy']);
    const binding = await analysesOf({ futility: { ...TRIAL.futility, binding: true } });
    expect((await service.refused(binding, body, 422)).pointer).toBe('/looks/1/z/0');
  });

  test('with two sides a harmful arm is rejected and the others go on', async () => {
    const answer = await service.ok(await analysesOf({ sides: 2, futility: null }), looks([-5, -1, 1]));
    expect(answer).toMatchObject({
      decision: 'continue',
      arms: [{ decision: 'stop-harm', rejected: true }, {}, {}],
    });
  });
});

test.each([
  [400, '/treatments', { treatments: 9 }],
  [400, '/looks', { looks: 6 }],
  [400, '/looks/1', { looks: [0.5, 0.501, 1] }],
  [400, '/power', { power: 0.99999 }],
  [400, '/otherEffect', { otherEffect: 0.4 }],
  [400, '/endpoint/arms', { endpoint: { ...NORMAL, arms: 1 } }],
  [
    400,
    '/endpoint/allocationRatio',
    { looks: 5, futility: null, endpoint: { ...NORMAL, allocationRatio: 3 } },
  ],
  [
    400,
    '/endpoint/accrual',
    {
      endpoint: {
        type: 'survival',
        hazardRatio: 0.7,
        controlMedian: 6,
        accrual: [{ duration: 9, rate: 1 }],
        followUp: 6,
      },
    },
  ],
  [
    400,
    '/futility/binding',
    { futility: { family: 'fixed', values: [0.1, 0.1], scale: 'conditional-power', binding: true } },
  ],
  [422, '/futility', { futility: { family: 'fixed', values: [2.9, 2], binding: true } }],
  [422, '/futility/values/1', { futility: { family: 'fixed', values: [0, 4] } }],
  [422, '/maxSampleSize', { maxSampleSize: 4 }],
  [422, '/maxSampleSize', { maxSampleSize: 1e8 }],
])('a design is refused with %i at %s', async (status, pointer, changes) => {
  expect(await service.refused('/designs/multi-arm', { ...TRIAL, ...changes }, status)).toMatchObject({
    pointer,
  });
});

describe('select the best', () => {
  const ASTHMA = { treatments: 4, sd: 3.5355, perArm: [100, 500], futilityEstimate: 0 };

  test('its answer is not to be kept', async () => {
    const answer = await service.post('/adaptive/select-best', {
      ...ASTHMA,
      stages: [{ z: 1.88 }, { z: 1.75 }],
    });
    expect(answer.body.decision).toBe('stop-efficacy');
    expect(answer.headers['cache-control']).toBe('no-store');
  });

  test.each([
    [400, '/stages/0/p', { stages: [{ p: 3 }] }],
    [400, '/stages/1', { stages: [{ z: 1 }, { estimate: 0.4 }] }],
    [400, '/perArm', { perArm: null, effect: 1, stages: [{ z: 1 }] }],
    [400, '/effect', { perArm: null }],
    [400, '/otherEffect', { effect: 1, otherEffect: 1 }],
    [422, '/futilityEstimate', { futilityEstimate: 2 }],
    [422, '/futilityEstimate', { perArm: null, effect: 1, futilityEstimate: 1 }],
  ])('it is refused with %i at %s', async (status, pointer, changes) => {
    expect(await service.refused('/adaptive/select-best', { ...ASTHMA, ...changes }, status)).toMatchObject({
      pointer,
    });
  });
});
