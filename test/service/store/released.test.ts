// Stores written by releases, with what each release answered. A released pair of files is never changed.
import { hash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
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

const interim = { looks: [{ fraction: 0.45 }] };

/** A request that makes today's code compute from a stored design of each kind. */
const USES = {
  'group-sequential': ['boundaries', interim],
  optimal: ['boundaries', interim],
  'delayed-response': ['delayed-response/operating-characteristics', { effects: [0, 0.4] }],
  'multi-arm': ['multi-arm/boundaries', interim],
};

test.each(releases)('the store of release %s works on %s', async (release, dialect) => {
  const record = JSON.parse(readFileSync(`${FOLDER}/${release}.json`, 'utf8'));
  const url = await newStoreUrl(dialect);
  if (dialect === 'sqlite') copyFileSync(`${FOLDER}/${release}.db`, sqlitePath(url));
  else await copyStore(`${FOLDER}/${release}.db`, url);
  const { http, ok, post } = await serveHere({ DATABASE_URL: url, JOB_THREADS: '1' });

  for (const { id, kind, sha256, path, request } of record.designs) {
    expect(hash('sha256', (await http.get(`/designs/${id}`)).text)).toBe(sha256);
    await http.get(`/designs/${id}`).accept('text/csv').expect(200);
    await ok(`/designs/${id}/${USES[kind][0]}`, USES[kind][1]);
    if (record.methodRevision === METHOD_REVISION) expect((await post(path, request)).body.id).toBe(id);
  }
  for (const job of record.ended) await http.get(`/jobs/${job.id}`).expect(200, job);

  // If this fails, a chunk has changed: raise SIMULATION_REVISION, so that old and new tallies are never added.
  const { id, ...figures } = record.unfinished;
  const resumed =
    record.jobRevision === JOB_REVISION ? { status: 'done', result: figures } : { status: 'failed' };
  expect(await jobWhen(http, id)).toMatchObject(resumed);
});
