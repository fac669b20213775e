// Files as EDC systems, SAS and Excel save them give the clean file's result.
import { describe, expect, test } from 'vitest';
import { asCsv } from '../../bench/trial-rows.ts';
import { field, refusalOf } from '../support/analysis.ts';
import { codes, expectClose } from '../support/close.ts';
import { changed, ROWS, survivalOf } from '../support/trial.ts';

const MODEL = { strata: 'region', covariates: 'age,grade' };
const clean = survivalOf(ROWS, MODEL);
const CSV = asCsv(ROWS);

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const dated = (write: (year: string, month: string, day: string, name: string) => string) =>
  changed(({ entry }) => ({ entry: write(...entry.split('-'), MONTHS[entry.slice(5, 7) - 1]) }));
const flagged = (yes: string, no: string) => changed(({ event }) => ({ event: event === '1' ? yes : no }));
const eachCell = (write: (cell: string, i: number) => string) => {
  let i = 0;
  return CSV.replace(/[^,\n]+/g, (cell) => write(cell, i++));
};
const decimalCommas = changed(({ age }) => ({ age: age.replace('.', ',') }));
const dayNumber = (entry: string, origin: string) => (Date.parse(entry) - Date.parse(origin)) / 86_400_000;
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test.each([
  ['semicolons with decimal commas', asCsv(decimalCommas, ';')],
  ['commas with quoted decimal commas', changed(({ age }) => ({ age: `"${age.replace('.', ',')}"` }))],
  ['tabs', asCsv(ROWS, '\t')],
  ['bars', asCsv(ROWS, '|')],
  ['UTF-8 with a mark', `\ufeff${CSV}`],
  ['Excel’s Unicode text', utf16(`\ufeff${asCsv(decimalCommas, '\t').replaceAll('\n', '\r\n')}`)],
  ['big-endian UTF-16 without a mark', utf16(CSV).swap16()],
  ['Windows-1252', Buffer.from(CSV, 'latin1')],
  ['accents composed and not', eachCell((cell, i) => (i % 3 ? cell : cell.normalize('NFD')))],
  [
    'mixed line ends, and none at the end',
    CSV.trimEnd()
      .replace(/\n(?=S\d*[05],)/g, '\r')
      .replace(/\n(?=S\d*1,)/g, '\r\n'),
  ],
  ['any letter case', eachCell((cell, i) => (i % 3 ? cell.toUpperCase() : cell))],
  ['stray spaces', eachCell((cell, i) => (i % 3 ? ` ${cell}\u00a0` : cell))],
  ['everything quoted, after spaces', eachCell((cell) => ` "${cell}"`)],
  ['title rows', `sep=,\nStudy "X, 12" export\nArm,all\n\n${CSV}`],
  ['empty rows', `${CSV.replace(/\n(?=S\d*0,)/g, '\n\n,,,,\n  \n')},,,,,,,,,\n\u001a`],
  ['trailing delimiters', CSV.replaceAll('\n', ',,\n')],
  ['a comment over two lines', changed((_, i) => ({ note: i % 9 ? '' : '"seen late,\nby ""phone"""' }))],
  ['a header repeated', CSV.replace('\nS99,', `\n${CSV.split('\n')[0]}\nS99,`)],
  ['SAS dates', dated((y, _, d, name) => `${d}${name.toUpperCase()}${y}`)],
  ['SAS datetimes', dated((y, _, d, name) => `${d}${name.toUpperCase()}${y.slice(2)}:00:00:00`)],
  ['Excel dates', dated((y, _, d, name) => `${Number(d)}-${name}-${y}`)],
  ['ISO with a time', dated((y, m, d) => `${y}-${m}-${d}T23:30:00-05:00`)],
  ['day-first dates', dated((y, m, d) => `${d}.${m}.${y}`)],
  ['day-first dates with short years', dated((y, m, d) => `${d}/${m}/${y.slice(2)}`)],
  ['month-first dates', dated((y, m, d) => `${Number(m)}/${Number(d)}/${y} 12:00 AM`)],
  ['dates in words', dated((y, _, d, name) => `"${name} ${d}, ${y}"`)],
  ['Excel’s long dates', dated((y, _, d, name) => `"Monday, ${name} ${d}, ${y}"`)],
  ['a header repeated in capitals', CSV.replace('\nS99,', `\n${CSV.split('\n')[0].toUpperCase()}\nS99,`)],
  ['yes and no', flagged('Yes', 'no')],
  ['true and false', flagged('TRUE', 'False')],
  [
    'whole numbers with decimals',
    changed(({ time, event }) => ({ time: `${time}.0`, event: `${event}.00` })),
  ],
  [
    'day numbers from Excel',
    changed(({ entry }) => ({ entry: dayNumber(entry, '1899-12-30') })),
    { dateFormat: 'excel' },
  ],
  [
    'day numbers from SAS',
    changed(({ entry }) => ({ entry: dayNumber(entry, '1960-01-01') })),
    { dateFormat: 'sas' },
  ],
  ['other codes for events', flagged('dead', 'alive'), { eventValues: 'dead' }],
  ['months', changed(({ time }) => ({ time: (time / 30.4375).toFixed(4) })), { timeUnit: 'months' }],
  [
    'other headings',
    CSV.replace('subject,arm,entry,time,event', 'Pat,Gruppe,Datum,Tage,Tod'),
    {
      subjectColumn: 'pat',
      armColumn: 'gruppe',
      entryColumn: 'datum',
      timeColumn: 'tage',
      eventColumn: 'tod',
    },
  ],
])('%s', (_, file, query = {}) => {
  const answer = survivalOf(file, { ...MODEL, ...query });
  expect(answer.looks).toEqual(clean.looks);
  expect([answer.data.used, codes(answer)]).toEqual([300, []]);
});

