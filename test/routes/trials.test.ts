import { hash } from 'node:crypto';
import { expect, test } from 'vitest';
import { serveHere } from '../support/jobs.ts';
import { departures, operationsOf } from '../support/openapi.ts';
import { useService } from '../support/service.ts';
import { newTrial, SURVIVAL } from '../support/trials.ts';

const service = useService();

const LOOKS = [
  { events: 140, date: '2025-03-01' },
  { events: 262, date: '2025-11-01' },
  { events: 395, date: '2026-06-01', final: true },
];

async function trialAt(count: number, looks: object[] = LOOKS, design: unknown = SURVIVAL) {
  const trial = await newTrial(service, design);
  for (const [k, look] of looks.slice(0, count).entries()) await trial.enter(k + 1, look).expect(201);
  return trial;
}

test('a trial from its first look to its last has the bounds of an independent quadrature', async () => {
  const trial = await trialAt(0);
  expect(await trial.read()).toMatchObject({
    status: 'running',
    looks: [],
    next: { look: 1, events: 133, final: false },
  });
  for (const [k, z] of [3.612788736, 2.538770966, 1.989744399].entries()) {
    const { body } = await trial.enter(k + 1, LOOKS[k]).expect(201);
    expect(body.efficacy.z).toBeCloseTo(z, 8);
    await trial.enter(k + 1, LOOKS[k]).expect(200, body);
    if (k === 1) expect((await trial.read()).next).toMatchObject({ look: 3, events: 400, final: true });
  }
  expect(await trial.read()).toMatchObject({ status: 'ended', next: null, looks: LOOKS });
  await trial.enter(4, { events: 420 }).expect(409);
  const looks = [140, 262, 395].map((events) => ({ events, z: 1.975 }));
  expect((await trial.analyse({ looks }).expect(200)).body.decision).toBe('stop-futility');
});

test('a name is one trial with one design, however it is typed, and stays text', async () => {
  const name = `ABC <b>&'" 100%_`;
  const { body, headers } = await service.post('/trials', { name, design: SURVIVAL }).expect(201);
  expect(headers.location).toBe(`/trials/${body.id}`);
  await service.post('/trials', { name: ` abc  <B>&'" 100%_`, design: body.design }).expect(200, body);
  expect((await service.refused('/trials', { name, design: { looks: 2 } }, 409)).pointer).toBe('/design');
  expect((await service.refused('/trials', { name: 'x', design: 'abc' }, 422)).pointer).toBe('/design');
  expect((await service.refused('/trials', { name: 'x', design: { looks: [2, 1] } }, 400)).pointer).toMatch(
    /^\/design\/looks/,
  );
  for (const bad of [' ', 'a\u0000b'])
    await service.refused('/trials', { name: bad, design: body.design }, 400);
  const page = await service.http.get(`/trials/${body.id}/history?format=html`).expect(200);
  expect(page.text).toContain('ABC &lt;b&gt;&amp;');
  const found = async (q: string) =>
    (await service.http.get('/trials').query({ q })).body.trials.map(({ id }) => id);
  for (const q of ['0%_', 'abc <b', body.id.slice(0, 8)]) expect(await found(q)).toEqual([body.id]);
  expect(await found('a%c')).toEqual([]);
  await service.http.get('/trials/abc').expect(404);
});

test('trials are listed newest first, in pages', async () => {
  for (const n of [1, 2, 3]) await newTrial(service, SURVIVAL, `paged ${n}`);
  const first = (await service.http.get('/trials?q=paged&limit=2')).body;
  const second = (await service.http.get(`/trials?q=paged&limit=2&after=${first.next}`)).body;
  expect([...first.trials, ...second.trials].map(({ name }) => name)).toEqual([
    'paged 3',
    'paged 2',
    'paged 1',
  ]);
  expect(second).toMatchObject({ next: null, trials: [{ status: 'running', lookCount: 0 }] });
});

test.each([
  [1, { events: 141, date: '2025-03-01' }, 409, ''],
  [3, { events: 395 }, 409, '/n'],
  [2, { events: 262, date: '2025-02-28' }, 409, '/date'],
  [2, { events: 262, date: '2025-02-30' }, 400, '/date'],
  [2, { events: 262, z: 2 }, 400, '/z'],
  [2, { sampleSize: 262 }, 400, '/sampleSize'],
  [2, { events: 130 }, 422, ''],
  [0, { events: 130 }, 400, '/n'],
])('look %i as %j is refused, and leaves no entry', async (n, look, status, pointer) => {
  const trial = await trialAt(1);
  expect((await trial.enter(n, look).expect(status)).body.errors[0].pointer).toBe(pointer);
  expect((await trial.read('/history')).entries).toHaveLength(2);
});

