// The coverage of the forecast's 90% intervals, for docs/forecasts.md.
import { expect, test } from 'vitest';
import { coverage } from '../forecast/coverage.ts';

const TRIALS = 1000;

test.each([
  { atEvents: 15 },
  { atEvents: 100 },
  { atEvents: 200 },
  { atEvents: 245 },
  { atEvents: 100, shape: 1.4 },
  { atEvents: 200, shape: 0.75 },
  { atEvents: 100, frailty: 0.5 },
  { atEvents: 15, fromCounts: true },
  { atEvents: 200, fromCounts: true },
])('%j', { timeout: 3_600_000 }, (setting) => {
  const { covered, open } = coverage(setting, TRIALS);
  console.log(JSON.stringify({ ...setting, covered, open }));
  expect(covered).toBeGreaterThanOrEqual(0.87);
  expect(covered).toBeLessThanOrEqual(0.94);
});
