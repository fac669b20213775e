// One caller must not hurt another.
import { expect, test } from 'vitest';
import { heldDesign, heldService } from '../../support/held.ts';

test('behind one key’s full queue of slow designs, another gets its bounds and the next turn', async () => {
  const service = await heldService({ API_KEYS: 'planner,edc', QUEUE_LIMIT: '9' });
  const post = (key: string, path: string, body: object) =>
    service.post(path, body).set('authorization', `Bearer ${key}`);
  const order: string[] = [];
  const slow = (key: string, n: number) =>
    post(key, '/designs', heldDesign(n)).then(({ status }) => order.push(`${key} ${status}`));
  const sent = Array.from({ length: 10 }, (_, n) => slow('planner', n));
  await service.shows('{lane="slow"} 9');

  const { id } = (await post('edc', '/designs', { looks: 3 }).expect(201)).body;
  await post('edc', `/designs/${id}/boundaries`, { looks: [{ fraction: 0.4 }] }).expect(200);
  await post('edc', `/designs/${id}/analyses`, { looks: [{ fraction: 0.4, z: 1 }] }).expect(200);
  await service.http.get('/ready').expect(200);
  expect(order).toEqual([]);

  sent.push(slow('edc', 10));
  await expect.poll(() => order, { timeout: 20_000 }).toEqual(['planner 503']);
  service.release();
  await Promise.all(sent);
  expect(order.slice(0, 3)).toEqual(['planner 503', 'planner 201', 'edc 201']);
});

test('a hang-up drops waiting work, is logged and counted, and fails nobody who asked the same', async () => {
  const service = await heldService();
  const ask = (n: number) => service.begin('/designs').end(JSON.stringify(heldDesign(n)));
  const running = ask(0);
  await service.shows('{state="running"} 1');
  const leavers = [running, ask(1), ask(2)];
  await service.shows('{state="waiting"} 2');
  const same = ask(2);
  await service.design({ looks: 2 });
  for (const leaver of leavers) leaver.destroy();
  await service.shows('_count{method="POST",route="/designs",status="499"} 3');
  await service.shows('{state="waiting"} 1');
  expect(service.log().match(/"status":499.*"caller hung up"/g)).toHaveLength(3);

  service.release();
  expect(await same.status).toBe(201);
  // The design that had begun was finished and kept; the one that waited was not made.
  expect([await ask(0).status, await ask(1).status]).toEqual([200, 201]);
  expect(service.log()).not.toContain('request failed');
});

test('what is derived from a stored design is computed once, and an analysis every time', async () => {
  const { ok, http, shows } = await heldService();
  const endpoint = { type: 'normal', difference: 0.4, sd: 1 };
  const { id } = await ok('/designs/multi-arm', { treatments: 2, looks: 2, endpoint });
  const report = async () => (await http.get(`/designs/${id}/report`).expect(200)).text;
  const [first, second] = await Promise.all([report(), report()]);
  expect([second, await report()]).toEqual([first, first]);
  for (let repeat = 0; repeat < 2; repeat++) {
    await ok(`/designs/${id}/operating-characteristics`, { effects: [0.1] });
    await ok(`/designs/${id}/analyses`, { looks: [{ fraction: 0.5, z: [1, 2] }] });
  }
  await shows('derived_served_total{source="computed"} 2');
  await shows('derived_served_total{source="memory"} 2');
});
