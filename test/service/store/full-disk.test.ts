// A limit on the size of files stands in for a full disk.
import { copyFileSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { sqlitePath } from '../../../src/service/store/open.ts';
import { WriteLock } from '../../../src/service/store/write-lock.ts';
import { serveProcess } from '../../support/jobs.ts';
import { launch } from '../../support/program.ts';
import { newStoreUrl, testFolder, testStore } from '../../support/stores.ts';

const withRoom = (kilobytes: number) => ['bash', '-c', `ulimit -f ${kilobytes} && exec "$@"`, '-'];

async function expectReadOnly(url: string, kilobytes: number, id: string) {
  const { http, printed, kill } = await serveProcess({ DATABASE_URL: url }, withRoom(kilobytes));
  await printed(/opened read-only, because the disk is full/);
  await http
    .post(`/designs/${id}/boundaries`)
    .send({ looks: [{ fraction: 0.4 }] })
    .expect(200);
  const refused = await http.post('/designs').send({ looks: 7 }).expect(503);
  expect(refused.body.detail).toContain('the disk is full');
  await http.get('/ready').expect(200);
  expect((await http.get('/metrics')).text).toMatch(/store_bytes\{mode="read-only"\} [1-9]/);
  expect((await kill('SIGTERM')).code).toBe(0);
}

test('after a crash on a full disk it starts read-only, with the designs that only the log holds', async () => {
  const url = await newStoreUrl();
  const before = await serveProcess({ DATABASE_URL: url });
  const { body, text } = await before.http.post('/designs').send({ looks: 3 }).expect(201);
  expect((await before.http.get('/metrics')).text).toMatch(/store_bytes\{mode="read-write"\} [1-9]/);
  await before.kill();
  await expectReadOnly(url, 0, body.id);
  const store = await testStore(url);
  expect([await store.getDesign(body.id), await store.putDesign('a', '{}')]).toEqual([text, true]);
});

test.each([0, 32])(
  'a released store with no room to migrate, at %i KB, is served as it is',
  async (kilobytes) => {
    const file = `${testFolder()}/store.db`;
    const released = new URL('./releases/0.1.0.db', import.meta.url);
    copyFileSync(released, file);
    const [, id] = /"id":"(\w{32})"[^{]*"kind":"group-sequential"/.exec(readFileSync(released, 'latin1'));
    await expectReadOnly(`sqlite:${file}`, kilobytes, id);
    expect(readFileSync(file).equals(readFileSync(released))).toBe(true);
  },
);

test('a log file that cannot grow does not end the program', async () => {
  const script = `import { standardOutput } from '${new URL('../../../dist/src/service/logging.js', import.meta.url)}';
    standardOutput().write('line'); console.error('alive');`;
  const wrapper = ['sh', '-c', 'ulimit -f 0 && exec "$1" --input-type=module -e "$0" >log', script];
  expect(await launch([], {}, wrapper).ended).toEqual({ code: 0, output: 'alive\n' });
});

test('no write or checkpoint begins while another holder has the write lock', async () => {
  const url = await newStoreUrl();
  const store = await testStore(url);
  const other = await WriteLock.open(sqlitePath(url));
  const { write } = await other.holding(async () => {
    const write = store.putDesign('a', '{}');
    await new Promise((resolve) => setTimeout(resolve, 300));
    expect(await store.getDesign('a')).toBeUndefined();
    return { write };
  });
  other.close();
  expect(await write).toBe(true);
});
