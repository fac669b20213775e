// The values in a SAS transport file: padded text, IBM floating point, and dates known by their format.
import type { Buffer } from 'node:buffer';
import { ORIGINS, storedDate } from '../../values/date-text.ts';
import type { Value } from '../table.ts';
import { decodeText } from '../text.ts';

export const BLANK = 0x20;

const DAY_SECONDS = 86_400;

/** Formats of days since 1960, and of seconds since 1960. */
const DATE_FORMATS =
  /^(DATE|DAY|(DDMMYY|MMDDYY|YYMMDD|MMYY|YYMM|YYQR?)[BCDNPS]?|(B|E|IS)8601DA|JULIAN|JULDAY|MONYY|YYMON|WEEKDAT[EX]|WORDDAT[EX]|WEEKDAY|WEEK[UVW]|DOWNAME|MONNAME|MONTH|YEAR|QTRR?|NLDATE\w*|[A-Z]{3}DF(DD|DE|DN|DWN|MN|MY|WDX|WKX)|MINGUO|NENGO)$/;
const DATETIME_FORMATS =
  /^(DATETIME|DATEAMPM|DT(DATE|MONYY|WKDATX|YEAR|YYQC)|(B|E|IS)8601(D[NTXZ]|LX)|MDYAMPM|NLDATM\w*|[A-Z]{3}DFDT)$/;

/** The file does not name its encoding, so each text is UTF-8 if it can be, and else Windows-1252. */
export function textAt(bytes: Buffer, start: number, length: number): string {
  let end = start + length;
  while (end > start && (bytes[end - 1] === BLANK || bytes[end - 1] === 0)) end--;
  let ascii = start;
  while (ascii < end && bytes[ascii] < 0x80) ascii++;
  return ascii === end ? bytes.toString('latin1', start, end) : decodeText(bytes.subarray(start, end));
}

/**
 * A sign, a power of 16 in excess of 64, and a fraction of up to 56 bits; a short variable lacks the last bytes.
 * With no fraction, the first byte can be the character of a missing value: a dot, A to Z, or an underscore.
 */
export function numberAt(bytes: Buffer, start: number, length: number): Value {
  let [high, low] = [0, 0];
  for (let i = 1; i < 4; i++) high = high * 256 + (i < length ? bytes[start + i] : 0);
  for (let i = 4; i < 8; i++) low = low * 256 + (i < length ? bytes[start + i] : 0);
  const first = bytes[start];
  if (high === 0 && low === 0) {
    const mark = String.fromCharCode(first);
    if (mark === '.') return '';
    return /[A-Z_]/.test(mark) ? `.${mark}` : 0;
  }
  const size = (high * 2 ** 32 + low) * 2 ** (4 * ((first & 0x7f) - 64) - 56);
  return first & 0x80 ? -size : size;
}

/** Turns a number into a date's text if `format`, such as DATE9. or E8601DT, shows it as one. */
export function dateReader(format: string): ((value: number) => string) | undefined {
  if (format.length > 40) return undefined;
  const name = format
    .trim()
    .toUpperCase()
    .replace(/[\d.]+$/, '');
  if (DATE_FORMATS.test(name)) return (days) => storedDate(days + ORIGINS.sas);
  return DATETIME_FORMATS.test(name)
    ? (seconds) => storedDate(seconds / DAY_SECONDS + ORIGINS.sas)
    : undefined;
}
