// The readers of SAS transport, Dataset-JSON and xlsx, on random tables and on damaged files.
// A long run: FUZZ_ROUNDS=100000 FUZZ_SEED=2 npx vitest run test/data/formats/fuzz
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { transportFile } from '../../../bench/transport-file.ts';
import { cellsOf, WRITERS } from '../../../bench/trial-files.ts';
import { trialRows } from '../../../bench/trial-rows.ts';
import { workbookFile } from '../../../bench/workbook-file.ts';
import { openFile } from '../../../src/data/formats/open.ts';
import { tidy } from '../../../src/data/values/column.ts';
import { Random } from '../../../src/numerics/random.ts';
import { Refusal } from '../../../src/refusal.ts';

const ROUNDS = Number(process.env.FUZZ_ROUNDS ?? 1500);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const TIMEOUT = 60_000 + 20 * ROUNDS;

function read(file: Uint8Array): string[][] {
  const { header, read } = openFile(file, { expected: ['arm', 'time'] });
  const { columns, rowNumbers } = read([...header.names.keys()]);
  return [...columns.values()].map(({ entries, codes }) =>
    [...rowNumbers].map((_, row) => String(entries[codes[row]])),
  );
}

test(
  'any texts and numbers come back as they were written',
  () => {
    const text = fc.string({ unit: fc.constantFrom(...'aZ é–語,"\'\\<>&]}[{/_'), maxLength: 12 });
    const number = fc
      .double({ min: -1e12, max: 1e12, noNaN: true })
      .map((x) => (Math.abs(x) < 1e-70 ? 0 : Number(x.toPrecision(15))));
    const check = (rows: [string, number][], version: number, inline: boolean) => {
      const [texts, numbers] = [rows.map(([cell]) => cell), rows.map(([, cell]) => cell)];
      const files = [
        transportFile(
          {
            A: [
              { name: 'arm', text: true, values: texts },
              { name: 'time', values: numbers },
            ],
          },
          version,
        ),
        Buffer.from(
          JSON.stringify({ datasetJSONVersion: '1.1', columns: [{ name: 'arm' }, { name: 'time' }], rows }),
        ),
        workbookFile({ A: [['arm', 'time'], ...rows] }, { inline }),
      ];
      for (const file of files) expect(read(file)).toEqual([texts.map(tidy), numbers.map(String)]);
    };
    const rows = fc.array(fc.tuple(text, number), { minLength: 1, maxLength: 12 });
    fc.assert(fc.property(rows, fc.constantFrom(5, 8), fc.boolean(), check), {
      seed: SEED,
      numRuns: ROUNDS / 15,
    });
  },
  TIMEOUT,
);

const PIECES = [
  ...'< > / " \' & &#x110000; &#0; <!-- <![CDATA[ ]]> <row> </row> <c> <c/> </c> <v> <is> <rPh> <si/> [ ] { } , : \\ null -1 1e999 99999999'.split(
    ' ',
  ),
  ...[' r="XFE9"', ' r="0"', ' t="s"', ' s="1"', '"rows":', '"records":', '\n', '\0'],
];

test(
  'a damaged file gets a refusal or a table, and never a crash',
  () => {
    const rows = trialRows(6, 1);
    const files = Object.values(WRITERS).map((write) => write(rows));
    const faults = [];
    let refused = 0;
    for (let round = 0; round < ROUNDS; round++) {
      const random = new Random(SEED, round);
      const below = (count: number) => Math.floor(random.uniform() * count);
      const pick = (options) => options[below(options.length)];
      const damage = (whole: Buffer): Buffer => {
        const [file, at] = [Buffer.from(whole), below(whole.length)];
        const spliced = (piece) =>
          Buffer.concat([file.subarray(0, at), Buffer.from(piece), file.subarray(at + below(9))]);
        return pick([
          () => file.fill(pick([0, 32, 57, 255, below(256)]), at, Math.min(file.length, at + 1 + below(4))),
          () => file.fill(below(256), at, Math.min(file.length, at + 1)),
          () => spliced(pick(PIECES)),
          () => file.subarray(0, pick([at, at - (at % 80)])),
        ])();
      };
      // A checksum would stop damage to a workbook's bytes short of its XML, so that is damaged before it is packed.
      const edit = (parts) => {
        const path = pick([...Object.keys(parts), ...Array(4).fill('xl/worksheets/sheet1.xml')]);
        parts[path] = damage(Buffer.from(parts[path])).toString();
      };
      const file =
        below(3) === 0
          ? workbookFile({ A: cellsOf(rows) }, { edit, stored: true, inline: below(2) === 0 })
          : damage(damage(pick(files)));
      try {
        read(file);
      } catch (error) {
        refused++;
        if (!(error instanceof Refusal) || /undefined|NaN|\[object/.test(error.message))
          faults.push(`round ${round}: ${error.stack}`);
      }
    }
    expect(faults.slice(0, 3)).toEqual([]);
    expect(refused / ROUNDS).toBeGreaterThan(0.3);
    expect(refused / ROUNDS).toBeLessThan(0.9);
  },
  TIMEOUT,
);
