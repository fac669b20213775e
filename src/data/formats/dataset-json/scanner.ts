// Walks the bytes of JSON value by value, so that one row at a time is parsed and the whole never is.
import type { Buffer } from 'node:buffer';
import { invalid, noAnswer, type Refusal } from '../../../refusal.ts';
import { decodeText } from '../text.ts';

const [QUOTE, BACKSLASH, COMMA, SPACE] = [...'"\\, '].map((mark) => mark.charCodeAt(0));
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [...'[]{}'].map((mark) => mark.charCodeAt(0));

export function malformed(what: string): Refusal {
  return invalid('', `The Dataset-JSON file is damaged or cut short: ${what}.`);
}

export class JsonScanner {
  at: number;
  private readonly bytes: Buffer;

  constructor(bytes: Buffer, at = 0) {
    this.bytes = bytes;
    this.at = at;
  }

  /** The next character that is not white space; empty at the end. */
  peek(): string {
    while (this.bytes[this.at] <= SPACE) this.at++;
    return this.at < this.bytes.length ? String.fromCharCode(this.bytes[this.at]) : '';
  }

  /** Moves past `mark` if it comes next. */
  takes(mark: string): boolean {
    const found = this.peek() === mark;
    if (found) this.at++;
    return found;
  }

  expect(mark: string): void {
    if (!this.takes(mark)) throw malformed(`${mark} is missing at byte ${this.at + 1}`);
  }

  /** Stops at each entry of the list or object that comes next. The caller moves past the entry. */
  *entries([open, close]: '[]' | '{}'): Generator<undefined> {
    this.expect(open);
    if (this.takes(close)) return;
    do yield;
    while (this.takes(','));
    this.expect(close);
  }

  /** Moves past one value, checking no more than that its brackets and quotation marks close. */
  skip(): void {
    const { bytes } = this;
    let depth = 0;
    for (let at = this.at; at < bytes.length; at++) {
      const code = bytes[at];
      const closes = code === CLOSE_LIST || code === CLOSE_OBJECT;
      if (depth === 0 && (closes || code === COMMA)) {
        this.at = at;
        return;
      }
      if (code === QUOTE) {
        for (at++; at < bytes.length && bytes[at] !== QUOTE; at++) {
          if (bytes[at] === BACKSLASH) at++;
        }
      } else if (code === OPEN_LIST || code === OPEN_OBJECT) depth++;
      else if (closes) depth--;
      if (depth === 0 && (closes || code === QUOTE)) {
        this.at = at + 1;
        return;
      }
    }
    throw malformed('it ends inside a value');
  }

  /** Parses one value of at most `longest` bytes. `what` names it in a refusal. */
  value(longest: number, what: () => string): unknown {
    const start = this.at;
    this.skip();
    if (this.at - start > longest) {
      throw noAnswer('', `In the Dataset-JSON file ${what()} has over ${longest} bytes, which is the limit.`);
    }
    try {
      return JSON.parse(decodeText(this.bytes.subarray(start, this.at)));
    } catch {
      throw malformed(`${what()} is not valid JSON`);
    }
  }
}
