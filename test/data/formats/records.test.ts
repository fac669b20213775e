import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Records } from '../../../src/data/formats/records.ts';

test('splits any well-formed file as csv-parse does', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1 é,;\t"\r\n'), maxLength: 5 });
  const table = fc.array(fc.array(fc.tuple(cell, fc.boolean()), { minLength: 1, maxLength: 4 }), {
    minLength: 1,
  });
  const [delimiters, endings] = [fc.constantFrom(',', ';', '\t'), fc.constantFrom('\n', '\r\n', '\r')];
  fc.assert(
    fc.property(table, delimiters, endings, (rows, delimiter, ending) => {
      const written = ([text, always]) =>
        always || /[,;\t"\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
      const file = rows.map((cells) => cells.map(written).join(delimiter) + ending).join('');
      const records = new Records(file, delimiter);
      const got = [];
      while (!records.done) got.push(records.next());
      expect(got).toEqual(parse(file, { delimiter, record_delimiter: ending, relax_column_count: true }));
    }),
    { seed: 2, numRuns: 300 },
  );
});
