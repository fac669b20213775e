// The named styles of a Word file. They have Word's own names, so pasted text takes on the protocol's template.
import { type Markup, markup } from '../markup.ts';
import { SCHEMAS } from '../office.ts';

export const WORD = `${SCHEMAS}/wordprocessingml/2006/main`;

/** A4, in twentieths of a point. */
export const PAGE = { width: 11906, height: 16838, margin: 1134 };
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.margin;
export const CELL_MARGIN = 70;

interface Style {
  name: string;
  points: number;
  bold?: true;
  grey?: true;
  font?: string;
  /** Paragraph properties that go before and after the spacing, in the schema's order. */
  first?: Markup;
  last?: Markup;
  space: [before: number, after: number];
}

const KEEP = markup`<w:keepNext/>`;

const STYLES = {
  Title: { name: 'Title', points: 18, bold: true, first: KEEP, space: [0, 60] },
  Subtitle: { name: 'Subtitle', points: 9, grey: true, space: [0, 200] },
  Heading1: {
    name: 'heading 1',
    points: 13,
    bold: true,
    first: KEEP,
    last: markup`<w:outlineLvl w:val="0"/>`,
    space: [320, 120],
  },
  BodyText: { name: 'Body Text', points: 10, space: [60, 120] },
  Caption: { name: 'caption', points: 9, bold: true, space: [160, 100] },
  TableText: { name: 'Table Text', points: 9, space: [25, 25] },
  Note: { name: 'Table Note', points: 8, grey: true, space: [60, 120] },
  Notice: {
    name: 'Notice',
    points: 10,
    first: markup`<w:keepLines/><w:pBdr><w:left w:val="single" w:sz="24" w:space="6" w:color="D55E00"/></w:pBdr>`,
    last: markup`<w:ind w:left="170"/>`,
    space: [120, 120],
  },
  Figure: { name: 'Figure', points: 10, first: KEEP, last: markup`<w:jc w:val="center"/>`, space: [200, 0] },
  ListBullet: {
    name: 'List Bullet',
    points: 10,
    first: markup`<w:numPr><w:numId w:val="1"/></w:numPr>`,
    space: [0, 60],
  },
  Code: { name: 'Code', points: 8, font: 'Courier New', first: markup`<w:keepLines/>`, space: [0, 120] },
  Header: { name: 'header', points: 8, bold: true, space: [0, 0] },
  Footer: { name: 'footer', points: 8, grey: true, last: markup`<w:jc w:val="right"/>`, space: [0, 0] },
} satisfies Record<string, Style>;
export type StyleName = keyof typeof STYLES;

const fonts = (font: string): Markup =>
  markup`<w:rFonts w:ascii="${font}" w:hAnsi="${font}" w:cs="${font}"/>`;

function styleOf(id: string, { name, points, bold, grey, font, first, last, space }: Style): Markup {
  const letters = markup`${font && fonts(font)}${bold && markup`<w:b/>`}${grey && markup`<w:color w:val="4A4A4A"/>`}<w:sz w:val="${2 * points}"/>`;
  return markup`<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/><w:basedOn w:val="Normal"/><w:qFormat/><w:pPr>${first}<w:spacing w:before="${space[0]}" w:after="${space[1]}"/>${last}</w:pPr><w:rPr>${letters}</w:rPr></w:style>`;
}

export const STYLE_SHEET = markup`<w:styles xmlns:w="${WORD}"><w:docDefaults><w:rPrDefault><w:rPr>${fonts('Arial')}<w:sz w:val="20"/><w:lang w:val="en-GB"/></w:rPr></w:rPrDefault></w:docDefaults><w:style w:type="paragraph" w:default="1" w:styleId="Normal"><w:name w:val="Normal"/><w:qFormat/><w:pPr><w:widowControl/></w:pPr></w:style>${Object.entries(STYLES).map(([id, style]) => styleOf(id, style))}</w:styles>`;

export const BULLETS = markup`<w:numbering xmlns:w="${WORD}"><w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="bullet"/><w:pStyle w:val="ListBullet"/><w:lvlText w:val="•"/><w:lvlJc w:val="left"/><w:pPr><w:ind w:left="340" w:hanging="340"/></w:pPr></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num></w:numbering>`;

/** Without this Word opens the file in compatibility mode. */
export const SETTINGS = markup`<w:settings xmlns:w="${WORD}"><w:compat><w:compatSetting w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"/></w:compat></w:settings>`;
