// A document as CommonMark with pipe tables. It is one text file, so it leaves the figures out.
import type { Column, Document, PageBlock } from '../document.ts';
import { printable } from './printable.ts';
import { widthOf } from './wrap.ts';

/** Emphasis, code, links, cells, headings, mathematics and attributes; and what would make an address a link. */
const SPECIAL = /[\\`*_[\]|~#$^{}@]|:(?=\/\/)|(?<=\bwww)\./gi;

/** What starts a list, a quotation or a rule. */
const OPENING = /^[-+=>:]|(?<=^\d+)[.)](?= |$)/;

/** A tag cannot begin with a digit, so <0.0001 stays as it is. */
function inline(text: string): string {
  return printable(text)
    .trim()
    .replace(SPECIAL, '\\$&')
    .replace(/&(?! )/g, '&amp;')
    .replace(/<(?![\d ])/g, '&lt;');
}

const line = (text: string): string => inline(text).replace(OPENING, '\\$&');

/** A longer cell is not padded to, so that one long name does not widen every row. */
const WIDEST_PADDING = 40;

function grid(columns: readonly Column[]): string {
  const set = columns.map(({ heading, cells, words }) => {
    const texts = [heading, ...cells].map(inline);
    const width = texts.reduce((most, text) => Math.max(most, Math.min(WIDEST_PADDING, widthOf(text))), 3);
    const [top, ...body] = texts.map((text) => {
      const padding = ' '.repeat(Math.max(0, width - widthOf(text)));
      return words ? text + padding : padding + text;
    });
    const dashes = '-'.repeat(width - 1);
    return [top, words ? `:${dashes}` : `${dashes}:`, ...body];
  });
  return set[0].map((_, row) => `| ${set.map((texts) => texts[row]).join(' | ')} |`).join('\n');
}

/** The fence is longer than any run of backticks inside it. */
function fenced(code: string): string {
  const fence = '`'.repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return [`${fence}sh`, ...code.split('\n').map(printable), fence].join('\n');
}

const bullets = (items: readonly string[]): string => items.map((item) => `- ${item}`).join('\n');

function paragraphsOf(block: PageBlock): string[] {
  if ('table' in block) {
    const { caption, columns, note = '' } = block.table;
    return [`**${inline(caption)}**`, grid(columns), line(note)];
  }
  if ('heading' in block) return [`## ${inline(block.heading)}`];
  if ('paragraph' in block) return [line(block.paragraph)];
  if ('notice' in block) return [`> ${line(block.notice)}`];
  if ('code' in block) return [fenced(block.code)];
  if ('items' in block) return [bullets(block.items.map(line))];
  if ('links' in block) return [bullets(block.links.map(({ text, about }) => line(`${text}: ${about}`)))];
  if ('facts' in block)
    return [bullets(block.facts.map(([label, value]) => `**${inline(label)}:** ${inline(value)}`))];
  if ('drawing' in block) return [];
  return block.warnings.map(({ message }) => `> **Warning.** ${inline(message)}`);
}

export function toMarkdown({ title, subtitle = '', blocks }: Document<PageBlock>): string {
  const shown = blocks.filter((block) => !('drawing' in block));
  // A section of figures alone goes with them.
  const filled = shown.filter(
    (block, i) => !('heading' in block && (i === shown.length - 1 || 'heading' in shown[i + 1])),
  );
  const paragraphs = [`# ${inline(title)}`, line(subtitle), ...filled.flatMap(paragraphsOf)];
  return `${paragraphs.filter((paragraph) => paragraph !== '').join('\n\n')}\n`;
}
