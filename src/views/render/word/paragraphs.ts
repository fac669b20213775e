// Runs of text, paragraphs and captions in WordprocessingML.
import { type Markup, markup } from '../markup.ts';
import type { StyleName } from './styles.ts';

export function run(text: string, bold = false): Markup {
  return markup`<w:r>${bold && markup`<w:rPr><w:b/></w:rPr>`}<w:t xml:space="preserve">${text}</w:t></w:r>`;
}

/** Keeps the line breaks, so it is for our own text alone. */
export function lines(text: string, bold = false): Markup {
  return markup`${text.split('\n').map((line, i) => markup`${i > 0 && markup`<w:r><w:br/></w:r>`}${run(line, bold)}`)}`;
}

export const INDENT = 140;

export interface Layout {
  /** On the same page as the next paragraph. */
  kept?: boolean;
  right?: boolean;
  /** Set off from figures to its left. */
  indented?: boolean;
}

export function paragraph(
  style: StyleName,
  content: string | Markup,
  { kept, right, indented }: Layout = {},
): Markup {
  return markup`<w:p><w:pPr><w:pStyle w:val="${style}"/>${kept && markup`<w:keepNext/>`}${indented && markup`<w:ind w:left="${INDENT}"/>`}${right && markup`<w:jc w:val="right"/>`}</w:pPr>${typeof content === 'string' ? run(content) : content}</w:p>`;
}

/** A number that Word keeps up to date. */
export function field(instruction: 'PAGE' | 'NUMPAGES' | `SEQ ${'Table' | 'Figure'}`, value = 1): Markup {
  return markup`<w:fldSimple w:instr=" ${instruction} ">${run(String(value))}</w:fldSimple>`;
}

/** Numbered by a field, so that it takes its place among the captions of the protocol. */
export function caption(of: 'Table' | 'Figure', number: number, text: string): Markup {
  const content = markup`${run(`${of} `)}${field(`SEQ ${of}`, number)}${run(`. ${text}`)}`;
  return paragraph('Caption', content, { kept: of === 'Table' });
}
