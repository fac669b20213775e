import { parse } from 'csv-parse/sync';
import { expect, onTestFinished, test } from 'vitest';
import { KINDS } from '../../../src/kinds/table.ts';
import { startService, useService } from '../../support/service.ts';

const service = useService({ THREADS: '2' });
const survival = { looks: 3, endpoint: { type: 'survival', hazardRatio: 0.7 } };
const sweep = async (body) => (await service.ok('/designs/sweep', body)).rows;
const stored = async () => (await service.http.get('/designs?limit=200')).body.designs.length;
const steps = (count, from, by) => Array.from({ length: count }, (_, i) => from + i * by);

test('one-look rows have the events of Schoenfeld’s formula, in order, and nothing is kept', async () => {
  const before = await stored();
  const ratios = steps(150, 0.5, 0.002);
  const rows = await sweep({
    design: { looks: 1, endpoint: { type: 'survival' } },
    vary: { 'endpoint.hazardRatio': ratios, power: [0.8, 0.9] },
  });
  const quantiles = { 0.8: 0.8416212335729143, 0.9: 1.2815515655446004 };
  expect(rows.map(({ values }) => Object.values(values))).toEqual(
    ratios.flatMap((ratio) => [0.8, 0.9].map((power) => [ratio, power])),
  );
  for (const { values, design } of rows) {
    const drift = 1.959963984540054 + quantiles[values.power];
    expect(design.events.max).toBeCloseTo(((2 * drift) / Math.log(values['endpoint.hazardRatio'])) ** 2, 6);
  }
  expect(await stored()).toBe(before);
  await service.http.get(`/designs/${rows[0].design.id}`).expect(404);
});

const examples = KINDS.flatMap(({ name, path, request }) =>
  request.examples.map((example, i) => [name, i + 1, path, example]),
);

test.each(examples)(
  '%s example %i: a preview, a sweep, its route and its own spec give one design',
  async (kind, _, path, example) => {
    const before = await stored();
    const preview = await service.post(`${path}?store=false`, example).expect(200);
    expect(preview.headers.location).toBeUndefined();
    const [row] = await sweep({ kind, design: example, vary: { alpha: [example.alpha ?? null] } });
    const views = await service.ok('/designs/views', { designs: [{ kind, design: example }] });
    expect(views.tables.length).toBeGreaterThan(0);
    await service.http.get(`/designs/${preview.body.id}`).expect(404);
    expect(await stored()).toBe(before);

    const made = await service.post(path, example).expect(201);
    expect([preview.body, row.design]).toEqual([made.body, made.body]);
    expect((await service.post(path, made.body.spec).expect(200)).body.id).toBe(made.body.id);
    expect(await service.ok('/designs/views', { designs: [{ id: made.body.id }] })).toEqual(views);
  },
);

test('rows that share their bounds are, digit for digit, the designs made one at a time', async () => {
  const endpoints = [
    survival.endpoint,
    { type: 'binary', controlRate: 0.3, treatmentRate: 0.5 },
    { type: 'normal', difference: 0.4, sd: 0.8 },
    { type: 'normal', difference: 2, sd: 1, test: 't' },
    { type: 'count', controlRate: 1, rateRatio: 0.7, exposure: 1 },
  ];
  const futilities = [
    null,
    { family: 'kim-demets', rho: 2, binding: true },
    { family: 'fixed', values: [0.1, 0.2], scale: 'effect' },
  ];
  // Repeated, since the first slices of a sweep are short.
  const vary = { looks: [3, 3, 3], futility: futilities, endpoint: endpoints };
  for (const { values, design, error } of await sweep({ design: {}, vary })) {
    const { body } = await service.post('/designs?store=false', values);
    expect(design ?? error.errors).toEqual(body.errors ?? body);
  }
});

