// The one entry point for bytes of any format. It knows nothing of arms or endpoints.
import { constants, unzipSync } from 'node:zlib';
import { invalid, noAnswer } from '../../refusal.ts';
import { openDatasetJson } from './dataset-json/dataset.ts';
import { openDelimited } from './delimited.ts';
import { checkNotForeign, isDatasetJson, notRead, openingOf } from './signatures.ts';
import type { OpenFile, Search } from './table.ts';
import { decodeText } from './text.ts';
import { openTransport } from './transport/transport.ts';
import { openWorkbook } from './workbook/workbook.ts';
import { isTooLarge } from './workbook/zip.ts';

/** That of a body which is not compressed. */
const MOST_UNPACKED = 100 * 2 ** 20;

/** gzip, or zlib as in compressed Dataset-JSON. */
const COMPRESSED = ['\x1f\x8b', 'x\x01', 'x\x9c', 'x\xda'];

function unpacked(bytes: Uint8Array): Uint8Array {
  if (!COMPRESSED.includes(openingOf(bytes).slice(0, 2))) return bytes;
  const unpack = (part: Uint8Array, finishFlush: number): Uint8Array => {
    try {
      return unzipSync(part, { maxOutputLength: MOST_UNPACKED, finishFlush });
    } catch (error) {
      if (!isTooLarge(error))
        throw invalid('', 'The file is compressed, and damaged or cut short. Send it again.');
      throw noAnswer('', `The file unpacks to over ${MOST_UNPACKED} bytes, which is the limit.`);
    }
  };
  checkNotForeign(unpack(bytes.subarray(0, 4096), constants.Z_SYNC_FLUSH));
  return unpack(bytes, constants.Z_FINISH);
}

function openText(bytes: Uint8Array, search: Search): OpenFile {
  if (search.sheet !== undefined) {
    throw invalid('/sheet', 'sheet applies to a workbook or a SAS transport file, and this is neither.');
  }
  if (isDatasetJson(bytes)) return openDatasetJson(bytes);
  const text = decodeText(bytes);
  if (/^\s*\{\s*"/.test(text)) {
    throw invalid(
      '',
      'The body is JSON but not Dataset-JSON, and is labelled as CSV. Send it with Content-Type: application/json.',
    );
  }
  if (text.slice(0, 512).includes('\0')) throw notRead('not text, and of no known format', 'Save it as CSV.');
  return openDelimited(text, search);
}

/** Finds the format and the header. `read` then gives the columns wanted, as the same table for every format. */
export function openFile(sent: Uint8Array, search: Search): OpenFile {
  const bytes = unpacked(sent);
  checkNotForeign(bytes);
  const opening = openingOf(bytes);
  if (opening.startsWith('HEADER RECORD*******LIB')) return openTransport(bytes, search);
  if (opening.startsWith('PK\u0003\u0004')) return openWorkbook(bytes, search);
  return openText(bytes, search);
}
