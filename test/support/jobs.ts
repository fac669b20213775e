import supertest from 'supertest';
import { expect, onTestFinished, vi } from 'vitest';
import { launch } from './program.ts';
import { startService } from './service.ts';
import { simulate, simulation } from './simulation.ts';

export const DESIGN = { looks: 3, endpoint: { type: 'normal', difference: 0.4, sd: 1 } };

export const trial = (replicates: number, seed = 1) => ({
  type: 'two-arm',
  design: DESIGN,
  truth: { difference: 0.4 },
  replicates,
  seed,
});

/** A request of about so many chunks, whatever their size is. */
export function trialOfChunks(chunks: number, seed = 1) {
  const probe = 20_000_000;
  return trial(Math.floor((probe * chunks) / simulation(trial(probe)).chunks), seed);
}

/** The result on one thread, with no store, queue or pool. */
export const directResult = (request: object) => JSON.parse(JSON.stringify(simulate(request)));

export const eventually = <Value>(check: () => Promise<Value>) =>
  vi.waitFor(check, { timeout: 100_000, interval: 25 });

/** The job, once `ready` holds for it; by default once it has ended. */
export const jobWhen = (http, id: string, ready = (job) => job.finishedAt) =>
  eventually(async () => {
    const { body } = await http.get(`/jobs/${id}`);
    expect(ready(body), JSON.stringify(body)).toBeTruthy();
    return body;
  });

/** The service in this process, until the test ends. */
export async function serveHere(env: object, workerFile?: string) {
  const service = await startService(env, workerFile);
  onTestFinished(service.stop);
  return service;
}

/** The service as a process of its own. */
export async function serveProcess(env: object, wrapper: string[] = []) {
  const program = launch([], env, wrapper);
  const url = await program.listening();
  const kill = (signal: NodeJS.Signals = 'SIGKILL') => {
    program.child.kill(signal);
    return program.ended;
  };
  return { ...program, url, kill, http: supertest(url) };
}
