import { expect, onTestFinished, test } from 'vitest';
import { finiteJson } from '../../workers/finite-json.ts';
import { startService } from '../support/service.ts';

const FAULTY_WORKER = new URL('../support/faulty-worker.js', import.meta.url).href;
const [CRASH, THROW, HANG, SLOW] = [101, 102, 103, 104];

async function faultyService(env = {}) {
  const service = await startService(env, FAULTY_WORKER);
  onTestFinished(service.stop);
  const ask = (theta: number) =>
    service
      .post('/probabilities', { information: [1], efficacy: [2], theta: [theta] })
      .then((answer) => answer);
  const queued = (state: string) =>
    expect
      .poll(async () => (await service.http.get('/metrics')).text, { interval: 10, timeout: 20_000 })
      .toContain(`{state="${state}"} 1`);
  return { ...service, ask, queued };
}

test.each([
  ['crashes', CRASH, 500],
  ['throws', THROW, 500],
  ['overruns', HANG, 422],
])('a worker that %s fails its own request only', async (_, theta, status) => {
  const service = await faultyService({ COMPUTE_LIMIT_MS: '4000' });
  const answers = await Promise.all([0, theta, 1, 2].map(service.ask));
  expect(answers.map((answer) => answer.status)).toEqual([200, status, 200, 200]);
  expect(answers[1].type).toBe('application/problem+json');
  expect((await service.ask(0)).status).toBe(200);
  expect(service.log() + answers[1].text).not.toContain('unblinded');
});

test('a full queue gives 503 with Retry-After, and is unready but alive', async () => {
  const service = await faultyService({ QUEUE_LIMIT: '0', COMPUTE_LIMIT_MS: '4000' });
  const busy = service.ask(HANG);
  await service.queued('running');
  const refused = await service.ask(0);
  expect([refused.status, refused.headers['retry-after']]).toEqual([503, '1']);
  const status = async (path: string) => (await service.http.get(path)).status;
  expect([await status('/ready'), await status('/health')]).toEqual([503, 200]);
  await busy;
  expect(await status('/ready')).toBe(200);
});

test('closing lets running and queued requests finish', async () => {
  const service = await faultyService();
  const answers = Promise.all([SLOW, SLOW].map(service.ask));
  await service.queued('waiting');
  await service.app.close();
  expect((await answers).map((answer) => answer.status)).toEqual([200, 200]);
});

test('a NaN or an infinity is refused, never written as null', () => {
  expect(() => finiteJson({ looks: [{ z: Number.NaN }] })).toThrow('/looks/0/z');
  expect(() => finiteJson([-Infinity])).toThrow('No finite value');
  expect(finiteJson({ z: null })).toBe('{"z":null}');
});
