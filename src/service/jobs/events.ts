// A job's progress as server-sent events. The store is polled, since the work may run on any machine.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from '../../../schemas/simulation/job.ts';

const POLL_MS = 500;

/** A comment after this long a silence keeps proxies from closing the stream. */
const HEARTBEAT_MS = 15_000;

function event(name: string, data: object): string {
  return `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;
}

/** `progress` on each change, then the whole job under the name of its ending. `stop` ends it early. */
export async function* jobEvents(
  first: Job,
  read: () => Promise<Job>,
  stop: AbortSignal,
): AsyncGenerator<string> {
  let job: Job | undefined = first;
  let last = '';
  let sentAt = 0;
  while (job?.finishedAt === undefined) {
    const text = job
      ? event('progress', { status: job.status, progress: job.progress, secondsLeft: job.secondsLeft })
      : ': the store is unavailable; still trying\n\n';
    if (text !== last || Date.now() - sentAt >= HEARTBEAT_MS) {
      yield text === last ? ': waiting\n\n' : text;
      last = text;
      sentAt = Date.now();
    }
    await sleep(POLL_MS, undefined, { signal: stop }).catch(() => undefined);
    if (stop.aborted) return yield ': the service is stopping; the job goes on, so connect again\n\n';
    job = await read().catch(() => undefined);
  }
  yield event(job.status, job);
}
