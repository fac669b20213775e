// What a file leaves open is refused with its row, its column and the parameter that settles it.

import { expect, test } from 'vitest';
import { asCsv, trialRows } from '../../../bench/trial-rows.ts';
import { refusalOf } from '../../support/analysis.ts';
import { codes } from '../../support/close.ts';
import { changed, ROWS, survivalOf } from '../../support/trial.ts';

/** The rows with one changed, which is row 12 of the file. */
const withRow12 = (cells: object) => changed((_, i) => (i === 10 ? cells : {}));
const without12 = survivalOf(ROWS.toSpliced(10, 1)).looks;

test.each([
  ['a third arm', { arm: 'high dose' }, 'arm', { treatment: 'drug' }, 'other-arm'],
  ['a repeated subject', { subject: 's3' }, 'subject', { repeats: 'first' }, 'repeated-subject'],
  ['a missing time', { time: '' }, 'time', { missing: 'omit' }, 'missing-value'],
  ['a missing event from SAS', { event: '.' }, 'event', { missing: 'omit' }, 'missing-value'],
  ['a missing date', { entry: 'NA' }, 'entry', { missing: 'omit' }, 'missing-value'],
  ['a code for no time', { time: '-9' }, 'time', { missingValues: '-9', missing: 'omit' }, 'missing-value'],
])('%s is refused, then left out and counted', (_, cells, column, remedy, reason) => {
  const [parameter] = Object.keys(remedy);
  const { kind, pointer, detail } = refusalOf(() => survivalOf(withRow12(cells)));
  expect([kind, pointer]).toEqual(['invalid', `/${parameter}`]);
  expect(detail).toMatch(new RegExp(`^Row 12, column "${column}".*${parameter}`));
  const answer = survivalOf(withRow12(cells), remedy);
  expect(answer.looks).toEqual(without12);
  expect(answer.data).toMatchObject({
    rows: 300,
    used: 299,
    leftOut: [{ reason, count: 1, firstRows: [12] }],
  });
});

test('repeats keeps the last row, or all', () => {
  const rows = withRow12({ subject: 'S20' });
  expect(survivalOf(rows, { repeats: 'last' }).looks).toEqual(without12);
  expect(survivalOf(rows, { repeats: 'all' }).looks).toEqual(survivalOf(ROWS).looks);
});

test('dates that could be day-first or month-first need dateFormat', () => {
  const early = ROWS.filter(({ entry }) => Number(entry.slice(8)) <= 12);
  const rows = early.map((row) => ({ ...row, entry: row.entry.split('-').reverse().join('/') }));
  expect(refusalOf(() => survivalOf(rows)).detail).toMatch(
    /^Row \d+, column "entry".*dateFormat to day-first or month-first/,
  );
  expect(survivalOf(rows, { dateFormat: 'day-first' }).looks).toEqual(survivalOf(early).looks);
});

test('a mark that could part thousands needs decimal', () => {
  const file = asCsv(withRow12({ time: '1.020' }), ';');
  expect(refusalOf(() => survivalOf(file)).detail).toMatch(/^Row 12, column "time".*1\.02 or 1020.*decimal/);
  expect(survivalOf(file, { decimal: 'comma' }).looks).toEqual(survivalOf(withRow12({ time: '1020' })).looks);
});

test('a mistyped stratum or category is pointed out', () => {
  const answer = survivalOf(withRow12({ region: 'Zurich', grade: 'hgih' }), {
    strata: 'region',
    covariates: 'grade',
  });
  expect(codes(answer)).toEqual(expect.arrayContaining(['stratum-with-one-arm', 'category-of-one']));
  expect(answer.warnings.filter(({ message }) => /row 12\b/i.test(message))).toHaveLength(2);
});

test('a covariate that all but tells the arm is refused', () => {
  const rows = changed(({ arm }, i) => ({ age: (arm === 'drug' ? 50 : 0) + (i % 7) / 1000 }));
  expect(refusalOf(() => survivalOf(rows, { covariates: 'age' }))).toMatchObject({
    kind: 'no-answer',
    detail: expect.stringContaining('next to no information'),
  });
});

test('rows are numbered from the top of the file', () => {
  const file = `Title\n\n${asCsv(withRow12({ time: 'soon' })).replace('\nS2,', '\n\nS2,')}`;
  expect(refusalOf(() => survivalOf(file)).detail).toMatch(/^Row 15, column "time" is "soon"/);
});

