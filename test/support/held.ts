// A service whose threads can be held, and requests that can be abandoned.
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { expect, onTestFinished, vi } from 'vitest';
import { serveHere } from './jobs.ts';
import { testFolder } from './stores.ts';

const FAULTY_WORKER = new URL('./faulty-worker.js', import.meta.url).href;

/** A slow design, one for each n, that holds its thread until `release`. */
export const heldDesign = (n: number) => ({ looks: 21, alpha: 0.0123, power: 0.8 + n / 1000 });

export async function heldService(env = {}) {
  const file = `${testFolder()}/release`;
  vi.stubEnv('TEST_RELEASE_FILE', file);
  const service = await serveHere(env, FAULTY_WORKER);
  const release = () => writeFileSync(file, '');
  onTestFinished(release);
  const metrics = async () => await service.app.metrics.metrics();
  const shows = (line: string) =>
    expect.poll(metrics, { interval: 10, timeout: 20_000 }).toContain(`${line}\n`);

  /** A POST that has been begun. Without a Content-Length among the headers it is sent in chunks. */
  const begin = (path: string, headers = {}) => {
    const sending = request(service.url + path, {
      method: 'POST',
      agent: false,
      headers: { connection: 'keep-alive', ...headers },
    });
    const status = new Promise<number | undefined>((resolve) => {
      sending
        .on('response', (answer) => resolve(answer.resume().statusCode))
        .on('error', () => resolve(undefined));
    });
    onTestFinished(() => void sending.destroy());
    sending.flushHeaders();
    return Object.assign(sending, { status });
  };
  return { ...service, release, shows, begin };
}
