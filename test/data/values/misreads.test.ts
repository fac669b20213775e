// A value that was not understood must not get a meaning in silence, and ordinary layouts must be read.
import { describe, expect, test } from 'vitest';
import { asCsv } from '../../../bench/trial-rows.ts';
import { isNearMiss } from '../../../src/data/values/spelling.ts';
import { refusalOf, rowAnalysis } from '../../support/analysis.ts';
import { codes } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { changed, ROWS, survivalOf } from '../../support/trial.ts';

const clean = survivalOf(ROWS);
const CSV = asCsv(ROWS);
const EVENTS = ROWS.filter(({ event }) => event === '1').length;

const one = (cells: object, rows = ROWS) => rows.with(5, { ...rows[5], ...cells });
const detail = (file, query = {}) => refusalOf(() => survivalOf(file, query)).detail;
const valuesOf = ({ data }, role: string) => data.columns.find((column) => column.role === role).values;
const endOf = ({ entry, time }) => new Date(Date.parse(entry) + time * 864e5).toISOString().slice(0, 10);
const worded = changed(({ event }, i) => ({
  event: event === '0' ? 'Alive' : i % 2 ? 'Dead' : 'Progression',
}));

test.each([
  ['placbo', 'placebo', true],
  ['placebo.', 'Placebo', true],
  ['Daed', 'Dead', true],
  ['High-dose', 'high dose', true],
  ['Xanomelin High Dose', 'Xanomeline High Dose', true],
  ['Drug A', 'Drug B', false],
  ['drug 10mg', 'drug 20mg', false],
  ['1.5 mg', '15 mg', false],
  ['drug BID', 'drug TID', false],
  ['Stage VIII', 'Stage VII', false],
  ['unconfirmed', 'confirmed', false],
  ['ER+', 'ER-', false],
])('%s as a slip for %s: %s', (a, b, near) => expect(isNearMiss(a, b)).toBe(near));

describe('labels', () => {
  const eventValues = 'Dead,Progression';

  test('each is listed with its count and its meaning', () => {
    const answer = survivalOf(worded, { eventValues });
    expect([answer.looks, codes(answer)]).toEqual([clean.looks, []]);
    const count = (label: string) => worded.filter(({ event }) => event === label).length;
    expect(valuesOf(answer, 'event').toSorted((a, b) => a.value.localeCompare(b.value))).toEqual([
      { value: 'Alive', count: 300 - EVENTS, readAs: 'no event' },
      { value: 'Dead', count: count('Dead'), readAs: 'event' },
      { value: 'Progression', count: count('Progression'), readAs: 'event' },
    ]);
  });

  test('an entry of eventValues that no row has is refused if it is a slip, and else named', () => {
    expect(detail(worded, { eventValues: 'Dead,Progresion' })).toMatch(/"Progresion".*Is it "Progression"/);
    const { warnings } = survivalOf(worded, { eventValues: `${eventValues},Relapse` });
    expect(warnings).toEqual([
      { code: 'event-value-absent', message: expect.stringMatching(/"Relapse".*"Alive"/) },
    ]);
  });

  test.each([
    [one({ event: 'Daed' }, worded), { eventValues }, 'label-near-miss'],
    [one({ event: 'Unknown' }, worded), { eventValues }, 'label-doubtful'],
    [one({ event: 'A' }), { eventValues: '1' }, 'label-doubtful'],
    [one({ event: 'Yes' }), { eventValues: '1' }, 'label-doubtful'],
    [one({ event: '99' }), { eventValues: '1' }, 'label-doubtful'],
    [one({ event: 'NA' }), { eventValues: '1', missingValues: '-999' }, 'label-doubtful'],
    [one({ arm: 'placbo' }), { treatment: 'drug' }, 'label-near-miss'],
    [one({ grade: 'midle' }), { where: 'grade:middle,grade:low,grade:high' }, 'label-near-miss'],
    [one({ time: '9999' }), {}, 'missing-code-suspected'],
    [one({ age: '-9' }), { covariates: 'age' }, 'missing-code-suspected'],
  ])('doubt %# is warned of, with its row', (rows, query, code) => {
    expect(survivalOf(rows, query).warnings).toEqual([{ code, message: expect.stringContaining('row 7') }]);
  });

  test('arms are pooled, and those left out are listed', () => {
    const doses = changed(({ arm }, i) => ({
      arm: arm === 'drug' ? `"drug, ${10 + 10 * (i % 2)} mg"` : arm,
    }));
    const pooled = survivalOf(doses, { treatment: ['drug, 10 mg', 'drug, 20 mg'] });
    expect([pooled.looks, pooled.data.treatment]).toEqual([clean.looks, 'drug, 10 mg + drug, 20 mg']);
    const single = survivalOf(doses, { treatment: 'drug, 10 mg' });
    const { count } = single.data.leftOut[0];
    expect(valuesOf(single, 'arm')).toContainEqual({ value: 'drug, 20 mg', count, readAs: 'left out' });
    expect(codes(single)).not.toContain('label-near-miss');
  });
});

