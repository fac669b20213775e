// How long /boundaries takes, idle and beside other work.
import { milliseconds, type Row } from './measure.ts';

const CALLS = 3000;

const LOOKS = JSON.stringify({ looks: [{ fraction: 0.31 }, { fraction: 0.68 }] });

/** The 99th percentile in milliseconds, one request at a time. */
export async function boundaryTime(url: string, headers: Record<string, string> = {}): Promise<number> {
  const times: number[] = [];
  while (times.length < CALLS) {
    const start = performance.now();
    const answer = await fetch(url, { method: 'POST', body: LOOKS, headers });
    await answer.text();
    if (!answer.ok) throw new Error(`/boundaries answered ${answer.status}.`);
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[Math.floor(0.99 * times.length)];
}

export function latencyBeside(load: string, busy: number, idle: number): Row {
  return {
    work: `/boundaries ${load}, 99th percentile`,
    ours: milliseconds(busy),
    against: `idle, ${milliseconds(idle)}`,
    ratio: busy / idle,
    atMost: 10,
  };
}