test('a graph may name stored designs, and a path cannot lead inside an id', async () => {
  const [two, larger] = [
    await service.design({ ...survival, looks: 2 }),
    await service.design({ ...survival, looks: 2, power: 0.95 }),
  ];
  const hypotheses = ['A', 'B'].map((name) => ({ name, weight: 0.5, design: two.id }));
  const design = {
    hypotheses,
    transitions: [
      [0, 1],
      [1, 0],
    ],
  };
  const vary = {
    'hypotheses.0.design': [two.id, '0'.repeat(32)],
    'hypotheses.1.design': [two.id, larger.id],
  };
  const rows = await sweep({ kind: 'graph', design, vary });
  expect(rows[0].design).toEqual(await service.ok('/designs/graph?store=false', design));
  expect(rows[2].error.errors[0].pointer).toBe('/hypotheses/0/design');
  const csv = await service.post('/designs/sweep?format=csv', { kind: 'graph', design, vary }).expect(200);
  const [a, b] = parse(csv.text, { columns: true, bom: true }).slice(2);
  expect([a.hypothesis, b.hypothesis, Number(b.designEvents)]).toEqual([
    'A',
    'B',
    expect.closeTo(larger.events.max, 6),
  ]);
  await service.post('/designs/sweep?format=html', { kind: 'graph', design, vary }).expect(200);
  const inside = { kind: 'graph', design, vary: { 'hypotheses.0.design.looks': [2] } };
  expect((await service.refused('/designs/sweep', inside, 400)).detail).toContain('has no parts');
});

test('an optimal spec that dropped looks gives its id, and other bounds than the search finds are refused', async () => {
  const made = await service.ok('/designs/optimal', {
    looks: 5,
    inflationFactor: 2,
    minimize: { type: 'minimax' },
  });
  expect(made.spec.looks.length).toBeLessThan(5);
  expect((await service.ok('/designs/optimal', made.spec)).id).toBe(made.id);
  const refusal = async (body) => (await service.refused('/designs/optimal', body, 400)).pointer;
  expect(await refusal({ ...made.spec, looks: 7 })).toBe('/looks');
  const efficacy = { family: 'wang-tsiatis', delta: 0.1 };
  expect(await refusal({ looks: 2, within: 'wang-tsiatis', efficacy })).toBe('/efficacy');
});

test('a combination without a design has its error, and parts, entries and null can be varied', async () => {
  const endpoint = { ...survival.endpoint, controlMedian: 12, accrual: [{ duration: 12, rate: 40 }] };
  const rows = await sweep({
    design: { ...survival, endpoint },
    vary: { 'endpoint.accrual[0].rate': [60, -1, 1], futility: [null, { family: 'kim-demets', rho: 2 }] },
  });
  expect(rows.map(({ error }) => error?.status)).toEqual([undefined, undefined, 400, 400, 422, 422]);
  expect(rows[2].error.errors[0].pointer).toBe('/endpoint/accrual/0/rate');
  expect(rows.slice(0, 2).map(({ design }) => design.spec.futility?.rho)).toEqual([undefined, 2]);
  expect(rows[0].design.sampleSize.max).toBeCloseTo(720, 6);
  const families = await sweep({
    design: { looks: 2, efficacy: { rho: 2 } },
    vary: { 'efficacy.family': ['pocock', 'kim-demets'] },
  });
  expect(families.map(({ error }) => error?.status)).toEqual([400, undefined]);
});

test.each([
  [{ vary: { 'endpoint.hazardRatoi': [1] } }, '/vary/endpoint.hazardRatoi', 'nearest is hazardRatio'],
  [{ vary: { hazardRatio: [1] } }, '/vary/hazardRatio', 'inside endpoint'],
  [{ vary: { '__proto__.x': [1] } }, '/vary/__proto__.x', 'has no'],
  [{ vary: { 'looks.99999999': [1] } }, '/vary/looks.99999999', 'has no'],
  [{ vary: { looks: 3 } }, '/vary/looks', 'a list of values'],
  [{ vary: {} }, '/vary', '1 to 10 fields'],
  [{ vary: { looks: steps(200, 1, 0), alpha: steps(101, 0.01, 0) } }, '/vary', 'at most 20000 rows'],
  [{ vary: { looks: [2] }, design: { powr: 0.8 } }, '/design/powr', 'nearest is power'],
  [{ vary: { looks: [2] }, design: null }, '/design', 'must be an object'],
  [{ vary: { looks: [2] }, kind: 'other' }, '/kind', 'group-sequential'],
])('a sweep that is wrong as a whole is refused: %#', async (change, pointer, words) => {
  const fault = await service.refused('/designs/sweep', { design: survival, ...change }, 400);
  expect(fault).toEqual({ pointer, detail: expect.stringContaining(words) });
});

