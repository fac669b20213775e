// Requests made from each route's schema and examples get a described, finite answer or a refusal.
// Requests that succeed are changed further, so the search reaches deep into what is valid.
// A long run: FUZZ_ROUNDS=3000 FUZZ_SEED=2 npx vitest run test/contract/every-route
import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, expect, test } from 'vitest';
import { departures, operationsOf } from '../support/openapi.ts';
import { schemaValues } from '../support/schema-values.ts';
import { startService } from '../support/service.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 60);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const EXTREMES = process.env.FUZZ_ROUNDS ? 0.25 : 0.1;
const MOST_REPLICATES = 300;

const service = await startService({ LOG_LEVEL: 'error' });
afterAll(service.stop);

const operations = operationsOf((await service.http.get('/openapi.json')).body);
const jobRoute = operations.find(({ name }) => name === 'GET /jobs/{id}');

/** Ids under the first word of their path, made by the routes that take none. */
const ids = { designs: [] as string[], jobs: [] as string[], trials: [] as string[] };
const kindOf = new Map<string, string>();
const makesIds = ({ path, responses }) => !path.includes('{') && (responses[201] || responses[202]);
const ordered = [...operations.filter(makesIds), ...operations.filter((route) => !makesIds(route))];

async function send(route, path: string, body?: object) {
  const answer = await fetch(service.url + path, {
    method: route.method,
    body: body && JSON.stringify(body),
  });
  const text = await answer.text();
  const type = answer.headers.get('content-type')?.split(';')[0];
  const faults = departures(route, answer.status, type, text);
  if (answer.status >= 500 || text.includes('passed the limit of'))
    faults.push(text, service.log().slice(-700));
  const location = answer.headers.get('location');
  if (location) ids[location.split('/')[1]].push(location.split('/')[2]);
  if (location?.startsWith('/designs') && !kindOf.has(location))
    kindOf.set(location, (await service.http.get(location)).body.kind);
  return { ok: answer.ok, faults, text, location };
}

async function jobFaults(location: string) {
  for (let poll = 0; poll < 6000; poll++) {
    const { faults, text } = await send(jobRoute, location);
    const { status } = JSON.parse(text);
    if (status === 'done') return faults;
    if (status === 'failed') return [text];
    await sleep(10);
  }
  return ['The job did not end.'];
}

/** What a record accepts depends on what it holds, so these routes get a new trial with so many looks. */
const LOOKS_BEFORE = { enterLook: 0, amendLook: 1, analyseTrial: 1 };

async function newTrial(looks: number) {
  const example = (operationId: string) =>
    operations.find((route) => route.operationId === operationId).examples[0];
  const { id } = await service.ok('/trials', { ...example('createTrial'), name: crypto.randomUUID() });
  if (looks > 0) await service.http.put(`/trials/${id}/looks/1`).send(example('enterLook')).expect(201);
  return id;
}

async function ask(route, { id, body, parameters = {} }) {
  const { name, n: _, ...query } = parameters;
  if (route.operationId in LOOKS_BEFORE) id = await newTrial(LOOKS_BEFORE[route.operationId]);
  const filled = route.path.replace('{id}', id).replace('{name}', name).replace('{n}', '1');
  const path = `${filled}?${new URLSearchParams(query)}`;
  const quick = body?.replicates > MOST_REPLICATES ? { ...body, replicates: MOST_REPLICATES } : body;
  const { ok, faults, location } = await send(route, path, quick);
  if (location?.startsWith('/jobs')) faults.push(...(await jobFaults(location)));
  return {
    ok,
    fault: faults.length > 0 && { path, body: JSON.stringify(quick), faults: faults.slice(0, 3) },
  };
}

function drawParameters(route, values, all: boolean) {
  // Beside a JSON body, the parameters for subject rows are refused; the row reader has its own fuzz test.
  const applies = (name: string) => name === 'format' || !route.requestBody?.content['text/csv'];
  // Most parameters go with certain formats only, so a request with several is nearly always refused.
  const optional = (route.parameters ?? []).filter(({ name, required }) => !required && applies(name));
  const chanceOf = (name: string) => (name === 'format' ? 0.3 : Math.min(0.3, 0.4 / optional.length));
  const wanted = (route.parameters ?? []).filter(
    ({ name, required }) =>
      name !== 'id' && (required || (all && applies(name) && values.random() < chanceOf(name))),
  );
  const designList = () => [values.pick(ids.designs), values.pick(ids.designs)];
  return Object.fromEntries(
    wanted.map(({ name, schema }) => [name, /^(ids|with)$/.test(name) ? designList() : values.fresh(schema)]),
  );
}

const named = ordered.map((route) => [route.name, route]);

test.each(named)('%s', { timeout: 120_000 + 1000 * ROUNDS }, async (_, route) => {
  const values = schemaValues(SEED, EXTREMES);
  const known = route.path.includes('{id}')
    ? [...new Set(ids[route.path.split('/')[1]])].filter(
        (id) => !route.notFor?.includes(kindOf.get(`/designs/${id}`)),
      )
    : [undefined];
  expect(route.body === undefined || route.examples.length > 0, 'has an example').toBe(true);
  const working = [];
  for (const body of route.body ? route.examples : [undefined]) {
    let works = false;
    for (let i = 0; i < Math.max(known.length, 10) && !works; i++) {
      const request = { id: known[i % known.length], body, parameters: drawParameters(route, values, false) };
      const { ok, fault } = await ask(route, request);
      expect(fault).toBe(false);
      works = ok && working.push(request) > 0;
    }
    expect(works, `the example ${JSON.stringify(body)} works`).toBe(true);
  }

  const faults = [];
  const rounds = route.body ? ROUNDS : route.parameters?.length ? ROUNDS / 5 : 0;
  for (let round = 0; round < rounds && faults.length < 8; round++) {
    const base = values.pick(working);
    const redrawn = values.random() < 0.1;
    const request = {
      id: !route.body || values.random() < 0.3 ? values.pick(known) : base.id,
      body: route.body && (redrawn ? values.fresh(route.body) : values.changed(route.body, base.body)),
      parameters: drawParameters(route, values, true),
    };
    const { ok, fault } = await ask(route, request);
    if (fault)
      faults.push({
        ...fault,
        design: request.id && (await service.http.get(`/designs/${request.id}`)).body.spec,
      });
    else if (ok) working.push(request);
  }
  expect(faults, JSON.stringify(faults)).toHaveLength(0);
  expect(working.length, 'requests that were answered, not refused').toBeGreaterThan(rounds / 10);
});
