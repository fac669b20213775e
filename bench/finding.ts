// Sweeps beside a loop in R, and listings in a store of a million designs.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { ListingQuery } from '../schemas/finding/labels.ts';
import { listDesigns } from '../src/service/finding/listing.ts';
import { openStore } from '../src/service/store/open.ts';
import type { Store } from '../src/service/store/store.ts';
import { STANDARD_BOUNDS } from './designs.ts';
import { median, milliseconds, type Row, timeInR, versus } from './measure.ts';
import { withService } from './process.ts';

async function timed(times: number, work: () => Promise<unknown>): Promise<number> {
  const spent: number[] = [];
  for (let i = 0; i < times; i++) {
    const start = performance.now();
    await work();
    spent.push(performance.now() - start);
  }
  return median(spent);
}

const steps = (count: number, from: number, by: number): number[] =>
  Array.from({ length: count }, (_, i) => from + i * by);

/** No two rows have the same bounds. */
const sweepOf = (powers: number): object => ({
  design: { looks: 5, ...STANDARD_BOUNDS },
  vary: { power: steps(powers, 0.8, 0.15 / powers), 'efficacy.gamma': steps(40, -5, 0.1) },
});

/** Ten sets of bounds, each at a hundred hazard ratios. */
const OVER_EFFECTS = {
  design: { looks: 5, ...STANDARD_BOUNDS, endpoint: { type: 'survival' } },
  vary: { 'efficacy.gamma': steps(10, -5, 0.4), 'endpoint.hazardRatio': steps(100, 0.6, 0.002) },
};

function sweepRows(): Promise<Row[]> {
  const loop = timeInR('gsDesign', 'for (g in -5:-2) gsDesign(k = 5, beta = 0.125, sfupar = g)');
  return withService({}, async ({ url }) => {
    const post = async (path: string, body: object): Promise<Buffer> => {
      const answer = await fetch(url + path, { method: 'POST', body: JSON.stringify(body) });
      if (!answer.ok) throw new Error(await answer.text());
      return Buffer.from(await answer.arrayBuffer());
    };
    const sweep = (query: string, body = sweepOf(25)): Promise<number> =>
      timed(15, () => post(`/designs/sweep${query}`, body));
    await sweep('');
    const [json, csv] = [await sweep(''), await sweep('?format=csv')];
    await sweep('', OVER_EFFECTS);
    const effects = await sweep('', OVER_EFFECTS);

    const { id } = JSON.parse(String(await post('/designs', { looks: 5, ...STANDARD_BOUNDS })));
    const bounds = (): Promise<number> =>
      timed(200, () =>
        post(`/designs/${id}/boundaries`, { looks: [{ fraction: 0.21 }, { fraction: 0.43 }] }),
      );
    await bounds();
    const alone = await bounds();
    const sweeping = post('/designs/sweep?format=csv', sweepOf(500));
    const beside = await bounds();
    await sweeping;
    const work = '1,000 five-look designs in one sweep';
    return [
      versus(`${work}, all with other bounds`, json, 'gsDesign loop', loop && 250 * loop, 100),
      versus(`${work}, 10 bounds by 100 hazard ratios`, effects, 'gsDesign loop', loop && 250 * loop, 100),
      versus(`${work}, as CSV`, csv, 'gsDesign loop', loop && 250 * loop),
      {
        work: '/boundaries during a sweep of 20,000 rows',
        ours: milliseconds(beside),
        against: `alone ${milliseconds(alone)}`,
        ratio: beside / alone,
        atMost: 3,
      },
    ];
  });
}

/** Designs `from` to `to`, a second apart, and labels on one in ten. Bodies are short, to save time and disk. */
async function fill({ sql }: Store, from: number, to: number): Promise<void> {
  const numbers = `WITH RECURSIVE n(i) AS (SELECT ${from} UNION ALL SELECT i + 1 FROM n WHERE i < ${to})`;
  await sql.write(
    [
      `${numbers} INSERT INTO designs SELECT lower(hex(randomblob(16))), '{"kind":"group-sequential"}',
       strftime('%Y-%m-%dT%H:%M:%SZ', 1.7e9 + i, 'unixepoch') FROM n`,
    ],
    [
      `INSERT INTO labels SELECT id, created_at, created_at, 'lung study ' || rowid, '{"tags":[]}' FROM designs
       WHERE rowid >= ${from} AND rowid % 10 = 0`,
    ],
  );
}

async function listingRows(): Promise<Row[]> {
  const folder = mkdtempSync(join(tmpdir(), 'trialbounds-bench-'));
  const store = await openStore(`sqlite:${folder}/store.db`);
  const page = (query: Partial<ListingQuery>): Promise<number> =>
    timed(21, () => listDesigns(store.labels, { limit: 50, ...query }));
  try {
    await fill(store, 1, 1000);
    const deep = (await listDesigns(store.labels, { limit: 200 })).next ?? undefined;
    await page({});
    const small = await page({});
    await fill(store, 1001, 1_000_000);
    const queries: [string, Partial<ListingQuery>, number?][] = [
      ['The first page', {}, 3],
      ['A page near the end', { after: deep }, 3],
      ['A common word', { q: 'lung' }, 5],
      ['A word that none of 100,000 labels has', { q: 'heart' }],
      ['An id prefix', { q: 'abcdef12' }],
    ];
    const rows: Row[] = [];
    for (const [work, query, atMost] of queries) {
      const ours = await page(query);
      const against = `first page of 1,000: ${milliseconds(small)}`;
      rows.push({
        work: `${work}, a million designs`,
        ours: milliseconds(ours),
        against,
        ratio: ours / small,
        atMost,
      });
    }
    return rows;
  } finally {
    await store.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

export async function run(): Promise<Row[]> {
  return [...(await sweepRows()), ...(await listingRows())];
}
