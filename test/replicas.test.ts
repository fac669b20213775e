// Two replicas and their workers on one PostgreSQL server, which .ci/postgres starts.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { DESIGN, directResult, eventually, jobWhen, serveProcess, trialOfChunks } from './support/jobs.ts';
import { launch } from './support/program.ts';
import { newStoreUrl, POSTGRES_URL, testFolder, testStore } from './support/stores.ts';

/** Runs one of PostgreSQL's programs; `pg_ctl` acts on the test's own cluster. */
const run = (program: string, ...args: string[]) =>
  promisify(execFile)(`${process.env.TEST_POSTGRES_BIN}/${program}`, args);

async function startCluster() {
  const env = { DATABASE_URL: await newStoreUrl('postgres'), JOB_LEASE_SECONDS: '3' };
  const replica = () => serveProcess({ ...env, JOB_THREADS: '0' });
  const [a, b] = await Promise.all([replica(), replica()]);
  const worker = async (settings = {}) => {
    const program = launch(['worker'], { ...env, JOB_THREADS: '1', ...settings });
    await program.printed(/worker ready/);
    return program;
  };
  return { url: env.DATABASE_URL, a, b, worker };
}

describe.runIf(POSTGRES_URL)('two replicas', () => {
  test('share designs and jobs, and a worker killed mid-job changes nothing in the result', async () => {
    const { url, a, b, worker } = await startCluster();
    const made = await a.http.post('/designs').send(DESIGN).expect(201);
    expect((await b.http.get(`/designs/${made.body.id}`)).text).toBe(made.text);
    await b.http.post('/designs').send(DESIGN).expect(200);

    const request = { ...trialOfChunks(80), design: made.body.id };
    const { id } = (await b.http.post('/simulations').send(request).expect(202)).body;
    const stream = await fetch(`${a.url}/jobs/${id}/events`);
    const victim = await worker();
    await jobWhen(a.http, id, (job) => job.progress > 0);
    victim.child.kill('SIGKILL');
    await victim.ended;
    const { sql } = await testStore(url);
    expect(await sql.rows(`SELECT id FROM pgboss.job WHERE state = 'active'`)).not.toEqual([]);

    const survivors = await Promise.all([worker(), worker({ JOB_THREADS: '2' })]);
    const job = await jobWhen(b.http, id);
    expect(job.result).toEqual(directResult({ ...request, design: DESIGN }));
    expect(await stream.text()).toContain(`event: done\ndata: ${JSON.stringify(job)}`);
    await eventually(async () => expect(await sql.rows('SELECT id FROM pgboss.job')).toEqual([]));
    for (const { child, ended } of [...survivors, a]) {
      child.kill('SIGTERM');
      expect((await ended).code).toBe(0);
    }
  });

  test('give 503 while the database is down, then recover and finish the job', async () => {
    const { url, a, b, worker } = await startCluster();
    const request = trialOfChunks(60, 2);
    const made = await a.http.post('/designs').send(DESIGN).expect(201);
    const { id } = (await a.http.post('/simulations').send(request).expect(202)).body;
    const working = await worker({ WORKER_HEALTH_PORT: '0' });
    const health = `http://127.0.0.1:${await working.printed(/(?<="port":)\d+/)}`;
    const checks = () =>
      Promise.all(['health', 'ready'].map(async (path) => (await fetch(`${health}/${path}`)).status));
    expect(await checks()).toEqual([200, 200]);
    await jobWhen(a.http, id, (job) => job.progress > 0);

    await run('pg_ctl', 'stop', '--mode=immediate');
    try {
      await b.http.get(`/designs/${made.body.id}`).expect(503).expect('retry-after', '5');
      await a.http.post('/designs').send({ looks: 4 }).expect(503);
      await a.http.post('/simulations').send(request).expect(503);
      for (const path of [`/jobs/${id}`, '/ready']) await a.http.get(path).expect(503);
      for (const path of ['/health', '/metrics', `/designs/${made.body.id}`])
        await a.http.get(path).expect(200);
      await working.printed(/jobs wait for the store/);
      expect(await checks()).toEqual([200, 503]);
      const late = await launch([], { DATABASE_URL: url }).ended;
      expect(late).toEqual({
        code: 1,
        output: expect.stringContaining('PostgreSQL database that cannot be used'),
      });
    } finally {
      await run('pg_ctl', 'start');
    }
    await eventually(() => b.http.get('/ready').expect(200));
    expect((await b.http.get(`/designs/${made.body.id}`)).text).toBe(made.text);
    await a.http.post('/designs').send({ looks: 4 }).expect(201);
    expect((await jobWhen(b.http, id)).result).toEqual(directResult(request));
  });

  test('cancel each other’s jobs, and a dump restores designs and unfinished work', async () => {
    const { url, a, b, worker } = await startCluster();
    const made = await a.http.post('/designs').send(DESIGN).expect(201);
    const submit = async (seed: number) =>
      (await a.http.post('/simulations').send(trialOfChunks(2, seed))).body.id;
    const [kept, dropped] = [await submit(3), await submit(4)];
    await b.http.delete(`/jobs/${dropped}`).expect(200);

    const [dump, copy] = [`${testFolder()}/trialbounds.dump`, await newStoreUrl('postgres')];
    await run('pg_dump', '--format=custom', '--exclude-schema=pgboss', `--file=${dump}`, url);
    await run('pg_restore', '--no-owner', '--single-transaction', `--dbname=${copy}`, dump);
    const { http } = await serveProcess({ DATABASE_URL: copy, JOB_THREADS: '0' });
    await worker({ DATABASE_URL: copy });
    expect((await http.get(`/designs/${made.body.id}`)).text).toBe(made.text);
    expect((await jobWhen(http, kept)).result).toEqual(directResult(trialOfChunks(2, 3)));
    expect((await jobWhen(http, dropped)).status).toBe('cancelled');
  });
});
