// Steps through the tags of an XML part, on its bytes: a sheet is too large for a string or a tree.
// Prefixes are set aside, and no entity is known but XML's own, so nothing can expand.
import type { Buffer } from 'node:buffer';
import { noAnswer } from '../../../refusal.ts';
import { damaged } from './zip.ts';

const [OPEN, CLOSE, SLASH, COLON, QUOTE, APOSTROPHE, EQUALS, BANG, QUERY, SPACE] = [...'<>/:"\'=!? '].map(
  (mark) => mark.charCodeAt(0),
);

/** A cell holds 32,767 characters at most, and an escape takes several bytes for one. */
export const LONGEST_TEXT = 400_000;

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#x([\da-f]{1,6})|#(\d{1,7})|(\w{2,4}));/gi, (whole, hex, decimal, name) => {
    if (name) return ENTITIES.get(name) ?? whole;
    const code = hex ? Number.parseInt(hex, 16) : Number(decimal);
    return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
  });
}

export function checkLength(length: number): void {
  if (length > LONGEST_TEXT)
    throw noAnswer('', `A text in the workbook is over ${LONGEST_TEXT} bytes, which is the limit.`);
}

export class XmlCursor {
  /** Of the current tag: whether it is an end tag, and whether it closes itself. */
  closing = false;
  empty = false;
  private nameStart = 0;
  private nameEnd = 0;
  private at = 0;
  private readonly bytes: Buffer;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
  }

  /** Moves to the next tag. False at the end of the part. */
  next(): boolean {
    const { bytes } = this;
    let at = this.at;
    for (;;) {
      while (at < bytes.length && bytes[at] !== OPEN) at++;
      if (at >= bytes.length) return false;
      if (bytes[at + 1] !== BANG && bytes[at + 1] !== QUERY) break;
      const opening = bytes.toString('latin1', at, at + 4);
      at = this.past(opening === '<!--' ? '-->' : opening === '<![C' ? ']]>' : '>', at);
    }
    this.closing = bytes[++at] === SLASH;
    if (this.closing) at++;
    this.nameStart = at;
    for (; bytes[at] > SPACE && bytes[at] !== CLOSE && bytes[at] !== SLASH; at++) {
      if (bytes[at] === COLON) this.nameStart = at + 1;
    }
    this.nameEnd = at;
    for (let mark = 0; at < bytes.length && (mark !== 0 || bytes[at] !== CLOSE); at++) {
      if (bytes[at] === mark) mark = 0;
      else if (mark === 0 && (bytes[at] === QUOTE || bytes[at] === APOSTROPHE)) mark = bytes[at];
    }
    if (at >= bytes.length) throw damaged('a part ends inside a tag');
    this.empty = bytes[at - 1] === SLASH;
    this.at = at + 1;
    return true;
  }

  /** Moves to the next start tag inside the element `name`. False at that element's end. */
  nextIn(name: string): boolean {
    while (this.next()) {
      if (!this.closing) return true;
      if (this.is(name)) return false;
    }
    throw damaged('a part ends inside an element');
  }

  /** Moves to the next start tag of this name. False if there is none. */
  find(name: string): boolean {
    while (this.next()) if (!this.closing && this.is(name)) return true;
    return false;
  }

  is(name: string): boolean {
    return this.nameEnd - this.nameStart === name.length && this.spells(name, this.nameStart);
  }

  attribute(name: string): string | undefined {
    const { bytes } = this;
    for (let at = this.nameEnd; at < this.at; at++) {
      const mark = bytes[at];
      if (mark !== QUOTE && mark !== APOSTROPHE) continue;
      let before = at - 1;
      while (bytes[before] <= SPACE || bytes[before] === EQUALS) before--;
      const start = ++at;
      while (at < this.at && bytes[at] !== mark) at++;
      const lead = bytes[before - name.length];
      if ((lead <= SPACE || lead === COLON) && this.spells(name, before - name.length + 1)) {
        return unescaped(this.decoded(start, at));
      }
    }
    return undefined;
  }

  /** Whether an attribute is true. */
  flag(name: string): boolean {
    const value = this.attribute(name);
    return value === '1' || value === 'true';
  }

  /** What follows the current start tag, up to the next tag. */
  text(): string {
    const { bytes } = this;
    let text = '';
    while (!this.empty) {
      let end = this.at;
      while (end < bytes.length && bytes[end] !== OPEN) end++;
      text += unescaped(this.decoded(this.at, end));
      this.at = end;
      if (!this.spells('<![CDATA[', end)) break;
      this.at = this.past(']]>', end);
      text += this.decoded(end + 9, this.at - 3);
      checkLength(text.length);
    }
    return text;
  }

  private decoded(start: number, end: number): string {
    const { bytes } = this;
    checkLength(end - start);
    // For the few characters of a reference or a number, this is quicker than a call to the decoder.
    let text = '';
    for (let at = start; at < end; at++) {
      if (end - start > 12 || bytes[at] > 0x7f) return bytes.toString('utf8', start, end);
      text += String.fromCharCode(bytes[at]);
    }
    return text;
  }

  private spells(word: string, at: number): boolean {
    for (let i = 0; i < word.length; i++) if (this.bytes[at + i] !== word.charCodeAt(i)) return false;
    return true;
  }

  private past(ending: string, from: number): number {
    const end = this.bytes.indexOf(ending, from);
    if (end < 0) throw damaged('a part ends inside a tag');
    return end + ending.length;
  }
}
