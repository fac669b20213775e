// Splits delimited text into records (RFC 4180, leniently). csv-parse, which the tests compare it with, builds
// an error for each empty or short row, and so takes half a minute over a file that Excel has padded.

const [LINE_FEED, RETURN, SPACE, QUOTE] = ['\n', '\r', ' ', '"'].map((mark) => mark.charCodeAt(0));

/** Quoted line breaks can join a whole file into one record, so a record is given up at either limit. */
export const MOST_RECORD_CELLS = 100_000;
export const LONGEST_RECORD = 5_000_000;

export class Records {
  /** Whether a quoted cell of the last record held a line break. */
  spansLines = false;
  private at: number;
  private readonly text: string;
  private readonly delimiter: number;

  constructor(text: string, delimiter: string, offset = 0) {
    this.text = text;
    this.delimiter = delimiter.charCodeAt(0);
    this.at = offset;
  }

  get done(): boolean {
    return this.at >= this.text.length;
  }

  /** The cells of the next record; undefined if it opens a quotation mark that never closes, or passes a limit. */
  next(): string[] | undefined {
    const { text, delimiter } = this;
    const cells: string[] = [];
    this.spansLines = false;
    const latestEnd = this.at + LONGEST_RECORD;
    while (cells.length < MOST_RECORD_CELLS) {
      let opening = this.at;
      while (text.charCodeAt(opening) === SPACE) opening++;
      const quoted = text.charCodeAt(opening) === QUOTE ? this.quotedPart(opening, latestEnd) : '';
      if (quoted === undefined) return undefined;
      // Whatever follows a closing mark belongs to the cell, as in a spreadsheet.
      let end = this.at;
      let code = text.charCodeAt(end);
      while (end < text.length && code !== delimiter && code !== LINE_FEED && code !== RETURN) {
        code = text.charCodeAt(++end);
      }
      cells.push(quoted + text.slice(this.at, end));
      this.at = end + (code === RETURN && text.charCodeAt(end + 1) === LINE_FEED ? 2 : 1);
      if (code !== delimiter) return cells;
    }
    return undefined;
  }

  /** What stands between the mark at `opening` and its partner, a doubled mark being one. Moves past them. */
  private quotedPart(opening: number, latestEnd: number): string | undefined {
    const { text } = this;
    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text.charCodeAt(closing + 1) === QUOTE) closing = text.indexOf('"', closing + 2);
    if (closing < 0 || closing > latestEnd) return undefined;
    this.at = closing + 1;
    const inside = text.slice(opening + 1, closing);
    if (!/["\r\n]/.test(inside)) return inside;
    this.spansLines ||= /[\r\n]/.test(inside);
    return inside.replaceAll('""', '"');
  }
}
