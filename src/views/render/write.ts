// Every view is written out here, so that a format means the same on every route. The writers of binary files
// load on first use. Their bytes go as base64, since the pool carries and caches text.
import type { Output, PageFormat, PlotFormat } from '../../../schemas/views/formats.ts';
import type { Document, PageBlock } from '../document.ts';
import { toCsv } from './csv.ts';
import { toHtml } from './html.ts';
import { toMarkdown } from './markdown.ts';
import type { Markup } from './markup.ts';
import type { Tabular } from './table-formats.ts';
import { toText } from './text.ts';

export interface Writable extends Tabular {
  /** The document with its figures, if it has any. */
  page?(): Promise<Document<PageBlock>>;
  plot?(): Promise<Markup>;
  /** For a workbook: each design that the answer rests on. */
  assumptions?(): Document[];
}

const encoded = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');

export async function writePlot(svg: Markup, format: PlotFormat): Promise<string> {
  return format === 'svg' ? svg.source : encoded((await import('./png.ts')).toPng(svg).bytes);
}

export async function writePage(page: Document<PageBlock>, format: PageFormat): Promise<string> {
  if (format === 'docx') return encoded(await (await import('./word/document.ts')).toWord(page));
  return format === 'html' ? toHtml(page) : toMarkdown(page);
}

export async function write(view: Writable, { format, timeUnit }: Output): Promise<string> {
  const withUnit = <Content>(document: Document<Content>): Document<Content> => {
    if (!timeUnit) return document;
    const before = document.subtitle ? `${document.subtitle}. ` : '';
    return { ...document, subtitle: `${before}Times are in ${timeUnit}.` };
  };
  switch (format) {
    case 'text':
      return toText(withUnit(view.document()));
    case 'csv':
    case 'csv2':
      return toCsv(view.records(), format === 'csv2');
    case 'xlsx': {
      const { toWorkbook } = await import('./workbook/sheets.ts');
      return encoded(toWorkbook(withUnit(view.document()), view.records(), view.assumptions?.()));
    }
    case 'svg':
    case 'png':
      if (!view.plot) throw new Error(`A route offers ${format} for a view that has no plot.`);
      return writePlot(await view.plot(), format);
    default:
      return writePage(withUnit<PageBlock>((await view.page?.()) ?? view.document()), format);
  }
}
