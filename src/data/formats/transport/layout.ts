// The 80-byte records of a SAS transport (XPORT) file, versions 5 and 8: its data sets and their variables.
import type { Buffer } from 'node:buffer';
import { invalid, noAnswer, type Refusal } from '../../../refusal.ts';
import { tidy } from '../../values/column.ts';
import { textAt } from './values.ts';

export const RECORD = 80;

const MOST_MEMBERS = 200;

/** The names of the header records. */
const VERSIONS = {
  LIBRARY: { member: 'MEMBER', variables: 'NAMESTR', observations: 'OBS', nameLength: 8 },
  LIBV8: { member: 'MEMBV8', variables: 'NAMSTV8', observations: 'OBSV8', nameLength: 32 },
};
type Version = (typeof VERSIONS)[keyof typeof VERSIONS];

export interface Variable {
  name: string;
  label: string;
  /** The name of its display format, such as DATE. */
  format: string;
  numeric: boolean;
  /** Its bytes within an observation. */
  offset: number;
  length: number;
}

export interface Member {
  name: string;
  variables: Variable[];
  /** The bytes of one observation. */
  width: number;
  /** The observations, end to end, padded with blanks to a whole record. */
  data: Buffer;
  /** Version 8 may state how many there are. */
  stated?: number;
}

export function damaged(what: string): Refusal {
  return invalid(
    '',
    `The SAS transport file is damaged or cut short: ${what}. Send it again as it was saved, with curl --data-binary or -F.`,
  );
}

const headerOf = (name: string): string => `HEADER RECORD*******${name.padEnd(8)}HEADER RECORD!!!!!!!`;

/** The figures that follow a header's name; undefined if the record at `at` is not that header. */
function figuresOf(file: Buffer, at: number, name: string): string | undefined {
  const record = file.toString('latin1', at, at + RECORD);
  return record.startsWith(headerOf(name)) ? record.slice(48) : undefined;
}

/** Where the next such header starts, or the end of the file. */
function nextHeader(file: Buffer, from: number, name: string): number {
  let at = file.indexOf(headerOf(name), from);
  while (at >= 0 && at % RECORD !== 0) at = file.indexOf(headerOf(name), at + 1);
  return at < 0 ? file.length : at;
}

/** A NAMESTR. Version 8 has the name again, in full, at byte 88. */
function variableOf(entry: Buffer, version: Version, offset: number): Variable {
  const [type, length] = [entry.readUInt16BE(0), entry.readUInt16BE(4)];
  const name = tidy((version === VERSIONS.LIBV8 && textAt(entry, 88, 32)) || textAt(entry, 8, 8));
  const fits = type === 1 ? length >= 2 && length <= 8 : type === 2 && length > 0;
  if (!fits) throw damaged('a variable has no valid type and length');
  const [label, format] = [tidy(textAt(entry, 16, 40)), textAt(entry, 56, 8)];
  return { name, label, format, numeric: type === 1, offset, length };
}

/** Labels over 40 characters, and in LABELV9 formats over 8, follow the variables. */
function readLongLabels(records: Buffer, variables: Variable[]): void {
  const [v8, v9] = ['LABELV8', 'LABELV9'].map((name) => figuresOf(records, 0, name));
  const count = Math.min(Number.parseInt(v8 ?? v9 ?? '0', 10), variables.length);
  // The variable's number, then the lengths of its name and label, and of its format and informat.
  const fields = v9 === undefined ? 3 : 5;
  for (let n = 0, at = RECORD; n < count && at + 2 * fields <= records.length; n++) {
    const start = at;
    const [number, ...lengths] = Array.from({ length: fields }, (_, i) =>
      records.readUInt16BE(start + 2 * i),
    );
    at += 2 * fields;
    const [, label, format] = lengths.map((length) => {
      at += length;
      return at > records.length ? '' : textAt(records, at - length, length);
    });
    const variable = variables[number - 1];
    if (variable && label) variable.label = tidy(label);
    if (variable && format) variable.format = format;
  }
}

/** `records` run from the member's header to the next member's. */
function memberOf(records: Buffer, version: Version): Member {
  // A NAMESTR has 140 bytes, or 136 from VAX/VMS.
  const size = Number(figuresOf(records, 0, version.member)?.slice(26, 30));
  const count = Number(figuresOf(records, 4 * RECORD, version.variables)?.slice(0, 10));
  const first = 5 * RECORD;
  const end = first + Math.ceil((count * size) / RECORD) * RECORD;
  if (
    ![136, 140].includes(size) ||
    !Number.isInteger(count) ||
    count < 1 ||
    count > 32_767 ||
    end > records.length
  ) {
    throw damaged('a data set has no list of variables');
  }
  let width = 0;
  const variables = Array.from({ length: count }, (_, i) => {
    const variable = variableOf(records.subarray(first + i * size, first + (i + 1) * size), version, width);
    width += variable.length;
    return variable;
  });
  const observations = nextHeader(records, end, version.observations);
  const figures = figuresOf(records, observations, version.observations);
  if (figures === undefined) throw damaged('a data set has no header for its observations');
  readLongLabels(records.subarray(end, observations), variables);
  return {
    name: tidy(textAt(records, 2 * RECORD + 8, version.nameLength)),
    variables,
    width,
    data: records.subarray(observations + RECORD),
    stated: (version === VERSIONS.LIBV8 && Number(figures.slice(0, 15))) || undefined,
  };
}

export function membersOf(file: Buffer): Member[] {
  const [, version] = Object.entries(VERSIONS).find(([name]) => figuresOf(file, 0, name) !== undefined) ?? [];
  if (!version) throw damaged('its first record is not that of version 5 or 8');
  if (file.length % RECORD !== 0)
    throw damaged(`its ${file.length} bytes are not whole records of ${RECORD}`);
  const members: Member[] = [];
  for (let at = 3 * RECORD; at < file.length; ) {
    const end = nextHeader(file, at + RECORD, version.member);
    if (members.push(memberOf(file.subarray(at, end), version)) > MOST_MEMBERS) {
      throw noAnswer('', `The transport file has over ${MOST_MEMBERS} data sets, which is the limit.`);
    }
    at = end;
  }
  if (members.length === 0) throw damaged('it holds no data set');
  return members;
}
