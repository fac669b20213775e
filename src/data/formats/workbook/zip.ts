// The parts of a zip archive. zlib unpacks them, as it can be told to stop at the size that a part declares.
import type { Buffer } from 'node:buffer';
import { crc32, inflateRawSync } from 'node:zlib';
import { invalid, noAnswer, type Refusal } from '../../../refusal.ts';

/** Of all the parts that are read, together. */
const MOST_UNPACKED = 192 * 2 ** 20;

const MOST_PARTS = 10_000;

const [END, END_64, ENTRY, LOCAL] = ['PK\x05\x06', 'PK\x06\x06', 0x02014b50, 0x04034b50];
const [STORED, DEFLATED] = [0, 8];

/** Stands for a figure that is in the entry's ZIP64 field. */
const IN_ZIP64 = 0xffffffff;

interface Part {
  method: number;
  encrypted: boolean;
  checksum: number;
  size: number;
  packedSize: number;
  offset: number;
}

export function damaged(what: string): Refusal {
  return invalid(
    '',
    `The workbook is damaged or cut short: ${what}. Send it again as it was saved, with curl --data-binary or -F.`,
  );
}

export function isTooLarge(error: unknown): boolean {
  return (error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE';
}

/** The unsigned number of `bytes` bytes at `at`. */
function figure(file: Buffer, at: number, bytes: 2 | 4 | 8): number {
  if (!(at + bytes <= file.length)) throw damaged('its list of parts is not whole');
  return bytes === 8 ? Number(file.readBigUInt64LE(at)) : file.readUIntLE(at, bytes);
}

function partOf(file: Buffer, at: number, extra: Buffer): Part {
  let field = 0;
  while (field + 4 <= extra.length && figure(extra, field, 2) !== 1) field += 4 + figure(extra, field + 2, 2);
  let taken = 0;
  const [size, packedSize, offset] = [24, 20, 42].map((place) => {
    const value = figure(file, at + place, 4);
    return value === IN_ZIP64 ? figure(extra, field + 4 + 8 * taken++, 8) : value;
  });
  const [flags, method] = [figure(file, at + 8, 2), figure(file, at + 10, 2)];
  return { method, encrypted: flags % 2 === 1, checksum: figure(file, at + 16, 4), size, packedSize, offset };
}

/** The central directory, by names in lower case. */
function directoryOf(file: Buffer): Map<string, Part> {
  const end = file.lastIndexOf(END, undefined, 'latin1');
  if (end < 0) throw damaged('it has no list of parts');
  let at = figure(file, end + 16, 4);
  if (at === IN_ZIP64) at = figure(file, file.lastIndexOf(END_64, end, 'latin1') + 48, 8);
  const parts = new Map<string, Part>();
  for (let count = 0; figure(file, at, 4) === ENTRY; count++) {
    if (count === MOST_PARTS)
      throw noAnswer('', `The workbook has over ${MOST_PARTS} parts, which is the limit.`);
    const [name, extra, comment] = [28, 30, 32].map((place) => figure(file, at + place, 2));
    const nameEnd = at + 46 + name;
    const path = file
      .toString('utf8', at + 46, nameEnd)
      .toLowerCase()
      .replaceAll('\\', '/');
    parts.set(path, partOf(file, at, file.subarray(nameEnd, nameEnd + extra)));
    at = nameEnd + extra + comment;
  }
  return parts;
}

function unpack(packed: Buffer, { method, size }: Part): Buffer {
  if (method === STORED) return packed;
  try {
    return inflateRawSync(packed, { maxOutputLength: size + 1, chunkSize: size + 64 });
  } catch (error) {
    throw damaged(
      isTooLarge(error) ? 'a part unpacks past the size that it declares' : 'a part does not unpack',
    );
  }
}

export class ZipArchive {
  private readonly file: Buffer;
  private readonly parts: Map<string, Part>;
  private unpacked = 0;

  constructor(file: Buffer) {
    this.file = file;
    this.parts = directoryOf(file);
  }

  has(path: string): boolean {
    return this.parts.has(path.toLowerCase());
  }

  /** Refuses, before any is unpacked, parts that would pass the limit. */
  checkRoom(paths: readonly string[], limit = MOST_UNPACKED - this.unpacked): void {
    const size = paths.reduce((total, path) => total + (this.parts.get(path.toLowerCase())?.size ?? 0), 0);
    if (size <= limit) return;
    throw noAnswer(
      '',
      `The workbook unpacks past the limit: it needs ${size} bytes where ${limit} are allowed. Name one sheet with sheet, remove the columns that are not needed, or save it as CSV.`,
    );
  }

  read(path: string, limit?: number): Buffer {
    const { file } = this;
    const part = this.parts.get(path.toLowerCase());
    if (!part) throw damaged('a part that it names is missing');
    if (part.encrypted || (part.method !== STORED && part.method !== DEFLATED)) {
      throw invalid(
        '',
        'The workbook has a password or an unusual compression. Save it again as xlsx, without a password.',
      );
    }
    this.checkRoom([path]);
    if (limit) this.checkRoom([path], limit);
    this.unpacked += part.size;
    if (figure(file, part.offset, 4) !== LOCAL) throw damaged('a part is not where its list says');
    const start = part.offset + 30 + figure(file, part.offset + 26, 2) + figure(file, part.offset + 28, 2);
    const bytes = unpack(file.subarray(start, start + part.packedSize), part);
    if (bytes.length !== part.size || crc32(bytes) !== part.checksum)
      throw damaged('a part fails its checksum');
    return bytes;
  }
}
