// Quick, seeded reruns of the published tables.
import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { paperTables } from '../../src/validate/tables/index.ts';
import { rerunRow } from '../../src/validate/tables/table.ts';
import { expectNear, simulate } from '../support/simulation.ts';

function rerun(name: string, rows: number[] | 'all', replicates: number) {
  const table = paperTables.find((candidate) => candidate.name === name);
  return table.rows
    .filter((_, row) => rows === 'all' || rows.includes(row))
    .flatMap((row) => rerunRow(row, (request) => simulate({ ...request, replicates })).entries);
}

describe('Jennison (2022)', () => {
  it.each([
    ['jennison-enrichment', 'all'],
    ['jennison-intersections', [1, 2, 4]],
    ['jennison-selection', 'all'],
    ['jennison-early-endpoint', [0, 1, 2]],
  ])('%s, to the digits printed', (name, rows) => {
    for (const { column, ours, printed } of rerun(name, rows, 10_000)) {
      expectNear(ours, printed, column.endsWith('gain') ? 0.0005 : 0.005);
    }
  });
});

// Row 2 is the null and row 7 the design effect, both with σ = 1; ten rows on, the same on observed time.
// The paper's own 10,000 trials leave 0.0016 on an error. Its power is lower than its equations give, by up to 0.035.
describe('Kelly and others (2005)', () => {
  it.each([
    ['kelly-1', [2, 7, 17]],
    ['kelly-2', [2, 7]],
    ['kelly-3', [0, 2, 7, 9]],
    ['kelly-4', [4, 8, 18]],
    ['kelly-5', [2, 7, 18]],
  ])('%s', (name, rows) => {
    for (const { ours, printed } of rerun(name, rows, name === 'kelly-4' ? 400 : 1000)) {
      expectNear(ours, printed, printed > 1 ? 0.05 * printed : printed < 0.05 ? 0.005 : 0.035);
    }
  });

  it('kelly-3 has the exact power of the t test where it ends at one look', () => {
    // SciPy’s noncentral t, with 53 an arm and an effect of 0.8 σ. The paper prints 0.9638.
    const [fisher] = rerun('kelly-3', [5], 20_000);
    expectNear(fisher.ours, 0.983);
  });

  it('kelly-6, in the chances of the combination tests and their sizes under the null', () => {
    for (const row of [2, 7, 12]) {
      for (const { ours, printed } of rerun('kelly-6', [row], 1000).slice(0, 4)) {
        if (printed < 1) expectNear(ours, printed, printed < 0.05 ? 0.005 : 0.015);
        else if (row !== 7) expectNear(ours, printed, 0.03 * printed);
      }
    }
  });
});

describe('trialbounds tables', () => {
  const main = new URL('../../dist/src/main.js', import.meta.url).pathname;

  it('prints ours beside theirs', () => {
    const text = execFileSync('node', [main, 'tables', 'jennison-enrichment', '--replicates', '5000'], {
      encoding: 'utf8',
    });
    expect(text).toMatch(/θ₁ 30, θ₂ 0 +\| 0\.6\d{3} \(0\.68\)/);
  });

  it('lists the tables when one is unknown', () => {
    const { status, stderr } = spawnSync('node', [main, 'tables', 'smith'], { encoding: 'utf8' });
    expect(status).toBe(1);
    expect(stderr).toContain('kelly-6');
  });
});
