// A locked table, reached directly and through PgBouncer. Run by .ci/postgres.
import pg from 'pg';
import { expect, onTestFinished, test } from 'vitest';
import { openQueue } from '../../src/service/jobs/open-queue.ts';
import { startDaemon } from '../support/daemon.ts';
import { jobWhen, serveHere, trial } from '../support/jobs.ts';
import { newStoreUrl, POSTGRES_URL, testStore } from '../support/stores.ts';

/** The same database through PgBouncer, which lends a connection for one transaction at a time. */
async function throughPgBouncer(direct: string) {
  const url = new URL(direct);
  const asNobody = process.getuid() === 0 ? ['--user=nobody'] : [];
  const port = await startDaemon(['pgbouncer', ...asNobody, 'pgbouncer.ini'], (port) => ({
    users: `"${url.username}" "${url.password}"`,
    'pgbouncer.ini': `[databases]\n* = host=127.0.0.1 port=${url.port}\n[pgbouncer]
      listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\npidfile = pid
      auth_type = scram-sha-256\nauth_file = users\npool_mode = transaction\ndefault_pool_size = 50`,
  }));
  url.port = String(port);
  return url.href;
}

async function client(url: string) {
  const connection = new pg.Client(url).on('error', () => undefined);
  await connection.connect();
  onTestFinished(() => connection.end());
  return connection;
}

async function queriesEndOnTheServer(direct: string, url: string) {
  const store = await testStore(url);
  const queue = await openQueue(store.sql, 60);
  onTestFinished(() => queue.close());
  const [locker, watcher] = [await client(direct), await client(direct)];
  await locker.query('BEGIN; LOCK TABLE designs, pgboss.job');
  const work = [
    queue.offer({ id: 'a', batches: 1, createdAt: '2026' }, [0]),
    store.sql.rows('SELECT id FROM designs'),
    store.putDesign('a', '{}'),
    ...Array.from({ length: 17 }, () => store.getDesign('a')),
  ];
  const ends = await Promise.allSettled(work);
  expect(ends.map(({ reason }) => reason?.status)).toEqual(work.map(() => 503));
  // 57014 is the server's own cancellation.
  expect(ends.slice(0, 4).map(({ reason }) => reason.cause.code ?? reason.cause.cause.code)).toEqual(
    Array(4).fill('57014'),
  );
  const { rows } = await watcher.query(
    `SELECT wait_event_type, query FROM pg_stat_activity WHERE datname = current_database() AND application_name = 'trialbounds'`,
  );
  expect(rows.length).toBeLessThanOrEqual(10);
  expect(rows.filter((row) => row.wait_event_type === 'Lock' && row.query.includes('designs'))).toEqual([]);
  await locker.query('COMMIT');
  expect(await store.putDesign('a', '{}')).toBe(true);
}

test.runIf(POSTGRES_URL)('a query that times out ends on the server too', async () => {
  const [first, second] = [await newStoreUrl('postgres'), await newStoreUrl('postgres')];
  const bounced = await throughPgBouncer(second);
  await Promise.all([queriesEndOnTheServer(first, first), queriesEndOnTheServer(second, bounced)]);
  // No limit is left behind for PgBouncer's other clients.
  expect((await (await client(bounced)).query('SHOW statement_timeout')).rows).toEqual([
    { statement_timeout: '0' },
  ]);
});

test.runIf(POSTGRES_URL)('the service starts, stores and runs jobs through PgBouncer', async () => {
  const { http, ok } = await serveHere({
    DATABASE_URL: await throughPgBouncer(await newStoreUrl('postgres')),
  });
  await ok('/designs', { looks: 3 });
  expect((await jobWhen(http, (await ok('/simulations', trial(1000))).id)).status).toBe('done');
  expect((await http.get('/metrics')).text).toMatch(/store_bytes\{mode="read-write"\} [1-9]/);
});
