// One seeded trial, which the tests of subject rows share. Its figures from R are in test/data/statistics.test.ts.
import { asCsv, trialRows } from '../../bench/trial-rows.ts';
import { rowAnalysis } from './analysis.ts';
import { design } from './design.ts';

export const ROWS = trialRows(300, 20_240_611);

export const QUERY = { control: 'placebo', cutoffs: '2021-10-31,2022-06-30' };

export const SURVIVAL = { looks: 3, maxEvents: 250, endpoint: { type: 'survival', hazardRatio: 0.65 } };

const plan = design(SURVIVAL);

/** The survival analysis of rows, or of a file. */
export const survivalOf = (file, query = {}) =>
  rowAnalysis(plan, Array.isArray(file) ? asCsv(file) : file, { ...QUERY, ...query });

/** The rows with some cells replaced. */
export const changed = (change: (row, i: number) => object) =>
  ROWS.map((row, i) => ({ ...row, ...change(row, i) }));