test('the table and the plot show every row, and users’ text stays text', async () => {
  const body = { design: survival, vary: { 'endpoint.hazardRatio': [0.7, 0.75, 1], looks: [2, 4] } };
  const as = async (query, sent = body) => {
    const answer = await fetch(`${service.url}/designs/sweep?${query}`, {
      method: 'POST',
      body: JSON.stringify(sent),
    });
    return answer.text();
  };
  const records = parse(await as('format=csv'), { columns: true, bom: true });
  const rows = await sweep(body);
  expect(records.map((record) => record.designEvents)).toEqual(
    rows.map(({ design }) => `${design?.events.max ?? ''}`),
  );
  expect(records[5].error).toBe(rows[5].error.detail);
  expect(await as('format=text')).toMatch(/0\.75 +4 +517\.1.*Row 5: No design.*1 later row/s);
  expect(await as('format=svg')).toMatch(/Maximum events by endpoint.hazardRatio.*looks: 2.*looks: 4/s);
  expect(await as('format=svg&x=looks&y=expectedNull')).toContain('Expected events under H₀ by looks');
  expect(await as('format=svg', { ...body, design: { ...survival, maxEvents: 300 } })).toContain('Power by');
  expect(await as('format=svg&y=duration')).toContain('these designs have only');
  expect(await as('x=looks')).toContain('Set format to svg');
  const hostile = { design: survival, vary: { looks: [2, '<script>', '=1+1'] } };
  expect(await as('format=html', hostile)).not.toContain('<script>');
  expect(await as('format=csv', hostile)).toContain("\n'=1+1,");
});

test('a key that may not store may preview and sweep', async () => {
  const key = 'a-key-that-only-reads-0123';
  const own = await startService({ API_KEYS: `${key} read-only` });
  onTestFinished(own.stop);
  const post = (path, body) => own.post(path, body).auth(key, { type: 'bearer' });
  await post('/designs', survival).expect(403);
  await post('/designs?store=false&store=true', survival).expect(403);
  await post('/designs?store=false', survival).expect(200);
  await post('/designs/sweep', { design: survival, vary: { looks: [2] } }).expect(200);
  await post('/designs/views', { designs: [{ design: survival }] }).expect(200);
});

test('a comparison names the fields that differ, and a plot that cannot be drawn gives its reason', async () => {
  const other = {
    looks: 2,
    futility: { family: 'kim-demets', rho: 2 },
    endpoint: { ...survival.endpoint, hazardRatio: 0.8 },
  };
  const [a, b] = [await service.design(survival), await service.design(other)];
  const compared = await service.http.get(`/designs/${a.id}/comparison?with=${b.id}`);
  expect(compared.body.differences).toEqual([
    { field: 'looks', values: [a.spec.looks, [0.5, 1]] },
    { field: 'endpoint.hazardRatio', values: [0.7, 0.8] },
    { field: 'futility', values: [null, b.spec.futility] },
  ]);
  const text = await service.http.get(`/designs/${a.id}/comparison?with=${b.id}&format=text`);
  expect(text.text).toMatch(/endpoint.hazardRatio +0.7 +0.8/);
  const { plots } = await service.ok('/designs/views', {
    designs: [{ id: a.id }, { design: { looks: 2 } }],
    plots: [{ name: 'power' }, { name: 'boundaries', scale: 'effect' }],
  });
  expect(plots).toEqual([
    { name: 'power', svg: expect.stringContaining('<svg') },
    { name: 'boundaries', reason: expect.stringContaining('scale=z') },
  ]);
  const fault = await service.refused(
    '/designs/views',
    { designs: [{ id: a.id }, { design: { looks: 0 } }] },
    400,
  );
  expect(fault.pointer).toBe('/designs/1/design/looks');
});
