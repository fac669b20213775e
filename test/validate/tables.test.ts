// Quick, seeded reruns of the published tables.
import { execFileSync, spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { paperTables } from '../../src/validate/tables/index.ts';
import { rerunRow } from '../../src/validate/tables/table.ts';
import { expectNear } from '../support/simulation.ts';

function rerun(name: string, rows: number[] | 'all', replicates: number) {
  const table = paperTables.find((candidate) => candidate.name === name);
  return table.rows
    .filter((_, row) => rows === 'all' || rows.includes(row))
    .flatMap((row) => rerunRow(row, { replicates }).entries);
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

/** The paper's figure is from 10,000 trials too, so a difference has √2 times our standard error. */
function agreesWithKelly({ ours, printed }) {
  const error = printed > 1 ? ours.standardError : Math.sqrt((printed * (1 - printed)) / 10_000);
  return Math.abs(ours.estimate - printed) <= 3.5 * Math.SQRT2 * error + (printed > 1 ? 0.005 * printed : 0);
}

// Row 2 is the null and row 7 the design effect, both with σ = 1; ten rows on, the same on observed time.
describe('Kelly and others (2005)', () => {
  it.each([
    ['kelly-printed-1', [2, 7, 17]],
    ['kelly-printed-2', [2, 5, 7]],
    ['kelly-printed-3', [2, 5, 7]],
    ['kelly-printed-4', [2, 7]],
    ['kelly-printed-5', [2, 7]],
    ['kelly-1', [2]],
  ])('%s, within the Monte Carlo error of both sides', (name, rows) => {
    expect(rerun(name, rows, 10_000).filter((entry) => !agreesWithKelly(entry))).toEqual([]);
  });

  it('kelly-printed-6, in the combination tests', () => {
    const entries = rerun('kelly-printed-6', [2], 10_000).slice(0, 4);
    expect(entries.filter((entry) => !agreesWithKelly(entry))).toEqual([]);
  });

  it('would not pass a type I error of 0.033 for 0.025', () => {
    expect(agreesWithKelly({ ours: { estimate: 0.033 }, printed: 0.025 })).toBe(false);
  });

  it('kelly-3 has the exact power of the t test where it ends at one look', () => {
    // SciPy’s noncentral t, with 53 an arm and an effect of 0.8 σ. The paper prints 0.9638.
    const [fisher] = rerun('kelly-3', [5], 20_000);
    expectNear(fisher.ours, 0.983);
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
