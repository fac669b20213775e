import type { Document } from '../document.ts';

/** An answer for reading, and the same for a spreadsheet. */
export interface Tabular {
  document(): Document;
  records(): object[];
}
