// One key's bounds, while another key keeps every thread busy; and a report read again.
import { setTimeout as sleep } from 'node:timers/promises';
import { boundaryTime, latencyBeside } from './latency.ts';
import { milliseconds, type Row } from './measure.ts';
import { withService } from './process.ts';

const [EDC, PLANNER] = ['edc', 'planner'].map((key) => ({ authorization: `Bearer ${key}` }));

const ENDPOINT = { type: 'normal', difference: 0.4, sd: 1, allocationRatio: 2 };

/** Enough to outlast the measurement. */
const SLOW_DESIGNS = 40;

async function create(url: string, design: object, headers: Record<string, string>): Promise<string> {
  const answer = await fetch(url, { method: 'POST', body: JSON.stringify(design), headers });
  return ((await answer.json()) as { id: string }).id;
}

async function reportRow(url: string): Promise<Row> {
  const id = await create(
    `${url}/designs/multi-arm`,
    { treatments: 4, looks: 4, endpoint: ENDPOINT },
    PLANNER,
  );
  const read = async (): Promise<number> => {
    const start = performance.now();
    const answer = await fetch(`${url}/designs/${id}/report`, { headers: PLANNER });
    if (!(await answer.text()).includes('<svg')) throw new Error(`The report answered ${answer.status}.`);
    return performance.now() - start;
  };
  const [first, again] = [await read(), await read()];
  const against = `the first time, ${milliseconds(first)}`;
  return {
    work: 'A multi-arm report read again',
    ours: milliseconds(again),
    against,
    ratio: first / again,
    atLeast: 20,
  };
}

export function run(): Promise<Row[]> {
  return withService({ API_KEYS: 'edc,planner' }, async ({ url }) => {
    const boundaries = `${url}/designs/${await create(`${url}/designs`, { looks: 3 }, EDC)}/boundaries`;
    await boundaryTime(boundaries, EDC);
    const idle = await boundaryTime(boundaries, EDC);
    const report = await reportRow(url);
    for (let n = 0; n < SLOW_DESIGNS; n++) {
      const largest = { treatments: 8, looks: 5, power: 0.9 - n / 1000, endpoint: ENDPOINT };
      create(`${url}/designs/multi-arm`, largest, PLANNER).catch(() => undefined);
    }
    await sleep(1000);
    const busy = await boundaryTime(boundaries, EDC);
    const metrics = await (await fetch(`${url}/metrics`, { headers: EDC })).text();
    if (!/\{lane="slow"\} [1-9]/.test(metrics)) throw new Error('The threads were not busy throughout.');
    return [latencyBeside('with every thread on the largest designs', busy, idle), report];
  });
}
