// One sheet of an Excel workbook (xlsx) as the table.
import type { Buffer } from 'node:buffer';
import type { Warning } from '../../../../schemas/common.ts';
import { bestSheet, sheetNamed } from '../choose-sheet.ts';
import { readGrid } from '../grid.ts';
import { bestHeader, LAST_HEADER_ROW, namesOf } from '../header.ts';
import { asBuffer } from '../signatures.ts';
import { type Header, isFilled, type OpenFile, type Search, type Table, TableBuilder } from '../table.ts';
import { rowsOf, type SheetRow } from './cells.ts';
import { type Workbook, workbookOf } from './parts.ts';
import { ZipArchive } from './zip.ts';

function* topRows(part: Buffer, book: Workbook): Generator<Header> {
  for (const next of rowsOf(part, book)) {
    if (next.row > LAST_HEADER_ROW) return;
    yield { names: namesOf(next.cells), row: next.row };
  }
}

function hiddenWarnings(rows: readonly number[]): Warning[] {
  const message = `Rows that the sheet hides or filters out were read like the rest. There are ${rows.length}, the first being row ${rows[0]}. To leave rows out, delete them or use where.`;
  return rows.length > 0 ? [{ code: 'hidden-rows', message }] : [];
}

export function openWorkbook(bytes: Uint8Array, { expected, sheet: wanted }: Search): OpenFile {
  const zip = new ZipArchive(asBuffer(bytes));
  const book = workbookOf(zip);
  const candidates =
    wanted === undefined ? book.sheets.filter(({ hidden }) => !hidden) : [sheetNamed(book.sheets, wanted)];
  zip.checkRoom(candidates.map(({ path }) => path));
  const { sheet, warnings } = bestSheet(
    candidates.map(({ name, path }) => {
      const part = zip.read(path);
      return {
        name,
        part,
        header: { names: [], row: 0 },
        score: 0,
        ...bestHeader(topRows(part, book), expected),
      };
    }),
  );
  const { name, part, header } = sheet;

  const read = (positions: readonly number[]): Table => {
    const builder = new TableBuilder(positions);
    const hidden: number[] = [];
    function* below(): Generator<SheetRow> {
      let previous = header.row;
      for (const next of rowsOf(part, book, header.names.length)) {
        if (next.row <= header.row) continue;
        // A sheet does not hold the rows that were never touched.
        builder.emptyRows += next.row - previous - 1;
        previous = next.row;
        if (next.hidden && next.cells.some(isFilled)) hidden.push(next.row);
        yield next;
      }
    }
    const labelled = readGrid(below(), header, builder);
    return builder.finish(labelled, [...warnings, ...hiddenWarnings(hidden)]);
  };
  return { format: 'xlsx', name, header, read };
}
