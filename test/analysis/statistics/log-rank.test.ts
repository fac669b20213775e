import fc from 'fast-check';
import { expect, test } from 'vitest';
import { trialRows } from '../../../bench/trial-rows.ts';
import { stratifiedLogRank } from '../../../src/analysis/statistics/log-rank.ts';
import { TimeOrder } from '../../../src/analysis/statistics/time-order.ts';
import { expectClose } from '../../support/close.ts';

test('the order is that of a comparison sort, with ties, zeros and outliers', () => {
  const time = fc.oneof(fc.integer({ min: 0, max: 3 }), fc.double({ min: 0, max: 1e12, noNaN: true }));
  const sorter = new TimeOrder(300);
  fc.assert(
    fc.property(fc.array(time, { maxLength: 300, size: 'max' }), fc.nat(5), (values, skipped) => {
      const from = Math.min(skipped, values.length);
      const order = [...sorter.sort(Float64Array.from(values), from, values.length)];
      expect(order.map((i) => values[i])).toEqual(values.slice(from).sort((a, b) => a - b));
      expect(new Set(order).size).toBe(values.length - from);
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('with a margin it is the score test of R’s coxph(init = log(1.3), iter.max = 0)', () => {
  const rows = trialRows(300, 20_240_611);
  const followed = rows.map(({ entry }) => (Date.parse('2022-06-30') - Date.parse(entry)) / 86_400_000);
  const data = {
    // The thousandths break the ties, for which the two have different corrections.
    time: Float64Array.from(rows, (row, i) => Math.min(Number(row.time), followed[i]) + (i + 1) / 1000),
    event: Uint8Array.from(rows, (row, i) => Number(row.event === '1' && Number(row.time) <= followed[i])),
    treated: Uint8Array.from(rows, (row) => Number(row.arm === 'drug')),
    strataEnds: [rows.length],
  };
  const { excess, variance } = stratifiedLogRank(data, 1.3);
  expectClose([excess, variance], [-22.96175283201, 33.95652920232], 1e-9);
});