test.each(['.A', '.z', '._', '#VALUE!'])('%s is missing, whatever missingValues says', (event) => {
  const query = { eventValues: '1', missingValues: 'none' };
  expect(refusalOf(() => survivalOf(one({ event }), query)).pointer).toBe('/missing');
  expect(survivalOf(one({ event }), { ...query, missing: 'omit' }).data.used).toBe(299);
});

test('a response of −999 is pointed out, and a 99 among its like is not', () => {
  const plan = design({ looks: 1, maxSampleSize: 300, endpoint: { type: 'normal', difference: 1, sd: 4 } });
  const codesOf = (rows, responseColumn) =>
    codes(rowAnalysis(plan, asCsv(rows), { control: 'placebo', responseColumn }));
  expect(codesOf(one({ score: '-999' }), 'score')).toContain('missing-code-suspected');
  expect(codesOf(one({ age: '99' }), 'age')).not.toContain('missing-code-suspected');
  expect(codesOf(one({ score: '-1' }), 'score')).toEqual([]);
});

test('dates are not times', () => {
  expect(detail(changed((row) => ({ time: endOf(row).replaceAll('-', '') })))).toMatch(/a date.*endColumn/);
  expect(detail(one({ time: '2022-03-19' }))).toMatch(/^Row 7.*a date.*endColumn/);
  const serials = asCsv(changed((row) => ({ time: Date.parse(endOf(row)) / 864e5 + 25_569 })));
  expect(detail(serials.replace('time', 'end_date'), { timeColumn: 'end_date' })).toMatch(/day number/);
  expect(codes(survivalOf(serials, { cutoffs: undefined }))).toContain('values-like-dates');
});

test('REDCap’s record_id is the subject', () => {
  expect(refusalOf(() => survivalOf(asCsv([...ROWS, ROWS[0]]).replace('subject', 'record_id'))).pointer).toBe(
    '/repeats',
  );
});

test('rows in different units are compared in one, though nothing is cut', () => {
  const mixed = ROWS.map(({ time, ...row }, i) => ({
    ...row,
    AVAL: i % 2 ? time : time / 7,
    AVALU: i % 2 ? 'days' : 'weeks',
  }));
  expect(survivalOf(mixed, { cutoffs: undefined }).looks).toEqual(
    survivalOf(ROWS, { cutoffs: undefined }).looks,
  );
});

const writeTable = (separator: string, mark = '"') =>
  CSV.trimEnd()
    .split('\n')
    .map((line, i) =>
      [...(i > 0 ? [String(i)] : []), ...line.split(',')]
        .map((cell, j) => (j === 0 || /[a-z]/i.test(cell) ? mark + cell + mark : cell))
        .join(separator),
    )
    .join('\n');
const ended = ROWS.map(({ time, ...row }) => ({ ...row, left: endOf({ ...row, time }) }));

test.each([
  ['write.table', writeTable(' ')],
  ['write.table with tabs and no quotes', writeTable('\t', '')],
  ['a last line of EOF', `${CSV}EOF`, {}, ['footer']],
  [
    'totals and a note',
    `${CSV}\nTotal,,,91234,201\n(300 rows affected)\nExported by the data centre\n`,
    {},
    ['footer'],
  ],
  [
    'labels in a second row',
    CSV.replace('\n', '\nSubject id,Treatment,Date of entry,Follow-up,1 = event\n'),
    {},
    ['label-row'],
  ],
  [
    'labels and units',
    CSV.replace('\n', '\nId,Group,Start,Time to event\n,,yyyy-mm-dd,days\n'),
    {},
    ['label-row'],
  ],
  [
    'months in the second row',
    asCsv(changed(({ time }) => ({ time: (time / 30.4375).toFixed(3) }))).replace('\n', '\n,,,(months)\n'),
    {},
    ['label-row'],
  ],
  [
    'flags that are Y or blank',
    changed(({ event }) => ({ event: event === '1' ? 'Y' : '' })),
    { blank: 'no' },
  ],
  [
    'a blank flag in where',
    changed((_, i) => ({ DROPFL: i ? '' : 'N' })).concat({ ...ROWS[0], DROPFL: 'Y' }),
    { blank: 'no', where: 'DROPFL:N' },
    ['not-selected'],
  ],
  [
    'a comma in where',
    changed(() => ({ PARAM: '"Death, ""any"" cause"' })),
    { where: 'PARAM:"Death, ""any"" cause", arm:drug,"arm:placebo"' },
  ],
  ['two dates', ended, { endColumn: 'left' }],
  ['two dates under their usual headings', asCsv(ended).replace('left', 'ADT')],
  ['a first column that reads like totals', ROWS.map((row) => ({ PARAM: 'Total score', ...row, note: '' }))],
])('%s', (_, file, query = {}, reasons = []) => {
  const { looks, data, warnings } = survivalOf(file, query);
  expect([looks, data.used, warnings]).toEqual([clean.looks, 300, []]);
  expect(data.leftOut.map(({ reason }) => reason)).toEqual(reasons);
});

