// Requests arrive at twice the sustainable rate, whether or not earlier ones have been answered.
import { setTimeout as sleep } from 'node:timers/promises';
import { newDesign, perSecond, postDesigns } from './load.ts';
import type { Row } from './measure.ts';
import { megabytes, withService } from './process.ts';

const SECONDS = 120;
const TICKS_A_SECOND = 20;
const ANSWER_LIMIT_MS = 60_000;

/** Heavy enough that the load generator, on the same machine, can send twice what is served. */
const heavyDesign = (): string => newDesign(50);

type Outcome = 'served' | 'shed' | 'malformed';

async function outcomeOf(url: string): Promise<Outcome> {
  const signal = AbortSignal.timeout(ANSWER_LIMIT_MS);
  const answer = await fetch(`${url}/designs`, { method: 'POST', body: heavyDesign(), signal });
  const body = (await answer.json()) as { looks?: unknown[]; status?: number };
  if (answer.status === 201 && body.looks?.length === 50) return 'served';
  return answer.status === 503 && body.status === 503 && answer.headers.has('retry-after')
    ? 'shed'
    : 'malformed';
}

export function run(): Promise<Row[]> {
  return withService({}, async ({ url, memory }) => {
    await postDesigns(url, heavyDesign, { duration: 3 });
    const rate = 2 * (await postDesigns(url, heavyDesign, { duration: 5 }));
    const counts: Record<Outcome, number> = { served: 0, shed: 0, malformed: 0 };
    const sent: Promise<unknown>[] = [];
    const thirds = [0, 0, 0];
    const start = performance.now();
    for (let elapsed = 0; elapsed < SECONDS; elapsed = (performance.now() - start) / 1000) {
      while (sent.length < rate * elapsed) {
        sent.push(
          outcomeOf(url).then(
            (outcome) => counts[outcome]++,
            () => counts.malformed++,
          ),
        );
      }
      const third = Math.floor((3 * elapsed) / SECONDS);
      thirds[third] = Math.max(thirds[third], memory().now);
      await sleep(1000 / TICKS_A_SECOND);
    }
    await Promise.all(sent);
    return [
      {
        work: `Well-formed answers at ${perSecond(rate)} for ${SECONDS} s`,
        ours: `${counts.served} served, ${counts.shed} refused with 503`,
        against: `${sent.length} sent`,
        ratio: 1 - counts.malformed / sent.length,
        atLeast: 1,
      },
      {
        work: 'Peak memory in the last third',
        ours: megabytes(thirds[2]),
        against: `middle third, ${megabytes(thirds[1])}`,
        ratio: thirds[2] / thirds[1],
        atMost: 1.1,
      },
    ];
  });
}
