// What a file is, by its first bytes. Its name and its content type are never asked.
import { Buffer } from 'node:buffer';
import { invalid, type Refusal } from '../../refusal.ts';

const FROM_R = 'In R, save it with write.csv(data, "data.csv") or haven::write_xpt(data, "data.xpt").';
const FROM_SAS =
  'In SAS, save it as a transport file (libname out xport "data.xpt"; proc copy in=work out=out; select data; run;) or as CSV with proc export.';
const FROM_EXCEL = 'Save it as an Excel workbook (xlsx) without a password, or as CSV.';

/** Formats that are not read: what their first bytes match as Latin-1, their name, and the way out. */
const FOREIGN: [opening: RegExp, name: string, advice: string][] = [
  [/^.{12}\xc2\xea\x81\x60\xb3\cT\cQ\xcf/s, 'a SAS data set (sas7bdat)', FROM_SAS],
  [/^(\*\*COMPRESSED\*\*|LIB CONTROL)/, 'from SAS’s PROC CPORT, and not an XPORT transport file', FROM_SAS],
  [
    /^(<stata_dta>|[f-s][\cA\cB]\cA\0)/,
    'a Stata data set (dta)',
    'In Stata, save it with export delimited using data.csv, or with export sasxport8.',
  ],
  [/^(RD[XAB][23]\n|[XB]\n\0\0\0[\cB\cC])/, 'an R data file (RData or rds)', FROM_R],
  [
    /^(BZh\d1AY&SY|\xfd7zXZ\0|\(\xb5\/\xfd)/,
    'compressed with bzip2, xz or zstd, as RData and rds may be',
    `Unpack it. ${FROM_R}`,
  ],
  [/^\$FL[23]@/, 'an SPSS data set (sav)', 'In SPSS, use Save As and choose CSV or xlsx.'],
  [/^(PAR1[^ -~]|ARROW1\0)/, 'a Parquet or Arrow file', 'Save it as CSV.'],
  [/^\xd0\xcf.\xe0\xa1\xb1/s, 'an Excel 97–2003 workbook (xls), or a workbook with a password', FROM_EXCEL],
  [/^%PDF-/, 'a PDF document', 'Send the data from which it was made.'],
  [
    /^(\xef\xbb\xbf)?\s*<(\?xml|!doctype|html|table|odm)/i,
    'XML or HTML, as some programs save under the name xls',
    FROM_EXCEL,
  ],
];

const READ = 'The formats read are delimited text, SAS transport (xpt), Dataset-JSON and xlsx.';

export function notRead(name: string, advice: string): Refusal {
  return invalid('', `The file is ${name}, which is not read. ${advice} ${READ}`);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function openingOf(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('latin1', 0, 256);
}

export function checkNotForeign(bytes: Uint8Array): void {
  const opening = openingOf(bytes);
  const found = FOREIGN.find(([pattern]) => pattern.test(opening));
  if (found) throw notRead(found[1], found[2]);
}

/** Whether the bytes are empty or open as JSON does, in any encoding. */
export function opensAsJson(bytes: Uint8Array): boolean {
  const opening = openingOf(bytes).replaceAll('\0', '');
  return /^[\s'\xef\xbb\xbf\xfe\xff]*([{[]|$)/.test(opening) && (opening !== '' || bytes.length === 0);
}

/** Its attributes may come in any order, so the whole of it is searched. */
export function isDatasetJson(bytes: Uint8Array): boolean {
  const has = (name: string): boolean =>
    (['latin1', 'utf16le'] as const).some((encoding) => asBuffer(bytes).includes(name, 0, encoding));
  return opensAsJson(bytes) && (has('"datasetJSONVersion"') || has('"itemGroupOID"') || has('"itemOID"'));
}
