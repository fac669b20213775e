// A document as a Word file, with real tables, numbered captions and its plots as pictures.
import { type Document, MARKINGS, type PageBlock } from '../../document.ts';
import { type Markup, markup } from '../markup.ts';
import { type Part, packed, RELATIONSHIPS, SCHEMAS } from '../office.ts';
import type { Picture } from '../png.ts';
import { caption, field, lines, paragraph, run } from './paragraphs.ts';
import { BULLETS, PAGE, SETTINGS, STYLE_SHEET, WORD } from './styles.ts';
import { factTable, table } from './tables.ts';

const DRAWING = `${SCHEMAS}/drawingml/2006`;

/** The box that a picture fills, in English Metric Units: 15 by 18 cm. */
const BOX = { width: 5_400_000, height: 6_480_000 };

/** No picture is enlarged to fewer than 200 pixels to the inch. */
const LARGEST_PIXEL = 914_400 / 200;

function picture({ width, height }: Picture, number: number, description: string): Markup {
  const pixel = Math.min(LARGEST_PIXEL, BOX.width / width, BOX.height / height);
  const size = markup`cx="${Math.round(width * pixel)}" cy="${Math.round(height * pixel)}"`;
  const name = markup`id="${number}" name="Figure ${number}" descr="${description}"`;
  return markup`<w:r><w:drawing><wp:inline><wp:extent ${size}/><wp:docPr ${name}/><a:graphic><a:graphicData uri="${DRAWING}/picture"><pic:pic><pic:nvPicPr><pic:cNvPr ${name}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill><a:blip r:embed="figure${number}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill><pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext ${size}/></a:xfrm><a:prstGeom prst="rect"><a:avLst/></a:prstGeom></pic:spPr></pic:pic></a:graphicData></a:graphic></wp:inline></w:drawing></w:r>`;
}

function bodyOf(blocks: readonly PageBlock[], pictures: readonly Picture[]): Markup[] {
  let [tables, figures] = [0, 0];
  return blocks.flatMap((block) => {
    if ('table' in block) return table(block.table, ++tables);
    if ('facts' in block) return factTable(block.facts);
    if ('heading' in block) return paragraph('Heading1', block.heading);
    if ('paragraph' in block) return paragraph('BodyText', block.paragraph);
    if ('notice' in block) return paragraph('Notice', block.notice);
    if ('code' in block) return paragraph('Code', lines(block.code));
    if ('items' in block) return block.items.map((item) => paragraph('ListBullet', item));
    if ('links' in block)
      return block.links.map(({ text, about }) => paragraph('ListBullet', `${text}: ${about}`));
    if ('drawing' in block) {
      const shown = picture(pictures[figures], ++figures, block.caption);
      return [paragraph('Figure', shown), caption('Figure', figures, block.caption)];
    }
    return block.warnings.map(({ message }) =>
      paragraph('Notice', markup`${run('Warning. ', true)}${run(message)}`),
    );
  });
}

async function picturesOf(blocks: readonly PageBlock[]): Promise<Picture[]> {
  const drawings = blocks.flatMap((block) => ('drawing' in block ? [block.drawing] : []));
  if (drawings.length === 0) return [];
  const { toPng } = await import('../png.ts');
  return drawings.map(toPng);
}

const { width, height, margin } = PAGE;
const SECTION = markup`<w:sectPr><w:headerReference w:type="default" r:id="header"/><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="${width}" w:h="${height}"/><w:pgMar w:top="${margin}" w:right="${margin}" w:bottom="${margin}" w:left="${margin}" w:header="567" w:footer="567" w:gutter="0"/></w:sectPr>`;

const PAGE_NUMBER = paragraph(
  'Footer',
  markup`${run('Page ')}${field('PAGE')}${run(' of ')}${field('NUMPAGES')}`,
);

export async function toWord({ title, subtitle, marking, blocks }: Document<PageBlock>): Promise<Uint8Array> {
  const pictures = await picturesOf(blocks);
  const body = markup`${paragraph('Title', title)}${subtitle && paragraph('Subtitle', subtitle)}${bodyOf(blocks, pictures)}`;
  const content = markup`<w:document xmlns:w="${WORD}" xmlns:r="${RELATIONSHIPS}" xmlns:wp="${DRAWING}/wordprocessingDrawing" xmlns:a="${DRAWING}/main" xmlns:pic="${DRAWING}/picture"><w:body>${body}${SECTION}</w:body></w:document>`;
  const named = {
    styles: STYLE_SHEET,
    numbering: BULLETS,
    settings: SETTINGS,
    header: markup`<w:hdr xmlns:w="${WORD}">${paragraph('Header', marking ? MARKINGS[marking] : '')}</w:hdr>`,
    footer: markup`<w:ftr xmlns:w="${WORD}">${PAGE_NUMBER}</w:ftr>`,
  };
  const parts: Part[] = [
    ...Object.entries(named).map(([role, part]) => ({ id: role, role, path: `${role}.xml`, content: part })),
    ...pictures.map(({ bytes }, i) => ({
      id: `figure${i + 1}`,
      role: 'image',
      path: `media/figure${i + 1}.png`,
      content: bytes,
    })),
  ];
  const main = { folder: 'word', path: 'document.xml', role: 'document.main', content };
  return packed({ title, vocabulary: 'wordprocessingml', main, parts });
}
