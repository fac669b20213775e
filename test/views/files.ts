// Reads the Word files and workbooks that the service writes.
import { strFromU8, unzipSync } from 'fflate';
import { DOMParser } from 'linkedom';
import { expect } from 'vitest';
import { ask } from './examples.ts';

export async function bytesOf(service, path: string, body?: object) {
  const answer = await ask(service, path, body);
  const bytes = Buffer.from(await answer.arrayBuffer());
  expect(answer.status, bytes.toString().slice(0, 300)).toBeLessThan(300);
  return bytes;
}

export function partsOf(bytes: Uint8Array) {
  const files = unzipSync(bytes);
  const source = (name: string) => strFromU8(files[name]);
  const parsed = (name: string) => new DOMParser().parseFromString(source(name), 'text/xml');
  return { files, source, parsed };
}

export const all = (node, tag: string) => [...node.getElementsByTagName(tag)];

const textIn = (node) =>
  all(node, 'w:r')
    .map((run) => (all(run, 'w:br').length > 0 ? ' ' : run.textContent))
    .join('');

export function readWord(bytes: Uint8Array) {
  const parts = partsOf(bytes);
  const body = parts.parsed('word/document.xml');
  return {
    ...parts,
    paragraphs: all(body, 'w:p').map(textIn),
    tables: all(body, 'w:tbl').map((table) => all(table, 'w:tr').map((row) => all(row, 'w:tc').map(textIn))),
  };
}

/** The rows of each sheet, without their empty cells. */
export function readWorkbook(bytes: Uint8Array) {
  const { parsed } = partsOf(bytes);
  const strings = all(parsed('xl/sharedStrings.xml'), 'si').map((entry) => entry.textContent);
  const valueIn = (cell) =>
    cell.getAttribute('t') === 's' ? strings[Number(cell.textContent)] : Number(cell.textContent);
  return Object.fromEntries(
    all(parsed('xl/workbook.xml'), 'sheet').map((sheet, i) => [
      sheet.getAttribute('name'),
      all(parsed(`xl/worksheets/sheet${i + 1}.xml`), 'row').map((row) => all(row, 'c').map(valueIn)),
    ]),
  );
}
