import { copyFileSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { label } from '../../../src/service/finding/labels.ts';
import { listDesigns } from '../../../src/service/finding/listing.ts';
import { backUp } from '../../../src/service/store/backup.ts';
import { copyStore } from '../../../src/service/store/copy.ts';
import { sqlitePath } from '../../../src/service/store/open.ts';
import { serveHere } from '../../support/jobs.ts';
import { DIALECTS, newStoreUrl, testFolder, testStore } from '../../support/stores.ts';

const RELEASE = 'test/service/store/releases/0.1.0';
const idsOf = ({ designs }) => designs.map(({ id }) => id);

describe.each(DIALECTS)('on %s', (dialect) => {
  test('a design is found by any part of its labels or the start of its id, and does not change', async () => {
    const { http, post } = await serveHere({ DATABASE_URL: await newStoreUrl(dialect) });
    const made = [];
    for (const looks of [2, 3, 4]) made.push(await post('/designs', { looks }));
    const [lung, heart, unnamed] = made.map(({ body }) => body.id);
    const put = (id, body) => http.put(`/designs/${id}/labels`).send(body);
    const found = async (query) => idsOf((await http.get('/designs').query(query).expect(200)).body);

    const labels = { name: 'Étude LUNG-7', notes: "100% of it's\0 肺癌 ΣΟΦΟΣ", tags: ['Phase 3'] };
    await put(lung, { ...labels, tags: [' Phase 3', 'phase 3'] }).expect(200, labels);
    await put(heart, { name: 'Heart 100', tags: ['phase 3b', 'lung'] }).expect(200);
    await http.get(`/designs/${lung}/labels`).expect(200, labels);
    await http.get(`/designs/${unnamed}/labels`).expect(200, { name: null, notes: null, tags: [] });
    expect((await http.get(`/designs/${lung}`)).text).toBe(made[0].text);

    expect(await found({})).toEqual([unnamed, heart, lung]);
    expect(await found({ labelled: true })).toEqual([heart, lung]);
    expect(await found({ q: 'lung' })).toEqual([heart, lung]);
    for (const q of ['etude', 'ung-7  ÉTUDE', '100%', "it's", '癌', 'σοφος', '\0肺'])
      expect(await found({ q }), q).toEqual([lung]);
    for (const q of ['_', '!', 'etude heart', "' OR 1=1 --"]) expect(await found({ q }), q).toEqual([]);
    expect(await found({ tag: 'PHASE 3' })).toEqual([lung]);
    expect(await found({ q: unnamed.slice(0, 6).toUpperCase() })).toEqual([unnamed]);
    expect(await found({ q: unnamed, labelled: true })).toEqual([]);
    expect(await found({ q: heart, tag: 'lung' })).toEqual([heart]);

    await put(lung, {}).expect(200, { name: null, notes: null, tags: [] });
    expect(await found({ labelled: true })).toEqual([heart]);
    await put('0'.repeat(32), { name: 'x' }).expect(404);
    expect((await put(lung, { tags: [' '] }).expect(400)).body.errors[0].pointer).toBe('/tags/0');
    expect((await http.get('/designs?after=x').expect(400)).body.errors[0].pointer).toBe('/after');
  });

  test('pages hold each design once, across the steps of a search and while more are stored', async () => {
    const store = await testStore(await newStoreUrl(dialect));
    const count = 9000;
    const numbers = `WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ${count})`;
    await store.sql.write(
      [`${numbers} INSERT INTO designs SELECT 'd' || (10000 + i), '{}', '2026-01-01T00:00:00Z' FROM n`],
      [`INSERT INTO labels SELECT id, created_at, created_at, id || ' x', '{"tags":[]}' FROM designs`],
    );
    const walk = async (query) => {
      const ids = [];
      for (let after: string | undefined; after !== null; ) {
        const page = await listDesigns(store.labels, { ...query, after });
        ids.push(...idsOf(page));
        await store.putDesign(`new${Math.random()}`, '{}');
        after = page.next;
      }
      return ids;
    };
    const all = Array.from({ length: count }, (_, i) => `d${10000 + count - i}`);
    expect(await walk({ limit: 200 })).toEqual(all);
    // 15001 is the last label of the first step, and 15000 the first of the second.
    for (const q of ['500', 'd1500', '0001'])
      expect(await walk({ q, limit: 7 })).toEqual(all.filter((id) => id.includes(q)));
  });

  test('the designs of the release are listed, and labels survive a backup and a copy', async () => {
    const { designs } = JSON.parse(readFileSync(`${RELEASE}.json`, 'utf8'));
    const url = await newStoreUrl();
    copyFileSync(`${RELEASE}.db`, sqlitePath(url));
    const source = await testStore(url);
    await label(source, designs[0].id, { name: 'Old friend' });
    const backup = `${testFolder()}/backup.db`;
    await backUp(sqlitePath(url), backup);

    const targetUrl = await newStoreUrl(dialect);
    expect((await copyStore(backup, targetUrl)).labels).toEqual({ added: 1, present: 0, differing: [] });
    const target = await testStore(targetUrl);
    const listing = await listDesigns(target.labels, { limit: 200 });
    for (const { id, kind } of designs)
      expect(listing.designs).toContainEqual(
        expect.objectContaining({ id, kind, looks: expect.any(Number) }),
      );
    expect(idsOf(await listDesigns(target.labels, { q: 'friend', limit: 5 }))).toEqual([designs[0].id]);

    await label(target, designs[0].id, { name: 'Renamed' });
    expect((await copyStore(backup, targetUrl)).labels).toEqual({ added: 0, present: 1, differing: [] });
    expect(await target.labels.get(designs[0].id)).toContain('Renamed');
  });
});