test('an amendment replaces the latest look, keeps the earlier entry, and is safe to repeat', async () => {
  const trial = await trialAt(0);
  await trial.amend(1, { events: 140, reason: 'none yet' }).expect(409);
  await trial.enter(1, { ...LOOKS[0], events: 150, final: true }).expect(201);
  const [first, second] = [
    { events: 145, reason: 'Not final.' },
    { events: 140, reason: 'Five duplicates.' },
  ];
  await trial.amend(1, { events: 145 }).expect(400);
  await trial.amend(1, first).expect(201);
  const { body } = await trial.amend(1, second).expect(201);
  expect(body).toMatchObject({
    date: '2025-03-01',
    final: false,
    entry: 4,
    efficacy: { z: expect.closeTo(3.612788736, 8) },
  });
  await trial.amend(1, first).expect(409);
  await trial.amend(1, { ...second, reason: 'Again.' }).expect(409);
  expect((await trial.enter(2, LOOKS[1]).expect(201)).body.efficacy.z).toBeCloseTo(2.538770966, 8);
  await trial.amend(1, second).expect(200, body);
  await trial.amend(1, { events: 139, reason: 'Too late.' }).expect(409);
  const { entries } = await trial.read('/history');
  expect(entries.map(({ look }) => look?.events)).toEqual([undefined, 150, 145, 140, 262]);
  const { text } = await service.http.get(`${trial.path}/history?format=text`);
  expect(text).toMatch(/Replaced by +entry 3.*Five duplicates\./s);
});

test('the history names the key and the engine, and anyone can check its hashes', async () => {
  const keyed = await serveHere({ API_KEYS: '0123456789abcdef name=edc blinded' });
  const send = (request) => request.auth('0123456789abcdef', { type: 'bearer' });
  const { id } = (await send(keyed.post('/trials', { name: 'A', design: SURVIVAL })).expect(201)).body;
  await send(keyed.http.put(`/trials/${id}/looks/1`))
    .send(LOOKS[0])
    .expect(201);
  await send(keyed.post(`/trials/${id}/analyses`, { looks: [{ events: 140, z: 1 }] })).expect(403);
  const { entries } = (await send(keyed.http.get(`/trials/${id}/history`))).body;
  const sorted = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  for (const [i, { hash: stated, ...entry }] of entries.entries()) {
    expect(hash('sha256', JSON.stringify(entry, sorted))).toBe(stated);
    expect(entry).toMatchObject({
      by: 'edc',
      engine: expect.any(String),
      previous: entries[i - 1]?.hash ?? null,
    });
  }
  expect(entries).toHaveLength(2);
});

test.each([
  [{ looks: [{ events: 262, z: 1 }] }, '/looks'],
  [
    {
      looks: [
        { events: 140, z: 1 },
        { events: 263, z: 1 },
      ],
    },
    '/looks/1',
  ],
  [
    {
      looks: [
        { events: 140, z: 1 },
        { estimate: -0.1, standardError: 0.11 },
      ],
    },
    '/looks/1',
  ],
  [
    {
      looks: [
        { events: 140, z: 1, spendingTime: 0.3 },
        { events: 262, z: 1 },
      ],
    },
    '/looks/0/spendingTime',
  ],
  [
    {
      looks: [
        { events: 140, z: 1 },
        { events: 262, z: 1 },
      ],
      final: true,
    },
    '/final',
  ],
  [{ looks: [140, 262, 395].map((events) => ({ events, z: 1 })) }, '/looks'],
])('the analysis %j does not match the record', async (body, pointer) => {
  const { analyse } = await trialAt(2);
  expect((await analyse(body).expect(409)).body.errors[0].pointer).toBe(pointer);
});

