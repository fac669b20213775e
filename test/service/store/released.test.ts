// Stores written by releases, with what each release answered. The files of a release are never changed.
import { hash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { boundsIn } from '../../../scripts/released-bounds.ts';
import { JOB_REVISION } from '../../../src/service/jobs/batches.ts';
import { copyStore } from '../../../src/service/store/copy.ts';
import { sqlitePath } from '../../../src/service/store/open.ts';
import { METHOD_REVISION } from '../../../src/version.ts';
import { jobWhen, serveHere } from '../../support/jobs.ts';
import { DIALECTS, newStoreUrl } from '../../support/stores.ts';

const FOLDER = join(import.meta.dirname, 'releases');

const releases = readdirSync(FOLDER)
  .filter((name) => name.endsWith('.db'))
  .flatMap((name) => DIALECTS.map((dialect) => [name.slice(0, -3), dialect]));

/** Within 5e-10, which leaves room for rounding and none for a change of method. */
const nearly = (look: Record<string, number | null>) =>
  Object.fromEntries(
    Object.entries(look).map(([name, z]) => [name, z === null ? null : expect.closeTo(z, 9)]),
  );

test.each(releases)('the store of release %s works on %s', async (release, dialect) => {
  const record = JSON.parse(readFileSync(`${FOLDER}/${release}.json`, 'utf8'));
  const monitored = JSON.parse(readFileSync(`${FOLDER}/${release}.bounds.json`, 'utf8'));
  const url = await newStoreUrl(dialect);
  if (dialect === 'sqlite') copyFileSync(`${FOLDER}/${release}.db`, sqlitePath(url));
  else await copyStore(`${FOLDER}/${release}.db`, url);
  const { http, ok, post } = await serveHere({ DATABASE_URL: url, JOB_THREADS: '1' });

  for (const { id, kind, sha256, path, request } of record.designs) {
    expect(hash('sha256', (await http.get(`/designs/${id}`)).text)).toBe(sha256);
    await http.get(`/designs/${id}`).accept('text/csv').expect(200);
    if (kind !== 'graph') await ok(`/designs/${id}/operating-characteristics`, {});
    // A running trial must get the bounds that it would have got from the release that designed it.
    expect(monitored[id].length).toBeGreaterThan(0);
    for (const { request: looks, bounds } of monitored[id]) {
      const now = boundsIn(await ok(`/designs/${id}/boundaries`, looks));
      expect(now, `${kind} ${id} at ${JSON.stringify(looks)}`).toEqual(bounds.map(nearly));
    }
    if (record.methodRevision === METHOD_REVISION) expect((await post(path, request)).body.id).toBe(id);
  }
  for (const history of record.trials ?? []) {
    await http.get(`/trials/${history.trial}/history`).expect(200, history);
    await http.put(`/trials/${history.trial}/looks/2`).send({ fraction: 0.7 }).expect(201);
  }
  // A store from before there were trials gains their tables.
  const { id: trial } = await ok('/trials', { name: 'After the upgrade', design: record.designs[0].id });
  await http.put(`/trials/${trial}/looks/1`).send({ fraction: 0.45 }).expect(201);
  for (const job of record.ended) await http.get(`/jobs/${job.id}`).expect(200, job);

  // If this fails, a chunk has changed: raise SIMULATION_REVISION, so that old and new tallies are never added.
  const { id, ...figures } = record.unfinished;
  const resumed =
    record.jobRevision === JOB_REVISION ? { status: 'done', result: figures } : { status: 'failed' };
  expect(await jobWhen(http, id)).toMatchObject(resumed);
});
