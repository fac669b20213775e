// What the store needs of a database. Statements use the SQL that SQLite and PostgreSQL share.
import { HttpProblem } from '../problems.ts';

export type Value = string | number | null;

/** Text with $1, $2, … and their values. The text is always a constant. */
export type Statement = [text: string, ...values: Value[]];

/** A method that fails rejects with `unavailable`. */
export interface Sql {
  readonly dialect: 'sqlite' | 'postgres';
  /** Why the store could be opened only for reading, if it was. */
  readonly readOnly?: string;
  row<Row>(...statement: Statement): Promise<Row | undefined>;
  rows<Row>(...statement: Statement): Promise<Row[]>;
  /** All or nothing, and on disk when it resolves. Gives the number of rows that each statement changed. */
  write(...statements: Statement[]): Promise<number[]>;
  /** The same, and no two such writes overlap in any process, so what one counts stays true until it ends. */
  writeAlone(...statements: Statement[]): Promise<number[]>;
  close(): Promise<void>;
}

/** A commit whose answer was lost may have been saved, so the text promises only that a repeat is safe. */
export function unavailable(cause: unknown): HttpProblem {
  return new HttpProblem(
    'store-unavailable',
    'The store is unavailable, full or read-only. Send the request again later; repeating it is safe.',
    { retryAfter: 5, cause },
  );
}

export function startedReadOnly(reason: string): string {
  return `The store was opened read-only, because ${reason}. Stored designs are served, and nothing new can be stored until that is fixed and the service is restarted.`;
}
