// Every adaptive answer and simulation as a table, and the list of finished jobs.
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { operationsOf } from '../support/openapi.ts';
import { useService } from '../support/service.ts';

const service = useService();

let operations: Promise<ReturnType<typeof operationsOf>>;
const described = () => {
  operations ??= service.http.get('/openapi.json').then(({ body }) => operationsOf(body));
  return operations;
};
const exampleOf = async (path: string) =>
  (await described()).find(({ name }) => name === `POST ${path}`).examples[0];

async function expectTables(path: string, body: object) {
  const text = await service.post(`${path}?format=text`, body);
  expect([text.status, text.type, text.headers['cache-control']], text.text).toEqual([
    200,
    'text/plain',
    'no-store',
  ]);
  expect(text.text).not.toMatch(/undefined|NaN|\[object/);
  expect(Math.max(...text.text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(100);
  const csv = await service.post(`${path}?format=csv`, body);
  expect(parse(csv.text, { bom: true, columns: true }).length).toBeGreaterThan(0);
}

test.each(
  'fisher-bounds combination-tests sample-size closed-tests survival-cohorts select-best drop-the-losers enrichment-rule short-term-endpoint'.split(
    ' ',
  ),
)('/adaptive/%s is offered as tables', async (name) =>
  expectTables(`/adaptive/${name}`, await exampleOf(`/adaptive/${name}`)),
);

test('a redesign and a bias curve are offered as tables, and no outcome is logged', async () => {
  const { id } = await service.design({
    looks: 3,
    endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.2 },
  });
  const newData = { looks: [{ fraction: 1, z: 2.34567 }] };
  await expectTables(`/designs/${id}/redesign`, {
    looks: [{ fraction: 0.4, z: 1.23456 }],
    targetPower: 0.9,
    effect: -0.07,
    newData,
  });
  await expectTables(`/designs/${id}/bias`, {});
  expect(service.log()).not.toMatch(/1\.23456|2\.34567/);
});

test('assurance is offered as tables, with the figure of gsDesign’s gsPOS', async () => {
  const { id } = await service.design({ looks: 3 });
  const request = { prior: { mean: 0.8, sd: 0.5 }, target: 0.7 };
  await expectTables(`/designs/${id}/assurance`, request);
  const { text } = await service.post(`/designs/${id}/assurance?format=text`, request);
  expect(text).toMatch(/Assurance +(0\.6298|63\.0%)/);
  expect(text).toMatch(/Information for the target/);
});

test('a kind of design without a harm bound says where to find one', async () => {
  const harm = { family: 'pocock', alpha: 0.1 };
  const { status, body } = await service.post('/designs/multi-arm', { looks: 2, treatments: 2, harm });
  expect([status, body.errors[0].pointer]).toEqual([400, '/harm']);
  expect(body.errors[0].detail).toMatch(/POST \/designs.*futility/);
});

test('an enrichment rule is drawn', async () => {
  const drawn = await service
    .post('/adaptive/enrichment-rule?format=svg', await exampleOf('/adaptive/enrichment-rule'))
    .buffer();
  expect([drawn.status, drawn.type]).toEqual([200, 'image/svg+xml']);
});

test('a finished job has a table that repeats its request, and is listed in pages', async () => {
  const ids: string[] = [];
  for (const seed of [1, 2, 3]) {
    const design = { looks: 2, endpoint: { type: 'normal', difference: 0.4321, sd: 1 } };
    const { id } = await service.ok('/simulations', { type: 'two-arm', design, replicates: 1000, seed });
    await service.http.get(`/jobs/${id}/events`).buffer();
    ids.unshift(id);
  }
  const { text } = await service.http.get(`/jobs/${ids[0]}?format=text`);
  expect(text).toMatch(/design\.endpoint\.difference +0\.4321[\s\S]*seed +3/);
  const rows = parse((await service.http.get(`/jobs/${ids[0]}?format=csv`)).text, {
    bom: true,
    columns: true,
  });
  const { result } = (await service.http.get(`/jobs/${ids[0]}?unknown=1`)).body;
  expect(Number(rows.find(({ figure }) => figure === 'power').estimate)).toBe(result.power.estimate);

  expect((await service.http.get('/jobs?unknown=1')).body).toEqual({ jobs: [] });
  const first = (await service.http.get('/jobs?status=done&limit=2')).body;
  const second = (await service.http.get(`/jobs?status=finished&after=${first.next}`)).body;
  expect([...first.jobs, ...second.jobs].map(({ id, type, result }) => [id, type, result])).toEqual(
    ids.map((id) => [id, 'two-arm', undefined]),
  );
  expect(second.next).toBeUndefined();
  expect((await service.http.get('/jobs?status=failed')).body).toEqual({ jobs: [] });
  expect((await service.http.get('/jobs?status=done&after=x')).status).toBe(400);
});
