// The outside of every drawing. It needs no style sheet, so it looks the same in a page and in a word processor.
import { type Markup, markup } from './markup.ts';
import { FONT } from './style.ts';

export const FONT_SIZE = 12;

/** No font is at hand to measure with, so this errs on the wide side. */
export function textWidth(text: string): number {
  let ems = 0;
  for (const character of text) ems += character > '\u2e7f' ? 1 : /[A-Z@%mw]/.test(character) ? 0.75 : 0.53;
  return FONT_SIZE * ems;
}

export function drawing(title: string, width: number, height: number, content: readonly Markup[]): Markup {
  const [w, h] = [Math.ceil(width), Math.ceil(height)];
  return markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" width="${w}" height="${h}" viewBox="0 0 ${w} ${h}" font-family="${FONT}" font-size="${FONT_SIZE}" fill="#1a1a1a"><title>${title}</title><rect width="${w}" height="${h}" fill="#fff"/>${content}</svg>\n`;
}
