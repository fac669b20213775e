// Subjects between visits against subjects who are lost, in seeded trials where the truth is known.
import { expect, test } from 'vitest';
import { contactRule } from '../../src/forecast/contact.ts';
import { Random } from '../../src/numerics/random.ts';

/** 600 subjects enter in a year, with a mean time to an event of two years. `seen` is a censored time as written. */
function warned(seed: number, cutoff: number, yearlyLoss: number, seen = (days: number, _: number) => days) {
  const random = new Random(seed);
  const rows = Array.from({ length: 600 }, (_, i) => {
    const entry = Math.floor(365 * random.uniform());
    const [event, loss] = [730, 365 / yearlyLoss].map((mean) =>
      Math.ceil(-mean * Math.log(random.uniform())),
    );
    const end = Math.min(loss, cutoff - entry);
    return { entry, days: event <= end ? event : seen(end, i), event: Number(event <= end) };
  }).filter(({ entry }) => entry <= cutoff);
  const [entry, days, event] = ['entry', 'days', 'event'].map((name) =>
    Float64Array.from(rows, (row) => row[name]),
  );
  return contactRule({ entry, days, event }, cutoff, { followUpDays: Infinity }).warnings.length > 0;
}

const SEEDS = Array.from({ length: 30 }, (_, i) => i + 1);

test.each([
  [80, 0.15],
  [200, 0.15],
  [400, 0.05],
  [400, 0.4],
])('at day %i, real dropout with a yearly hazard of %f is not taken for visits', (cutoff, loss) => {
  expect(SEEDS.filter((seed) => warned(seed, cutoff, loss))).toEqual([]);
});

test.each([
  [
    'two in five were last seen at a monthly visit',
    (days, i) => (i % 5 > 1 ? days : Math.max(1, days - (i % 28))),
  ],
  ['times are in whole weeks', (days) => 7 * Math.round(days / 7)],
])('subjects are not taken as lost when %s', (_, seen) => {
  expect(SEEDS.filter((seed) => !warned(seed, 400, 0.05, seen))).toEqual([]);
});
