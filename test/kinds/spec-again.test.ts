// Posting any design's spec again gives the same id. Requests are small seeded changes to each kind's examples.
import { expect, test } from 'vitest';
import { confirm, normalise, plan, plansQuickly } from '../../src/kinds/dispatch.ts';
import { KINDS } from '../../src/kinds/table.ts';
import { Refusal } from '../../src/refusal.ts';
import { identityOf } from '../../src/service/hash.ts';
import { readRequest } from '../../src/service/validation/kind-readers.ts';
import { STARTERS } from '../../src/workbench/design/starters.ts';
import { schemaValues } from '../support/schema-values.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 200);
/** Planning is the costly part, so only so many of the requests are planned. */
const PLANNED = ROUNDS / 20;

const throughJson = (value) => JSON.parse(JSON.stringify(value));
const starters = STARTERS.flatMap((group) => group.starters.map(({ design }) => design));

test.each(KINDS.map((kind) => [kind.name, kind]))('%s', (_, kind) => {
  const { pick, changed } = schemaValues(Number(process.env.FUZZ_SEED ?? 1), 0);
  const identified = (given) => {
    const request = readRequest(kind, given);
    if (kind.references?.namedIn(request).length) throw new Refusal('invalid', []);
    const spec = normalise(kind, request);
    return { request, spec, identity: identityOf(kind.name, spec) };
  };
  const working = [...kind.request.examples, ...(kind === KINDS[0] ? starters : [])];
  let planned = 0;
  for (let round = 0; round < ROUNDS; round++) {
    const given = throughJson(changed(kind.request, pick(working)));
    let first = null;
    let design = null;
    try {
      first = identified(given);
      if (plansQuickly(kind, first.spec) || planned++ < PLANNED)
        design = plan(kind, first.identity, first.spec);
    } catch (error) {
      if (error instanceof Refusal) continue;
      throw error;
    }
    working.push(given);
    const again = identified(throughJson(design?.spec ?? first.spec));
    expect(again.spec, JSON.stringify(given)).toEqual(first.spec);
    expect(again.identity.id).toBe(first.identity.id);
    if (design) confirm(kind, again.request, () => design);
  }
  expect(working.length).toBeGreaterThan(ROUNDS / 10);
});