test.each([
  [
    'a first row of words is no row of labels',
    asCsv(
      ROWS.with(0, {
        ...ROWS[0],
        entry: 'unk',
        time: 'unk',
        event: 'unk',
        age: '',
        score: '',
        responded: '',
      }),
    ),
    {},
    /^Row 2/,
  ],
  ['a last row that is cut short is no footer', `${CSV}S301,dr`, {}, /^Row 302/],
  ['totals between subjects are no footer', CSV.replace('\nS99,', '\nTotal\nS99,'), {}, /^Row 100/],
  [
    'a blank flag needs blank=no',
    changed(({ event }) => ({ event: event === '1' ? 'Y' : '' })),
    {},
    /blank=no/,
  ],
  [
    'a blank CNSR beside 0 is never an event',
    asCsv(one({ event: '' })).replace('event', 'CNSR'),
    { blank: 'no' },
    /^Row 7.*missing/,
  ],
  ['an end before the entry', one({ left: '2020-01-01' }, ended), { endColumn: 'left' }, /^Row 7.*before/],
])('%s', (_, file, query, words) => expect(detail(file, query)).toMatch(words));

describe('cutoffEvents', () => {
  const days = ROWS.filter(({ event }) => event === '1')
    .map(endOf)
    .sort();

  test('cuts on the days of those events, after any dates', () => {
    const byDates = survivalOf(ROWS, { cutoffs: `${days[39]},${days[99]}` }).looks;
    expect(survivalOf(ROWS, { cutoffs: undefined, cutoffEvents: '40,100' }).looks).toEqual(byDates);
    expect(survivalOf(ROWS, { cutoffs: days[39], cutoffEvents: '100' }).looks).toEqual(byDates);
    const fromDayOne = changed(({ time }) => ({ time: Number(time) + 1 }));
    expect(
      survivalOf(fromDayOne, { cutoffs: undefined, cutoffEvents: '40', firstDay: 1 }).looks[0].cutoff,
    ).toBe(days[39]);
  });

  test('refuses events that the file has not, or that go back in time', () => {
    expect(detail(ROWS, { cutoffEvents: '299' })).toContain(`the file has ${EVENTS} events`);
    expect(refusalOf(() => survivalOf(ROWS, { cutoffEvents: '10' })).pointer).toBe('/cutoffEvents/0');
  });
});

test('a last subject whose id opens like a summary stays, and an arm’s totals are refused', () => {
  const rows = changed((_, i) => ({ subject: `SD ${i}`, note: i < 299 ? 'seen' : '' }));
  expect(survivalOf(rows).looks).toEqual(clean.looks);
  expect(detail([...ROWS, { ...ROWS[0], subject: 'Mean' }])).toMatch(/^Row 302.*a summary/);
});

test('a covariate of dates is pointed out', () => {
  const rows = changed(({ entry }) => ({ seen: entry.replaceAll('-', '') }));
  expect(codes(survivalOf(rows, { covariates: 'seen' }))).toEqual(['values-like-dates']);
});

test('a restricted mean is in the file’s unit, whether or not the rows are cut', () => {
  const endpoint = {
    type: 'survival',
    hazardRatio: 0.65,
    controlMedian: 12,
    accrual: [{ duration: 12, rate: 25 }],
    test: { name: 'rmst', time: 18 },
  };
  const plan = design({ lookTimes: [36], endpoint });
  const effect = (rows, query) =>
    rowAnalysis(plan, asCsv(rows), { control: 'placebo', timeUnit: 'months', ...query }).looks[0].effect;
  const months = changed(({ time }) => ({ time: time / 30.4375 }));
  const uncut = effect(months, {});
  expect(effect(months, { cutoffs: '2024-12-31' })).toBeCloseTo(uncut, 10);
  expect(effect(ended, { endColumn: 'left' })).toBeCloseTo(uncut, 10);
});