describe('CDISC ADaM', () => {
  const adam = (firstDay: number, more = (_row) => ({})) =>
    ROWS.map((row, i) => ({
      USUBJID: row.subject,
      TRTP: row.arm,
      STARTDT: row.entry,
      AVAL: Number(row.time) + firstDay,
      CNSR: row.event === '1' ? 0 : 1 + (i % 3),
      ...more(row),
    }));
  const withEnd = ({ entry, time }) => ({
    ADT: new Date(Date.parse(entry) + time * 86_400_000).toISOString(),
  });
  const statistics = field(survivalOf(ROWS), 'z');

  test('0 is the event, and any other number a reason for censoring', () => {
    const answer = survivalOf(adam(0));
    expectClose(field(answer, 'z'), statistics, 1e-12);
    expect(codes(answer)).toEqual(['first-day-assumed']);
  });

  test.each([
    ['ADT shows day 0', adam(0, withEnd), {}],
    ['ADT shows day 1', adam(1, withEnd), {}],
    ['firstDay says day 1', adam(1), { firstDay: 1 }],
    [
      'AVALU says weeks',
      adam(1, (row) => ({ ...withEnd(row), AVAL: (Number(row.time) + 1) / 7, AVALU: 'WEEKS' })),
      {},
    ],
  ])('%s', (_, rows, query) => {
    const answer = survivalOf(rows, query);
    expectClose(field(answer, 'z'), statistics, 1e-12);
    expect(codes(answer)).toEqual([]);
  });

  // Every time then ends on the last cutoff, where a fraction of a day too much would lose its event.
  const toCutoff = ROWS.map((row) => ({
    ...row,
    time: (Date.parse('2022-06-30') - Date.parse(row.entry)) / 864e5,
  }));

  test.each([
    ['two decimals', 30.4375, 2, () => ({ AVALU: 'Months' })],
    ['the unit in PARAM', 30.4375, 2, () => ({ PARAM: 'Survival at 5 years (months)' })],
    ['30.44 days each, and ADT', 30.44, 6, (row) => ({ AVALU: 'MONTHS', ...withEnd(row) })],
  ])('months with %s lose no event on the day of a cutoff', (_, month, digits, more) => {
    const rows = adam(0).map((row, i) => ({
      ...row,
      AVAL: (toCutoff[i].time / month).toFixed(digits),
      ...more(toCutoff[i]),
    }));
    const { looks } = survivalOf(rows, { cutoffs: '2022-06-30' });
    expect(looks[0].events).toBe(ROWS.filter(({ event }) => event === '1').length);
  });

  test('CNSR is read sooner than a column that describes the event', () => {
    const answer = survivalOf(adam(0, (row) => ({ ...withEnd(row), EVENT: 'Death' })));
    expectClose(field(answer, 'z'), statistics, 1e-12);
    expect(codes(answer)).toEqual(['column-chosen']);
  });

  test('months that are not declared disagree with ADT', () => {
    const rows = adam(0, (row) => ({ ...withEnd(row), AVAL: (row.time / 30.4375).toFixed(2) }));
    expect(refusalOf(() => survivalOf(rows)).detail).toMatch(/^Row 2, column "AVAL".*timeUnit/);
  });

  test('one of several parameters is chosen with where', () => {
    const rows = [...adam(1, () => ({ PARAMCD: 'PFS', AVAL: 5 })), ...adam(1, () => ({ PARAMCD: 'OS' }))];
    expect(refusalOf(() => survivalOf(rows)).detail).toMatch(
      /^Row 302, column "PARAMCD".*row 2 .*where=PARAMCD:OS/,
    );
    expect(refusalOf(() => survivalOf(rows, { repeats: 'first' })).pointer).toBe('/where');
    const answer = survivalOf(rows, { where: 'paramcd:os', firstDay: 1 });
    expectClose(field(answer, 'z'), statistics, 1e-12);
    expect(answer.data).toMatchObject({
      rows: 600,
      used: 300,
      leftOut: [{ reason: 'not-selected', count: 300 }],
    });
  });

  test('CNSR is not taken for an event flag', () => {
    expect(refusalOf(() => survivalOf(adam(0), { eventColumn: 'CNSR' })).detail).toContain('censorColumn');
  });
});