const CSV = asCsv(ROWS);

test.each([
  ['no control', ROWS, { control: undefined }, '/control', /holds "\w+", "\w+"/],
  ['an unknown control', ROWS, { control: 'sham' }, '/control', /"sham"/],
  ['an unknown stratum', ROWS, { strata: 'site' }, '/strata', /Row 1 has "subject", "arm"/],
  ['no time column', CSV.replace('time', 'days'), {}, '/timeColumn', /time or AVAL/],
  ['a heading twice', CSV.replace('score', 'Time'), {}, '', /two columns/],
  ['events coded 1 and 2', withRow12({ event: '2' }), {}, '/eventValues', /^Row 12/],
  ['a date that does not exist', withRow12({ entry: '2021-02-30' }), {}, '', /^Row 12.*must be a date/],
  ['a partial date', withRow12({ entry: 'UNFEB2021' }), {}, '', /^Row 12.*must be a date/],
  ['day numbers', changed(() => ({ entry: '44300' })), {}, '/dateFormat', /excel or sas/],
  [
    'both orders of date',
    changed((_, i) => ({ entry: i ? '13/01/2021' : '01/13/2021' })),
    {},
    '/dateFormat',
    /^Row 2.*row 3/,
  ],
  ['both decimal marks', asCsv(withRow12({ age: '50,5' }), ';'), { covariates: 'age' }, '', /^Row 12.*row 2/],
  ['a word among numbers', withRow12({ age: '>89' }), { covariates: 'age' }, '/factors', /^Row 12/],
  ['an unquoted comma', withRow12({ age: '50,5' }), {}, '', /^Row 12 has 11 cells/],
  ['a quotation mark left open', withRow12({ grade: '"low' }), {}, '', /^Row 12.*quotation mark/],
  [
    'rows swallowed by quotation marks',
    changed((_, i) => (i === 10 || i === 20 ? { grade: '"low' } : {})),
    {},
    '',
    /^Row 12.*quotation mark/,
  ],
  ['an outcome as a covariate', ROWS, { covariates: 'time' }, '', /both time and covariate/],
  ['cutoffs out of order', ROWS, { cutoffs: '2022-01-01,2021-12-01' }, '/cutoffs/1', /must increase/],
  ['an ambiguous cutoff', ROWS, { cutoffs: '01/02/2022' }, '/cutoffs/0', /such as/],
  ['a parameter of another endpoint', ROWS, { responseColumn: 'score' }, '/responseColumn', /does not apply/],
  ['a heading in weeks', CSV.replace('time', 'os_weeks'), { timeColumn: 'os_weeks' }, '/timeUnit', /weeks/],
  ['JSON', '{\n "looks": []\n}', {}, '', /application\/json/],
  ['a workbook', 'PK\u0003\u0004', {}, '', /workbook is damaged/],
  ['a file that lost its line breaks', CSV.replaceAll('\n', ''), {}, '', /--data-binary/],
  ['a header alone', `${CSV.split('\n')[0]}\n`, {}, '', /no rows/],
  ['an empty file', '', {}, '', /empty/],
])('refuses %s', (_, file, query, pointer, detail) => {
  expect(refusalOf(() => survivalOf(file, query))).toEqual({
    kind: 'invalid',
    pointer,
    detail: expect.stringMatching(detail),
  });
});

test('more than 500,000 rows are refused before any is read', () => {
  const file = `arm,entry,time,event\n"\n${'x\n'.repeat(500_001)}`;
  expect(refusalOf(() => survivalOf(file)).detail).toContain('the limit is 500,000');
});

test('too many rows for the cutoffs are refused before any is analysed', () => {
  const cutoffs = Array.from({ length: 100 }, (_, k) => `${2000 + k}-01-01`);
  const file = `arm,entry,time,event\n${'x\n'.repeat(100_001)}`;
  expect(refusalOf(() => survivalOf(file, { cutoffs })).detail).toMatch(/^100001 rows at 100 cutoffs/);
});

test('a repeat is found among more ids than are remembered while reading', () => {
  const rows = trialRows(5000, 7);
  expect(refusalOf(() => survivalOf([...rows, rows[4990]])).detail).toMatch(/^Row 5002.*as is row 4992/);
});
