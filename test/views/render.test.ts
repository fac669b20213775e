import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { parseHTML } from 'linkedom';
import { expect, test } from 'vitest';
import { preferredFormat } from '../../routes/negotiate.ts';
import { chance, percent, powerPercent, pValue, zValue } from '../../src/views/figures.ts';
import { toCsv } from '../../src/views/render/csv.ts';
import { toHtml } from '../../src/views/render/html.ts';
import { printable } from '../../src/views/render/printable.ts';
import { toText } from '../../src/views/render/text.ts';
import { ticksOf } from '../../src/views/render/ticks.ts';
import { HOSTILE } from './examples.ts';

const SEEDED = { seed: 8, numRuns: 100 };
const name = fc.oneof(
  fc.constantFrom(...HOSTILE),
  fc.string({ unit: 'binary-ascii', maxLength: 150, size: 'max' }),
);

test.each([
  ['curl', '*/*', 'json'],
  ['axios', 'application/json, text/plain, */*', 'json'],
  ['Java', 'text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2', 'json'],
  ['a browser', 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8', 'html'],
  ['letter case and parameters', 'Text/CSV; charset=utf-8', 'csv'],
  ['weights', 'text/csv;q=0.5, text/plain;q=0.9, application/json;q=0.1', 'text'],
  ['a named type before a wildcard', 'text/plain, */*', 'text'],
  ['a refused type', 'text/plain;q=0, text/*', 'csv'],
  ['nothing on offer', 'image/png', 'json'],
])('Accept from %s', (_, accept, format) => {
  expect(preferredFormat(accept, ['text', 'csv', 'csv2', 'html'])).toBe(format);
});

test('no figure is rounded to a 0 or a 1 that it is not', () => {
  expect([1e-23, 0.000099, 0.0001, 0.9999999, 1].map(pValue)).toEqual([
    '1.0e-23',
    '9.9e-5',
    '0.00010',
    '>0.99999',
    '1.00000',
  ]);
  expect([0, 1e-9, 0.99999, 1].map(chance)).toEqual(['0.0000', '<0.0001', '>0.9999', '1.0000']);
  expect([1e-9, 0.9999].map(percent)).toEqual(['<0.1%', '>99.9%']);
  expect([0.9 - 1e-12, 0.89996, 1 - 1e-12].map(powerPercent)).toEqual(['90%', '90.0%', '>99.9%']);
  expect([-0.0001, -1.2346].map(zValue)).toEqual(['0.000', '−1.235']);
});

test('CSV gives back every double exactly, with either decimal mark', () => {
  const doubles = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 1 });
  fc.assert(
    fc.property(doubles, fc.boolean(), (values, comma) => {
      const csv = toCsv(
        values.map((z, look) => ({ look, bound: { z } })),
        comma,
      );
      const rows = parse(csv, { bom: true, columns: true, delimiter: comma ? ';' : ',' });
      expect(rows.map((row) => Number(row.boundZ.replace(',', '.')))).toEqual(values.map((z) => z + 0));
    }),
    SEEDED,
  );
});

test('no text starts a formula, whichever separator the spreadsheet assumes', () => {
  fc.assert(
    fc.property(name, fc.boolean(), (text, comma) => {
      const [, row] = toCsv([{ look: 1, text }], comma).split('\r\n');
      for (const cell of row.replaceAll('"', '').split(/[,;]/)) expect(cell).not.toMatch(/^\s*[=+\-@]/);
      expect(parse(row, { delimiter: comma ? ';' : ',' })[0]).toHaveLength(2);
    }),
    SEEDED,
  );
});

test('any table fits 100 columns, keeps every column and holds no control character', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(name, name), { minLength: 2, maxLength: 14 }), (pairs) => {
      const columns = pairs.map((cells, i) => ({ heading: `column${i}.`, cells }));
      const text = toText({ title: pairs[0][0], blocks: [{ table: { caption: pairs[0][1], columns } }] });
      for (const line of text.split('\n')) expect(line).toMatch(/^[ -~]{0,100}$/);
      for (const { heading } of columns) expect(text).toContain(heading);
    }),
    { ...SEEDED, numRuns: 40 },
  );
});

test('figures line up under their headings, beside wide characters too', () => {
  const columns = [
    { heading: 'Name', cells: ['生存', 'a'], words: true },
    { heading: 'α\nspent', cells: ['−1.5', '10.25'] },
  ];
  const text = toText({ title: 'T', blocks: [{ table: { caption: 'C', columns } }] });
  expect(text).toBe('T\n\nC\n      alpha\nName  spent\n----  -----\n生存   -1.5\na     10.25\n');
});

test('a parser reads back from a page the text that went in', () => {
  fc.assert(
    fc.property(name, (text) => {
      const { document } = parseHTML(toHtml({ title: 'T', blocks: [{ paragraph: text }] }));
      expect(document.querySelectorAll('main *')).toHaveLength(2);
      expect(document.querySelector('p').textContent).toBe(printable(text));
    }),
    SEEDED,
  );
});

test('an axis has a few ticks inside it, each written as its value', () => {
  const exponent = fc.double({ min: -12, max: 12, noNaN: true });
  fc.assert(
    fc.property(
      exponent,
      fc.double({ min: 0.01, max: 12, noNaN: true }),
      fc.boolean(),
      (start, width, log) => {
        const domain = [10 ** start, 10 ** (start + width)];
        const ticks = ticksOf({ label: '', domain, log });
        expect(ticks.length).toBeGreaterThan(2);
        expect(ticks.length).toBeLessThan(13);
        for (const { value, text } of ticks) {
          expect(Math.abs(Number(text) - value)).toBeLessThanOrEqual(1e-9 * domain[1]);
          expect(value).toBeLessThanOrEqual(domain[1] * (1 + 1e-9));
        }
      },
    ),
    SEEDED,
  );
});