test('an analysis takes the record’s spending times, any form of look, and data that overrun', async () => {
  const trial = await trialAt(2, [{ events: 140, spendingTime: 0.3 }, { fraction: 0.655 }]);
  const looks = [
    { events: 140, hazardRatio: 0.8 },
    { estimate: -0.4, standardError: 0.125, events: 262 },
  ];
  const stateless = `/designs/${(await trial.read()).design}/analyses`;
  const timed = looks.with(0, { ...looks[0], spendingTime: 0.3 });
  const late = { events: 280, z: 3.1 };
  for (const more of [[], [late]]) {
    const overrun = more.length > 0;
    const { body } = await trial.analyse({ looks: [...looks, ...more], overrun }).expect(200);
    const expected = await service.ok(stateless, { looks: [...timed, ...more], overrun });
    expect([body.decision, body.warnings]).toEqual(['stop-efficacy', expected.warnings]);
    expect(body.inference.p).toBeCloseTo(expected.inference.p, 9);
    expect(body.looks.at(-1).repeatedP).toBeCloseTo(expected.looks.at(-1).repeatedP, 9);
  }
  expect((await trial.analyse({ looks }, '?format=html')).text).toContain(
    `Trial ${(await trial.read()).name}`,
  );
});

test('subject rows are cut on the recorded dates, and must give the recorded counts', async () => {
  const rows = Array.from(
    { length: 90 },
    (_, i) => `${i},${i % 2 ? 'treatment' : 'control'},2024-01-01,${5 * i + 1},1`,
  );
  const csv = ['id,arm,entry,time,event', ...rows].join('\n');
  const trial = await trialAt(
    2,
    [
      { events: 30, date: '2024-05-28' },
      { events: 60, date: '2024-10-25' },
    ],
    { ...SURVIVAL, maxEvents: 90 },
  );
  const send = (query: string) =>
    service.http.post(`${trial.path}/analyses?timeUnit=days${query}`).type('text/csv').send(csv);
  const { body } = await send('').expect(200);
  expect(body.looks).toMatchObject(
    (await trial.read()).looks.map(({ efficacy, date }) => ({ cutoff: date, efficacy: { z: efficacy.z } })),
  );
  await send('&cutoffs=2024-05-28,2024-11-25').expect(409);
  await send('&cutoffs=2024-05-28').expect(409);
  await send('&cutoffs=2024-05-28,2024-10-25,2024-12-25').expect(409);
});

test('a test that goes by its own information matches a record in events', async () => {
  const test = { name: 'rmst', time: 12 };
  const endpoint = { ...SURVIVAL.endpoint, controlMedian: 12, accrual: [{ duration: 12, rate: 40 }], test };
  const trial = await trialAt(1, [{ events: 300 }], { lookTimes: [16, 30], endpoint });
  const sent = (events: number) => trial.analyse({ looks: [{ estimate: 0.5, standardError: 0.3, events }] });
  expect((await sent(300).expect(200)).body.looks[0].efficacy.z).toBe(
    (await trial.read()).looks[0].efficacy.z,
  );
  await sent(301).expect(409);
});

const endpoint = { type: 'normal', difference: 0.4, sd: 1 };
const PIPELINE = [{ observed: 0.3, pipeline: 0.2 }, { observed: 0.6, pipeline: 0.2 }, { observed: 1 }];

test.each([
  ['optimal', { looks: 3, endpoint }, {}, 1],
  ['delayed-response', { looks: PIPELINE, endpoint }, { pipeline: 0.15 }, 1],
  ['multi-arm', { treatments: 2, looks: 2, endpoint }, {}, [1, 0.8]],
])(
  'a trial of a %s design gets its stateless bounds, as the document describes them',
  async (kind, request, extra, z) => {
    const routes = operationsOf((await service.http.get('/openapi.json')).body);
    const described = (operationId: string, { status, type, text, body }) => {
      expect(status, text).toBeLessThan(300);
      expect(
        departures(
          routes.find((route) => route.operationId === operationId),
          status,
          type,
          text,
        ),
      ).toEqual([]);
      return body;
    };
    const { id } = await service.ok(`/designs/${kind}`, request);
    const trial = await newTrial(service, id);
    const looks = [{ fraction: 0.4, ...extra }, { fraction: 0.98 }];
    const stateless = await service.ok(`/designs/${id}/boundaries`, { looks, final: true });
    expect(stateless).toMatchObject({ design: id, engine: expect.any(String) });
    for (const [k, look] of looks.entries()) {
      const issued = described('enterLook', await trial.enter(k + 1, { ...look, final: k === 1 }));
      expect(issued.efficacy.z).toBeCloseTo(stateless.looks[k].efficacy.z, 6);
    }
    described('getTrial', await service.http.get(trial.path));
    described('analyseTrial', await trial.analyse({ looks: looks.map(({ fraction }) => ({ fraction, z })) }));
    for (const format of ['html', 'text', 'csv'])
      described('getTrialHistory', await service.http.get(`${trial.path}/history?format=${format}`));
  },
);
