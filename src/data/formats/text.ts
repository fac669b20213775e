// Bytes to text, for JSON and for tables alike.
import { Buffer, isUtf8 } from 'node:buffer';

/** Code points of the bytes 0x80 to 0x9F in Windows-1252, which some Node releases decode as Latin-1. */
const WINDOWS_1252_HIGH = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

/** UTF-16 by its byte-order mark, or by the zero byte beside a first ASCII character. */
function utf16Variant(bytes: Uint8Array): string | undefined {
  if (bytes.length < 2) return undefined;
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}

/** The code point of each byte. */
const WINDOWS_1252 = Uint16Array.from({ length: 256 }, (_, byte) =>
  byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252_HIGH.charCodeAt(byte - 0x80) : byte,
);

/** By table, since a global replace lists all its matches first, and V8 ends the process when that list is too long. */
function decodeWindows1252(bytes: Buffer): string {
  let first = 0;
  while (first < bytes.length && WINDOWS_1252[bytes[first]] < 0x100) first++;
  if (first === bytes.length) return bytes.toString('latin1');
  const wide = Buffer.allocUnsafe(2 * bytes.length);
  for (let i = 0; i < bytes.length; i++) {
    const code = WINDOWS_1252[bytes[i]];
    wide[2 * i] = code;
    wide[2 * i + 1] = code >> 8;
  }
  return wide.toString('utf16le');
}

/** Reads UTF-16 or UTF-8, with or without a mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const variant = utf16Variant(bytes);
  if (variant) return new TextDecoder(variant).decode(bytes);
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (!isUtf8(buffer)) return decodeWindows1252(buffer);
  const marked = buffer[0] === 0xef && buffer[1] === 0xbb && buffer[2] === 0xbf;
  return buffer.toString('utf8', marked ? 3 : 0);
}
