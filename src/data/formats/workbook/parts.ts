// What a workbook holds beside its cells (ECMA-376, part 1): its sheets, shared texts, date system and styles.
import { noAnswer } from '../../../refusal.ts';
import { ORIGINS } from '../../values/date-text.ts';
import { notRead } from '../signatures.ts';
import { checkLength, XmlCursor } from './xml.ts';
import { damaged, type ZipArchive } from './zip.ts';

/** In bytes: the shared texts, and any part that describes the workbook. */
const [LARGEST_TEXTS, LARGEST_DESCRIPTION] = [48 * 2 ** 20, 16 * 2 ** 20];

const MOST_TEXTS = 1_500_000;
const MOST_SHEETS = 200;

/** 1 January 1904, from which older Macs count. */
const ORIGIN_1904 = -24_107;

/** How a number is shown: as itself, as a date, or as hours and minutes. */
export type Shown = 'number' | 'date' | 'clock';

export interface Workbook {
  sheets: { name: string; path: string; hidden: boolean }[];
  texts: string[];
  /** By a cell's style. */
  shown: Shown[];
  /** The day, counted from 1970, that has the serial number 0. */
  origin: number;
  /** Whether the program that saved it left its formulas for Excel to work out. */
  uncalculated: boolean;
}

interface Relation {
  id?: string;
  type: string;
  path: string;
}

function relationsOf(zip: ZipArchive, part: string): Relation[] {
  const folder = part.slice(0, part.lastIndexOf('/') + 1);
  const list = `${folder}_rels/${part.slice(folder.length)}.rels`;
  if (!zip.has(list)) return [];
  const xml = new XmlCursor(zip.read(list, 2 ** 20));
  const relations: Relation[] = [];
  while (xml.find('Relationship')) {
    const target = xml.attribute('Target') ?? '';
    const path = target.startsWith('/') ? target.slice(1) : folder + target.replace(/^\.\//, '');
    relations.push({ id: xml.attribute('Id'), type: xml.attribute('Type')?.split('/').pop() ?? '', path });
  }
  return relations;
}

/** The runs of a text, without its phonetic guides. The cursor is on the start tag `name`. */
export function richText(xml: XmlCursor, name: string): string {
  if (xml.empty) return '';
  let text = '';
  while (xml.nextIn(name)) {
    if (xml.is('rPh') && !xml.empty) while (xml.nextIn('rPh'));
    else if (xml.is('t')) text += xml.text();
    checkLength(text.length);
  }
  // A character that XML cannot hold is written as _x000D_.
  return text.includes('_x')
    ? text.replace(/_x([\da-fA-F]{4})_/g, (_, hex) => String.fromCharCode(Number.parseInt(hex, 16)))
    : text;
}

function sharedTexts(xml: XmlCursor): string[] {
  const texts: string[] = [];
  while (xml.find('si')) {
    if (texts.push(richText(xml, 'si')) > MOST_TEXTS) {
      throw noAnswer(
        '',
        `The workbook has over ${MOST_TEXTS} distinct texts, which is the limit. Save the sheet as CSV.`,
      );
    }
  }
  return texts;
}

/** The built-in formats, with those of East Asia and Thailand. */
function shownById(id: number): Shown {
  const within = (...ranges: number[][]): boolean =>
    ranges.some(([from, to = from]) => id >= from && id <= to);
  if (within([18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return 'clock';
  return within([14, 22], [27, 36], [50, 58], [71, 81]) ? 'date' : 'number';
}

/** By the letters of a format code, apart from quoted or escaped text, colours and locales. */
function shownByCode(code: string): Shown {
  const letters = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, '');
  if (/[dy]|mmm/i.test(letters)) return 'date';
  return /[hms]/i.test(letters) ? 'clock' : 'number';
}

function stylesOf(xml: XmlCursor): Shown[] {
  const custom = new Map<number, Shown>();
  const shown: Shown[] = [];
  const idOf = (): number => Number(xml.attribute('numFmtId') ?? 0);
  while (xml.next()) {
    if (xml.closing || xml.empty) continue;
    if (xml.is('numFmts')) {
      while (xml.nextIn('numFmts')) custom.set(idOf(), shownByCode(xml.attribute('formatCode') ?? ''));
    } else if (xml.is('cellXfs')) {
      while (xml.nextIn('cellXfs')) if (xml.is('xf')) shown.push(custom.get(idOf()) ?? shownById(idOf()));
    }
  }
  return shown;
}

function mainPart(zip: ZipArchive): string {
  const path = relationsOf(zip, '').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
  if (path.endsWith('.bin')) throw notRead('a binary Excel workbook (xlsb)', 'Save it as xlsx.');
  if (zip.has(path) && !/^(word|ppt)\//.test(path)) return path;
  if (zip.has('content.xml')) throw notRead('an OpenDocument file (ods)', 'Save it as xlsx.');
  throw notRead('a zip archive that is no workbook', 'Send the data file itself.');
}

export function workbookOf(zip: ZipArchive): Workbook {
  const main = mainPart(zip);
  const relations = relationsOf(zip, main);
  const book: Workbook = { sheets: [], texts: [], shown: [], origin: ORIGINS.excel, uncalculated: false };
  const xml = new XmlCursor(zip.read(main, LARGEST_DESCRIPTION));
  for (let count = 0; xml.next(); ) {
    if (xml.closing) continue;
    if (xml.is('workbookPr') && xml.flag('date1904')) book.origin = ORIGIN_1904;
    if (xml.is('calcPr')) book.uncalculated = xml.flag('fullCalcOnLoad');
    if (!xml.is('sheet')) continue;
    if (++count > MOST_SHEETS)
      throw noAnswer('', `The workbook has over ${MOST_SHEETS} sheets, which is the limit.`);
    const [id, name = '', state = 'visible'] = ['id', 'name', 'state'].map((key) => xml.attribute(key));
    const relation = relations.find((entry) => entry.id === id);
    if (!relation) throw damaged('a sheet that it names is missing');
    if (relation.type === 'worksheet')
      book.sheets.push({ name, path: relation.path, hidden: state !== 'visible' });
  }
  const partOf = (wanted: string, limit: number): XmlCursor | undefined => {
    const path = relations.find(({ type }) => type === wanted)?.path;
    return path && zip.has(path) ? new XmlCursor(zip.read(path, limit)) : undefined;
  };
  const [texts, styles] = [partOf('sharedStrings', LARGEST_TEXTS), partOf('styles', LARGEST_DESCRIPTION)];
  return { ...book, texts: texts ? sharedTexts(texts) : [], shown: styles ? stylesOf(styles) : [] };
}
