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

// @ts-expect-error The types know the families.
const refused = await client.POST('/designs', { body: { looks: 2, efficacy: { family: 'pocok' } } });
assert.equal(refused.error?.errors[0].pointer, '/efficacy/family');

console.log(`The generated client created design ${design.id}`);
