// HTML and SVG from templates in which every string is text unless it is already markup.
import { printable } from './printable.ts';

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

export class Markup {
  readonly source: string;

  constructor(source: string) {
    this.source = source;
  }
}

type Piece = string | number | Markup | undefined | false | readonly Piece[];

function sourceOf(piece: Piece): string {
  if (piece instanceof Markup) return piece.source;
  if (piece === undefined || piece === false) return '';
  if (typeof piece === 'object') return piece.map(sourceOf).join('');
  return printable(String(piece)).replace(/[&<>"']/g, (character) => ENTITIES[character]);
}

export function markup(template: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return new Markup(template.reduce((source, part, i) => source + sourceOf(pieces[i - 1]) + part));
}
