// Which looks a forecast lists, the subjects that it counts on, and the bounds that it expects.
import { expect, test } from 'vitest';
import { PFS_OS } from '../support/graph-design.ts';
import { useService } from '../support/service.ts';
import { slowCrossing } from '../support/slow-integrator.ts';
import { newTrial } from '../support/trials.ts';

const service = useService();

const SURVIVAL = {
  looks: [100, 200, 300],
  maxEvents: 300,
  endpoint: { type: 'survival', hazardRatio: 0.7, controlMedian: 14, accrual: [{ duration: 12, rate: 50 }] },
};
const MEANS = { looks: 3, maxSampleSize: 540, endpoint: { type: 'normal', difference: 0.3, sd: 1 } };
const COUNTS = { firstEntry: '2025-01-06', cutoff: '2025-09-01', soFar: { subjects: 380, events: 58 } };

const codes = ({ warnings }) => warnings.map(({ code }) => code);
const forecast = async (design: object, request: object) =>
  service.ok(`/designs/${(await service.design(design)).id}/forecast`, request);

test('the bound at a target counts on the planned looks before it', async () => {
  // Three equal looks of O'Brien-Fleming type end at 1.993 (Lan and DeMets 1983), not at the 1.960 of one look.
  const final = { look: 3, final: true, efficacy: { z: expect.closeTo(1.993, 3) } };
  expect((await forecast(SURVIVAL, { ...COUNTS, events: [300] })).targets).toMatchObject([final]);
  const { targets } = await forecast(SURVIVAL, { ...COUNTS, events: [110, 300] });
  expect(targets).toMatchObject([{ look: 1 }, final]);
});

test('a look whose subjects have entered remains until their responses are known', async () => {
  const { id } = await service.design(MEANS);
  // Two subjects a day for 100 days: the 180th enters on 31 March, and responds 84 days later.
  const request = { firstEntry: '2025-01-01', cutoff: '2025-04-10', soFar: { subjects: 200 } };
  const first = async (body: object) => (await service.ok(`/designs/${id}/forecast`, body)).targets[0];
  const due = { sampleSize: 180, look: 1, needed: 0, date: '2025-06-23' };
  expect(await first({ ...request, responseDays: 84 })).toMatchObject(due);
  expect(await first({ ...request, responseDays: 7 })).toMatchObject({ sampleSize: 360, look: 2 });
  const entries = Array.from({ length: 200 }, (_, i) => new Date(Date.UTC(2025, 0, 1 + (i >> 1))));
  const { body } = await service.http
    .post(`/designs/${id}/forecast?cutoff=2025-04-10&responseDays=84`)
    .type('text/csv')
    .send(['entry', ...entries.map((date) => date.toISOString().slice(0, 10))].join('\n'))
    .expect(200);
  expect(body.targets[0]).toMatchObject(due);
});

test('accrual that closed short of the design’s total is not carried on in silence', async () => {
  const closed = {
    ...COUNTS,
    lastEntry: '2026-01-01',
    cutoff: '2026-09-01',
    soFar: { subjects: 480, events: 190 },
  };
  const [assumed, stated, reopened] = await Promise.all(
    [undefined, 480, 600].map((subjects) => forecast(SURVIVAL, { ...closed, subjects })),
  );
  expect(assumed.targets).toEqual(stated.targets);
  expect([assumed, stated, reopened].map(codes)).toEqual([
    ['accrual-assumed-complete'],
    [],
    ['accrual-paused'],
  ]);
  const open = await forecast(SURVIVAL, { ...COUNTS, lastEntry: '2025-08-31' });
  expect([open.subjects, codes(open)]).toEqual([600, []]);
  const undated = { ...SURVIVAL, endpoint: { type: 'survival', hazardRatio: 0.7 } };
  expect(codes(await forecast(undated, closed))).toEqual([]);
});

test('fewer events than an earlier look of the record get a warning', async () => {
  const trial = await newTrial(service, SURVIVAL);
  await trial.enter(1, { events: 100, date: '2025-09-02' }).expect(201);
  const at = async (cutoff: string) =>
    codes(await service.ok(`${trial.path}/forecast`, { ...COUNTS, cutoff }));
  expect([await at('2025-09-01'), await at('2025-09-02')]).toEqual([[], ['counts-fall']]);
});

test('an equivalence design has the dates of any design of its size', async () => {
  const endpoint = { ...MEANS.endpoint, difference: 0, equivalence: { lower: -0.3, upper: 0.3 } };
  const request = { ...COUNTS, soFar: { subjects: 100 } };
  const dates = async (design: object) =>
    (await forecast(design, request)).targets.map(({ date, efficacy }) => [date, efficacy.z.toFixed(6)]);
  expect(await dates({ ...MEANS, endpoint })).toEqual(await dates(MEANS));
});

test('a graph is forecast for one hypothesis, after the looks in its record', async () => {
  const { id } = await service.ok('/designs/graph', PFS_OS);
  const request = { ...COUNTS, subjects: 700, soFar: { subjects: 600, events: 210 } };
  const trial = await newTrial(service, id);
  const hypotheses = [
    { name: 'PFS', events: 284 },
    { name: 'OS', events: 195 },
  ];
  const issued = (await trial.enter(1, { hypotheses }).expect(201)).body.hypotheses[1].levels[0];
  const { targets } = await service.ok(`${trial.path}/forecast`, { ...request, hypothesis: 'OS' });
  const alone = await forecast(PFS_OS.hypotheses[1].design, request);
  expect(targets).toMatchObject(alone.targets.map(({ events, date, look }) => ({ events, date, look })));
  const efficacy = [issued, ...targets].map((look) => look.efficacy.z);
  const { benefit } = slowCrossing({ information: [195, 300, 420], efficacy }, 0);
  expect(benefit.reduce((a, b) => a + b)).toBeCloseTo(0.02, 8);

  for (const hypothesis of [undefined, 'ORR']) {
    const { pointer } = await service.refused(`/designs/${id}/forecast`, { ...request, hypothesis }, 400);
    expect(pointer).toBe('/hypothesis');
  }
  const rows = (design: string, query: string) =>
    service.http
      .post(`/designs/${design}/forecast?cutoff=2025-03-01${query}`)
      .type('text/csv')
      .send('entry,time,event\n2025-01-01,20,1\n2025-01-05,30,1\n2025-01-30,30,0');
  expect((await rows(id, '&hypothesis=PFS').expect(200)).body.targets[0].events).toBe(280);
  await rows(id, '').expect(400);
  await rows((await service.design(SURVIVAL)).id, '&hypothesis=PFS').expect(400);
});
