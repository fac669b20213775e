// Bytes to text, for JSON and for tables alike.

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

const utf8 = new TextDecoder('utf-8', { fatal: true });

/** Reads UTF-16 or UTF-8, with or without a mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const variant = utf16Variant(bytes);
  if (variant) return new TextDecoder(variant).decode(bytes);
  try {
    return utf8.decode(bytes);
  } catch {
    return new TextDecoder('windows-1252')
      .decode(bytes)
      .replace(/[\u0080-\u009f]/g, (character) => WINDOWS_1252_HIGH[character.charCodeAt(0) - 0x80]);
  }
}
