import { expect, test } from 'vitest';
import { TABLE_BODY_BYTES, UPLOAD_BUDGET_BYTES } from '../../src/service/limits.ts';
import { heldService } from '../support/held.ts';

const CSV = { 'content-type': 'text/csv' };
const LOOK = JSON.stringify({ looks: [{ fraction: 0.4, z: 1.25 }] });

async function uploads(env = {}, headers = {}) {
  const service = await heldService(env);
  const design = { looks: 2, endpoint: { type: 'normal', difference: 0.4, sd: 1 } };
  const { id } = (await service.post('/designs', design).set(headers)).body;
  const begin = (more = {}) => service.begin(`/designs/${id}/analyses`, { ...headers, ...more });
  const holds = (bytes: number) => service.shows(`{kind="uploads"} ${bytes}`);
  return { ...service, begin, holds };
}

test('a body without a length is charged what arrives, and hears of a refusal', async () => {
  const { begin, holds } = await uploads();
  const small = Array.from({ length: 8 }, () => begin());
  for (const one of small) one.write(LOOK);
  const large = begin(CSV);
  large.write(Buffer.alloc(50_000));
  await holds(50_000);
  expect(await Promise.all(small.map((one) => one.end().status))).toEqual(Array(8).fill(200));

  const rest = UPLOAD_BUDGET_BYTES - 2 * TABLE_BODY_BYTES - 60_000;
  const stated = [TABLE_BODY_BYTES, TABLE_BODY_BYTES, rest].map((n) =>
    begin({ ...CSV, 'content-length': n }),
  );
  await holds(UPLOAD_BUDGET_BYTES - 10_000);
  expect(await begin({ ...CSV, 'content-length': 20_000 }).status).toBe(503);
  expect(await begin().end(LOOK).status).toBe(200);
  expect(await large.end(Buffer.alloc(4_000_000)).status).toBe(503);
  for (const one of stated) one.destroy();
  await holds(0);
});

test('a file counts until its work has ended, which a hang-up brings about', async () => {
  const { begin, holds, shows, app } = await uploads();
  const send = () => begin(CSV).end(Buffer.alloc(100_000, 'a\n'));
  const running = send();
  await shows('{state="running"} 1');
  const waiting = send();
  await shows('{state="waiting"} 1');
  await holds(200_000);
  waiting.destroy();
  await holds(100_000);
  running.destroy();
  await shows('_count{method="POST",route="/designs/:id/analyses",status="499"} 2');
  expect(app.uploads.held).toBe(100_000);
  await holds(0);
  await shows('{state="running"} 0');
});

test('one key cannot take the whole budget', async () => {
  const { begin, holds } = await uploads({ API_KEYS: 'a,b' }, { authorization: 'Bearer a' });
  for (let i = 0; i < 2; i++) begin({ ...CSV, 'content-length': TABLE_BODY_BYTES });
  await holds(2 * TABLE_BODY_BYTES);
  const padded = LOOK.padEnd(20_000);
  expect(await begin().end(padded).status).toBe(503);
  expect(await begin({ authorization: 'Bearer b' }).end(padded).status).toBe(200);
});
