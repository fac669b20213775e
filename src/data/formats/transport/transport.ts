// A SAS transport file as the table.
import type { Buffer } from 'node:buffer';
import { bestSheet, sheetNamed } from '../choose-sheet.ts';
import { bestHeader } from '../header.ts';
import { asBuffer } from '../signatures.ts';
import { type Header, type OpenFile, type Search, type Table, TableBuilder, type Value } from '../table.ts';
import { damaged, type Member, membersOf, RECORD, type Variable } from './layout.ts';
import { BLANK, dateReader, numberAt, textAt } from './values.ts';

function headerOf({ variables }: Member): Header {
  return { names: variables.map(({ name }) => name), labels: variables.map(({ label }) => label), row: 0 };
}

/** The blanks that fill the last record can be as long as an observation, and are none. */
function countObservations({ data, width, stated }: Member): number {
  let end = data.length;
  while (end > data.length - RECORD + 1 && (data[end - 1] === BLANK || end <= 0)) end--;
  const count = Math.ceil(Math.max(0, end) / width);
  if (count * width > data.length) throw damaged('its last observation is not whole');
  if (stated !== undefined && (stated < count || stated * width > data.length)) {
    throw damaged(`it states ${stated} observations and holds ${count}`);
  }
  return count;
}

function readerOf(data: Buffer, { numeric, offset, length, format }: Variable): (at: number) => Value {
  if (!numeric) return (at) => textAt(data, at + offset, length);
  const asDate = dateReader(format);
  return (at) => {
    const value = numberAt(data, at + offset, length);
    return asDate && typeof value === 'number' ? asDate(value) : value;
  };
}

export function openTransport(bytes: Uint8Array, { expected, sheet }: Search): OpenFile {
  const members = membersOf(asBuffer(bytes)).map((member) => ({
    ...member,
    score: bestHeader([headerOf(member)], expected)?.score ?? 0,
  }));
  const { sheet: member, warnings } = bestSheet(sheet === undefined ? members : [sheetNamed(members, sheet)]);
  const header = headerOf(member);
  const read = (positions: readonly number[]): Table => {
    const count = countObservations(member);
    const builder = new TableBuilder(positions, count);
    const readers = positions.map((position) => readerOf(member.data, member.variables[position]));
    const cells = new Array<Value>(header.names.length).fill('');
    for (let row = 0; row < count; row++) {
      for (let i = 0; i < positions.length; i++) cells[positions[i]] = readers[i](row * member.width);
      builder.add(row + 1, cells);
    }
    return builder.finish(header, warnings);
  };
  return { format: 'sas-transport', name: member.name, header, read };
}
