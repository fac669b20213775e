import { setImmediate as settle } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Admission } from '../../../src/service/pool/admission.ts';
import { Requester } from '../../../src/service/requester.ts';

/** Tasks are named by party, sort and number, as in ax1. Each runs until `finish`. */
function lane(limits = {}) {
  const admission = new Admission({
    threads: 1,
    spareThreads: 0,
    queueLimit: 100,
    waitLimitMs: 60_000,
    ...limits,
  });
  const [started, refused, ends] = [[] as string[], {} as Record<string, number>, [] as (() => void)[]];
  const send = (names: string) =>
    names.split(' ').map((name) => {
      const requester = new Requester(name[0]);
      const work = () => new Promise<void>((end) => started.push(name) && ends.push(end));
      admission.admit(requester, name[1], work).catch(({ status }) => (refused[name] = status));
      return requester;
    });
  const finish = async () => {
    for (await settle(); ends.length > 0; await settle()) ends.shift()();
    expect(admission.load).toEqual({ running: 0, waiting: 0 });
    return started.join(' ');
  };
  return { send, finish, started, refused };
}

test('keys take turns, however much one has sent', async () => {
  const { send, finish } = lane();
  send('ax1 ax2 ax3 ax4 bx1 bx2 cx1');
  expect(await finish()).toBe('ax1 bx1 cx1 ax2 bx2 ax3 ax4');
});

test('within a key, sorts of work take turns', async () => {
  const { send, finish } = lane();
  send('ax1 ax2 ax3 ay1');
  expect(await finish()).toBe('ax1 ay1 ax2 ax3');
});

test('the spare thread is kept from work that already holds one', async () => {
  const { send, finish, started } = lane({ spareThreads: 1 });
  send('ax1 ax2 bx1 cx1');
  expect(started).toEqual(['ax1', 'bx1']);
  await finish();
});

test('in a full queue, whoever has most waiting gives way', async () => {
  const { send, finish, refused } = lane({ queueLimit: 4 });
  send('ax1 ax2 ax3 ax4 ax5 ax6 bx1 ay1');
  expect(await finish()).toBe('ax1 bx1 ay1 ax2 ax3');
  expect(refused).toEqual({ ax6: 503, ax5: 503, ax4: 503 });
});

test('a wait ends by its timer, while the thread is still held', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const { send, finish, refused } = lane();
  send('ax1 bx1');
  await vi.advanceTimersByTimeAsync(59_999);
  expect(refused).toEqual({});
  await vi.advanceTimersByTimeAsync(1);
  expect(refused).toEqual({ bx1: 503 });
  expect(await finish()).toBe('ax1');
});

test('work whose caller has left is never begun', async () => {
  const { send, finish, refused } = lane();
  send('ax1 bx1 cx1')[1].leave();
  expect(await finish()).toBe('ax1 cx1');
  expect(refused).toEqual({ bx1: 499 });
});
