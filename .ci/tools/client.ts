// A client with types generated from the OpenAPI document. Run as: client.js URL KEY
import assert from 'node:assert/strict';
import createClient from 'openapi-fetch';
import type { components, paths } from './generated/api.js';

const [baseUrl, key] = process.argv.slice(2);
const client = createClient<paths>({ baseUrl, headers: { authorization: `Bearer ${key}` } });

const created = await client.POST('/designs', {
  body: {
    looks: 5,
    efficacy: { family: 'kim-demets', rho: 2 },
    endpoint: { type: 'normal', difference: 0.4, sd: 0.8 },
  },
});
assert(typeof created.data === 'object', created.error?.detail);
const design: components['schemas']['Design'] = created.data;
// The first look spends 0.025 × 0.2² = 0.001, whose normal quantile is 3.0902.
assert.equal(design.looks[0].efficacy?.z.toFixed(4), '3.0902');

const monitored = await client.POST('/designs/{id}/boundaries', {
  params: { path: { id: design.id } },
  body: { looks: [{ fraction: 0.2 }] },
});
assert(typeof monitored.data === 'object', monitored.error?.detail);
assert.equal(monitored.data.looks[0].efficacy?.z.toFixed(4), '3.0902');

// The common routes serve every kind, yet their answers keep the released types, with every field.
type Schemas = components['schemas'];
const params = { path: { id: design.id } };
const bounds: Schemas['Boundaries'] = monitored.data;
assert.equal(bounds.looks[0].spendingTime, 0.2);

const analysed = await client.POST('/designs/{id}/analyses', {
  params,
  body: { looks: [{ fraction: 0.2, z: 3.5 }] },
});
assert(typeof analysed.data === 'object', analysed.error?.detail);
const analysis: Schemas['Analysis'] = analysed.data;
assert.equal(analysis.decision, 'stop-efficacy');
assert(analysed.data.inference && analysed.data.looks[0].z > 3);

const request: Schemas['CharacteristicsRequest'] = { effects: [0.4], overrun: 10 };
const evaluated = await client.POST('/designs/{id}/operating-characteristics', { params, body: request });
assert(evaluated.data, evaluated.error?.detail);
const characteristics: Schemas['Characteristics'] = evaluated.data;
assert.equal(characteristics.scenarios[0].power.toFixed(3), '0.900');
assert.deepEqual(evaluated.data.warnings, []);

// Another kind sends its own request on the same route, and names the type of its answer.
const several = await client.POST('/designs/multi-arm', { body: { treatments: 2, looks: 2 } });
assert(typeof several.data === 'object', several.error?.detail);
const arms = { params: { path: { id: several.data.id } }, body: { looks: [{ fraction: 0.5, z: [0.4, 4] }] } };
const common = await client.POST('/designs/{id}/analyses', arms);
assert.equal((common.data as unknown as Schemas['MultiArmAnalysis']).arms[1].rejected, true);
assert.deepEqual((await client.POST('/designs/{id}/multi-arm/analyses', arms)).data, common.data);

// The plain use needs no check of the answer's format, and a choice field narrows its union.
const { data } = await client.GET('/designs/{id}', { params });
assert.equal(data?.id, design.id);
const { efficacy } = design.spec;
assert(efficacy?.family === 'kim-demets');
const spending: Schemas['KimDemetsEfficacy'] = efficacy;
assert.equal(spending.rho, 2);
assert.equal(created.data.id, design.id);

// @ts-expect-error The types know the families.
const refused = await client.POST('/designs', { body: { looks: 2, efficacy: { family: 'pocok' } } });
assert.equal(refused.error?.errors[0].pointer, '/efficacy/family');
assert.equal(refused.error?.code, 'invalid-value');

console.log(`The generated client created design ${design.id}`);
