// Each stated limit, passed on purpose, in a service whose memory is capped.
import { request } from 'node:http';
import { JSON_BODY_BYTES, TABLE_BODY_BYTES } from '../src/service/limits.ts';
import { newDesign } from './load.ts';
import { milliseconds, type Row } from './measure.ts';
import { megabytes, SERVICE, type Server, withService } from './process.ts';

const CAP_MB = 1536;

/** The data limit counts private writable memory, so it caps the heaps and buffers of every thread. */
const CAPPED = ['bash', '-c', `ulimit -d ${CAP_MB * 1024} && exec "$@"`, '-', ...SERVICE];

const SETTINGS = { THREADS: '2', COMPUTE_LIMIT_MS: '10000', RATE_LIMIT: '5000' };

interface Trial {
  work: string;
  path: string;
  body(): string;
  csv?: boolean;
  /** Requests sent at once. */
  count?: number;
  /** The first must be among the answers, and no others than these may be. */
  statuses: number[];
}

/** The status, or 0 if there was no answer or a 429 or 503 lacked Retry-After. */
function statusOf(url: string, { path, body, csv }: Trial): Promise<number> {
  return new Promise((resolve) => {
    const headers = { 'content-type': csv ? 'text/csv' : 'application/json' };
    const sent = request(url + path, { method: 'POST', headers, timeout: 120_000 }, (answer) => {
      const status = answer.resume().statusCode ?? 0;
      resolve([429, 503].includes(status) && !answer.headers['retry-after'] ? 0 : status);
    });
    sent.on('error', () => resolve(0)).on('timeout', () => sent.destroy());
    sent.end(body());
  });
}

function subjectRows(count: number, padding = 0): () => string {
  const note = 'x'.repeat(padding);
  const row = (i: number): string =>
    `${i % 2 ? 'control' : 'drug'},${1 + (i % 900)},${Number(i % 4999 === 0)},${note}`;
  const table = `arm,time,event,note\n${Array.from({ length: count }, (_, i) => row(i)).join('\n')}`;
  return () => table;
}

function trials(id: string): Trial[] {
  const table = { path: `/designs/${id}/analyses?control=control`, csv: true };
  const design = (work: string, body: string, status: number): Trial => ({
    work,
    path: '/designs',
    body: () => body,
    statuses: [status],
  });
  const close = Array.from({ length: 100 }, (_, k) => 9901 + k);
  const slow = {
    information: close,
    efficacy: close.map(() => 20),
    theta: Array.from({ length: 201 }, (_, i) => i / 1000),
  };
  return [
    design('JSON body size', `{"looks": 3${' '.repeat(JSON_BODY_BYTES)}}`, 413),
    design('Nesting', '['.repeat(400_000) + ']'.repeat(400_000), 400),
    design('List length', JSON.stringify({ looks: Array(400_000).fill(1) }), 400),
    { work: 'CSV body size', ...table, body: () => ' '.repeat(TABLE_BODY_BYTES + 1), statuses: [413] },
    { work: 'Rows, at the limit', ...table, body: subjectRows(500_000), statuses: [200] },
    { work: 'Rows, past the limit', ...table, body: subjectRows(500_001), statuses: [422] },
    {
      work: '12 large tables at once',
      ...table,
      body: subjectRows(400_000, 100),
      count: 12,
      statuses: [503, 200],
    },
    { work: 'Compute time', path: '/probabilities', body: () => JSON.stringify(slow), statuses: [422] },
    { work: 'Queue depth', path: '/designs', body: () => newDesign(50), count: 2000, statuses: [503, 201] },
    { ...design('Request rate', '{"looks": 1}', 429), count: 5100, statuses: [429, 200, 201] },
  ];
}

export function run(): Promise<Row[]> {
  const tryAll = async ({ url, memory }: Server): Promise<Row[]> => {
    const body = JSON.stringify({ looks: 3, endpoint: { type: 'survival', hazardRatio: 0.7 } });
    const { id } = (await (await fetch(`${url}/designs`, { method: 'POST', body })).json()) as { id: string };
    const rows: Row[] = [];
    for (const trial of trials(id)) {
      const start = performance.now();
      const got = await Promise.all(Array.from({ length: trial.count ?? 1 }, () => statusOf(url, trial)));
      rows.push({
        work: trial.work,
        ours: `${[...new Set(got)].sort().join(', ')} in ${milliseconds(performance.now() - start)}`,
        against: trial.statuses.join(', '),
        ratio: got.includes(trial.statuses[0])
          ? got.filter((status) => trial.statuses.includes(status)).length / got.length
          : 0,
        atLeast: 1,
      });
    }
    const { peak } = memory();
    return [
      ...rows,
      {
        work: 'Peak memory',
        ours: megabytes(peak),
        against: `cap, ${megabytes(CAP_MB)}`,
        ratio: peak / CAP_MB,
        atMost: 1,
      },
    ];
  };
  return withService(SETTINGS, tryAll, CAPPED);
}
