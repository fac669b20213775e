// Every format gives the result of the same rows as CSV, whose figures are held to R's in statistics.test.ts.
import { deflateSync, gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { transportFile } from '../../../bench/transport-file.ts';
import { cellsOf, datasetOf, variablesOf, WRITERS } from '../../../bench/trial-files.ts';
import { workbookFile } from '../../../bench/workbook-file.ts';
import { openFile } from '../../../src/data/formats/open.ts';
import { refusalOf } from '../../support/analysis.ts';
import { codes } from '../../support/close.ts';
import { ROWS, survivalOf } from '../../support/trial.ts';

const MODEL = { strata: 'region', covariates: 'age,grade' };
const clean = survivalOf(ROWS, MODEL);
const [VARIABLES, CELLS, DATASET] = [variablesOf(ROWS), cellsOf(ROWS), datasetOf(ROWS)];
const SHEET = 'xl/worksheets/sheet1.xml';

const json = (value: object) => Buffer.from(JSON.stringify(value));
const withVariable = (name: string, change) =>
  VARIABLES.map((variable) => (variable.name === name ? { ...variable, ...change(variable) } : variable));
const edited = (path: string, from, to: string, cells = CELLS) =>
  workbookFile(
    { Data: cells },
    { edit: (parts) => Object.assign(parts, { [path]: parts[path].replace(from, to) }) },
  );
const detail = (file, query = {}) => refusalOf(() => survivalOf(file, query)).detail;

/** The texts of a file's first column. */
function firstColumn(file: Uint8Array): string[] {
  const { entries, codes, rowNumbers } = openFile(file, { expected: ['x'] })
    .read([0])
    .columns.get(0);
  return [...rowNumbers].map((_, row) => String(entries[codes[row]]));
}

const inSeconds = (format: string) =>
  withVariable('entry', ({ values }) => ({ format, values: values.map((day) => day * 86_400 + 86_399) }));

test.each([
  ...Object.entries(WRITERS).map(([format, write]) => [format, write(ROWS)]),
  ['transport in Latin-1', transportFile({ A: VARIABLES }, 5, 'latin1')],
  ['transport with short numbers', transportFile({ A: withVariable('time', () => ({ length: 3 })) })],
  ['transport with datetimes', transportFile({ A: inSeconds('E8601DT') })],
  ['transport with a long format', transportFile({ A: inSeconds('NLDATMWZ40') }, 8)],
  [
    'transport with dates unformatted',
    transportFile({ A: withVariable('entry', () => ({ format: '' })) }),
    { dateFormat: 'sas' },
  ],
  [
    'transport with a long name',
    transportFile({ A: withVariable('time', () => ({ name: 'days_to_event' })) }, 8),
    { timeColumn: 'days_to_event' },
  ],
  ['the second data set of two', transportFile({ DM: VARIABLES.slice(6, 7), A: VARIABLES })],
  ['stored numbers, whatever decimal says', WRITERS.xlsx(ROWS), { decimal: 'comma' }],
  [
    'Dataset-JSON with its rows first',
    Buffer.from(`\ufeff${JSON.stringify({ rows: [], ...DATASET }, null, 2)}`),
  ],
  ['Dataset-JSON in UTF-16', Buffer.from(`\ufeff${JSON.stringify(DATASET)}`, 'utf16le')],
  ['compressed Dataset-JSON', deflateSync(WRITERS.NDJSON(ROWS))],
  ['gzipped CSV', gzipSync(WRITERS.CSV(ROWS))],
  ['a workbook that counts from 1904', workbookFile({ Data: CELLS }, { date1904: true })],
  [
    'a workbook with inline texts and no references',
    workbookFile({ Data: CELLS }, { inline: true, stored: true }),
  ],
  ['a workbook with prefixes', edited(SHEET, /<(\/?)(?=\w)/g, '<$1x:')],
  [
    'a workbook with runs and phonetic guides',
    edited(
      'xl/sharedStrings.xml',
      '<t>placebo</t>',
      '<r><t>pla</t></r><!-- <t>x</t> --><r><t><![CDATA[cebo]]></t></r><rPh><t>x</t></rPh>',
    ),
  ],
  [
    'a workbook with notes, titles, a margin, units and totals',
    workbookFile({
      Notes: [['Exported from the database']],
      Data: [
        ['Study 12'],
        [],
        ...[
          CELLS[0],
          ['Id', 'Treatment', 'Start', '(days)'],
          ...CELLS.slice(1),
          [],
          ['Total', undefined, undefined, 9e4],
        ].map((cells) => [undefined, ...cells]),
      ],
    }),
  ],
  ['a sheet by its name', workbookFile({ Old: CELLS.slice(0, 99), 'R&D': CELLS }), { sheet: 'r&d' }],
])('%s', (_, file, query = {}) => {
  const answer = survivalOf(file, { ...MODEL, ...query });
  expect(answer.looks).toEqual(clean.looks);
  expect([answer.data.used, codes(answer)]).toEqual([300, []]);
});

describe('SAS transport', () => {
  test('IBM numbers are read from their bytes', () => {
    // 1, −118.625 and 0.1, worked by hand from sign × 16^(exponent − 64) × fraction; then 0, ., .A and ._.
    const written = ['4110', 'c276a0', '401999999999999a', '00', '2e', '41', '5f'];
    const file = transportFile({ A: [{ name: 'x', values: written.map(() => 0) }] });
    Buffer.from(written.map((hex) => hex.padEnd(16, '0')).join(''), 'hex').copy(file, file.length - 80);
    expect(firstColumn(file)).toEqual(['1', '-118.625', '0.1', '0', '', '.A', '._']);
  });

  test('the blanks that fill the last record are no observations', () => {
    expect(firstColumn(transportFile({ A: [{ name: 'x', text: true, values: ['a', '', 'c'] }] }))).toEqual([
      'a',
      '',
      'c',
    ]);
  });

  test('a label names a column, gives its unit and is reported', () => {
    const label = 'Time from randomisation to the first event of any kind (weeks)';
    const weeks = withVariable('time', ({ values }) => ({
      name: 'T',
      label,
      values: values.map((day) => day / 7),
    }));
    const { looks, data } = survivalOf(transportFile({ A: weeks }, 8), { ...MODEL, timeColumn: label });
    expect(looks).toEqual(clean.looks);
    expect([data.columns.find(({ role }) => role === 'time').label, data.survival.timeUnit]).toEqual([
      label,
      'weeks',
    ]);
  });

  test('a file that is cut short is refused', () => {
    const file = transportFile({ A: VARIABLES });
    for (const lost of [1, 80, 800, file.length - 400])
      expect(detail(file.subarray(0, -lost))).toMatch(/cut short/);
    const counted = transportFile({ A: [{ name: 'x', values: Array(30).fill(1) }] }, 8);
    expect(() => firstColumn(counted.subarray(0, -80))).toThrow(/states 30 observations and holds 20/);
  });

  test('two data sets that fit alike need sheet', () => {
    const file = transportFile({ OS: VARIABLES, PFS: VARIABLES });
    expect(detail(file)).toMatch(/"OS", "PFS".*sheet/);
    expect(survivalOf(file, { sheet: 'pfs' }).data).toMatchObject({
      format: 'sas-transport',
      sheet: 'PFS',
      headerRow: 0,
    });
  });
});

describe('Dataset-JSON', () => {
  test.each([
    [{ dataType: 'decimal' }, ['1,234.5', '1.234', null], ['1234.5', '1.234', '']],
    [{ dataType: 'boolean' }, [true, false], ['true', 'false']],
    [{ dataType: 'integer', displayFormat: 'DATE9.' }, [23_394], ['2024-01-19']],
    [{ dataType: 'string' }, ['a "b" ],\\'], ['a "b" ],\\']],
  ])('a column of %j', (column, values, texts) => {
    const rows = values.map((value) => [value]);
    expect(
      firstColumn(json({ datasetJSONVersion: '1.1.0', columns: [{ name: 'x', ...column }], rows })),
    ).toEqual(texts);
  });

  test.each([
    [json({ ...DATASET, records: 301 }), /records is 301, but it holds 300/],
    [json({ ...DATASET, records: 299 }), /records is 299, but it holds more/],
    [json({ ...DATASET, records: 500_001 }), /too many rows/],
    [json({ ...DATASET, rows: DATASET.rows.with(4, ['S5']) }), /Row 5 must be a list of 10/],
    [WRITERS.NDJSON(ROWS).subarray(0, -9), /cut short/],
    [json({ datasetJSONVersion: '1.0.0', clinicalData: {} }), /Dataset-JSON 1\.0/],
  ])('refusal %#', (file, words) => expect(detail(file)).toMatch(words));
});

describe('xlsx', () => {
  const column = (cells, options = {}) =>
    firstColumn(workbookFile({ Data: [['x'], ...cells.map((cell) => [cell])] }, options));

  test('cells are read as the sheet shows them', () => {
    const cells = {
      ' s="1"><v>45310.99</v>': '2024-01-19',
      ' s="2"><v>45309.99999999999</v>': '2024-01-19',
      ' t="d"><v>2024-01-19T08:00:00</v>': '2024-01-19T08:00:00',
      ' s="3"><v>1.5</v>': '36 hours',
      ' s="4"><v>61</v>': '61',
      '><f>A1-B1</f><v>60.999999999999993</v>': '61',
      '><f>A1-B1</f>': '#UNCALCULATED!',
      ' t="str"><f>IF(1,"a")</f><v>a &amp; b</v>': 'a & b',
      ' t="e"><v>#DIV/0!</v>': '#DIV/0!',
      ' t="b"><v>0</v>': 'FALSE',
    };
    expect(column(Object.keys(cells).map((xml) => ({ xml })))).toEqual(Object.values(cells));
    expect(column([{ xml: ' s="1"><v>43848</v>' }], { date1904: true })).toEqual(['2024-01-19']);
  });

  test('the 0 that some programs save for every formula is no result', () => {
    const cells = CELLS.with(3, CELLS[3].with(4, { xml: '><f>IF(D4>9,1,0)</f><v>0</v>' }));
    const file = edited('xl/workbook.xml', '</sheets>', '</sheets><calcPr fullCalcOnLoad="1"/>', cells);
    expect(detail(file, { eventValues: '1' })).toMatch(/Row 4, column "event" is "#UNCALCULATED!"/);
  });

  test('hidden rows and rival sheets are pointed out, and a hidden sheet is no rival', () => {
    expect(codes(survivalOf(edited(SHEET, '<row r="9"', '<row hidden="1" r="9"')))).toEqual(['hidden-rows']);
    expect(
      codes(survivalOf(workbookFile({ Arms: CELLS.map((row) => row.slice(0, 2)), Data: CELLS }))),
    ).toEqual(['sheet-chosen']);
    const hide = (parts) =>
      Object.assign(parts, {
        'xl/workbook.xml': parts['xl/workbook.xml'].replace('<sheet ', '<sheet state="hidden" '),
      });
    expect(survivalOf(workbookFile({ Old: CELLS, Data: CELLS }, { edit: hide })).data.sheet).toBe('Data');
    expect(detail(workbookFile({ Old: CELLS, Data: CELLS }))).toMatch(/"Old", "Data".*sheet/);
    expect(detail(WRITERS.xlsx(ROWS), { sheet: 'Other' })).toMatch(/"Other", but the file has "Data"/);
  });

  test.each([
    [300 * 2 ** 20, /unpacks past the limit/],
    [1000, /past the size that it declares/],
  ])('a sheet that declares %d bytes is refused without unpacking it', (size, words) => {
    const file = WRITERS.xlsx(ROWS);
    file.writeUInt32LE(size, file.lastIndexOf(SHEET) - 22);
    expect(detail(file)).toMatch(words);
  });

  test('a changed byte is found', () => {
    const file = workbookFile({ Data: CELLS }, { stored: true });
    file.write('7', file.indexOf('<v>0</v>') + 3);
    expect(detail(file)).toMatch(/checksum/);
  });
});

const latin1 = (text: string) => Buffer.from(text.padEnd(300, '\0'), 'latin1');

test.each([
  [latin1(`${'\0'.repeat(12)}\xc2\xea\x81\x60\xb3\x14\x11\xcf\xbd\x92`), /sas7bdat.*xport/],
  [latin1('**COMPRESSED** **COMPRESSED**'), /CPORT/],
  [latin1('<stata_dta><header>'), /dta.*export delimited/],
  [latin1('r\x02\x01\0'), /dta/],
  [gzipSync(latin1('RDX3\nX\n')), /RData.*write\.csv/],
  [gzipSync(latin1('X\n\0\0\0\x03')), /rds/],
  [latin1('$FL2@(#) SPSS'), /sav/],
  [latin1('\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'), /\(xls\)/],
  [Buffer.from('<html><table>\n<tr>'), /HTML/],
  [zipSync({ 'content.xml': new Uint8Array(1) }), /ods/],
  [zipSync({ 'adtte.csv': WRITERS.CSV(ROWS) }), /zip archive/],
  [latin1('\x89PNG'), /no known format/],
])('a format that is not read is named: %#', (file, words) => expect(detail(file)).toMatch(words));
