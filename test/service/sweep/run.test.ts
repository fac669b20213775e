import { expect, test } from 'vitest';
import { HttpProblem } from '../../../src/service/problems.ts';
import { runSweep } from '../../../src/service/sweep/run.ts';

const sweep = { kind: 'any', design: {}, vary: { n: Array.from({ length: 500 }, (_, n) => n) } };

/** A pool whose threads finish at most `most` rows of a slice, and write each by `write`. */
const poolOf = (most: number, write: (values) => string) => ({
  async run(_name, { rows }) {
    await new Promise(setImmediate);
    const done = rows.slice(0, most).map(write);
    return `${done.length} ${done}`;
  },
});

test.each([1, 7, 1000])(
  'with %i rows to a slice, rows keep their order and an overrun fails alone',
  async (most) => {
    const pool = poolOf(most, (values) => {
      if (values.n === 123) throw new HttpProblem('time-limit', 'Too long.');
      return JSON.stringify({ values });
    });
    const rows = JSON.parse(`[${await runSweep(pool, sweep, { threads: 3, brief: false })}]`);
    expect(rows.map(({ values }) => values.n)).toEqual(sweep.vary.n);
    expect(rows.filter(({ error }) => error)).toMatchObject([{ values: { n: 123 }, error: { status: 422 } }]);
  },
);

test('too large an answer is refused, and what it held is given back', async () => {
  const large = 'x'.repeat(2 ** 20);
  for (let round = 0; round < 3; round++) {
    const run = runSweep(
      poolOf(1, () => large),
      sweep,
      { threads: 2, brief: false },
    );
    await expect(run).rejects.toThrow('passed 128 MiB');
  }
});
