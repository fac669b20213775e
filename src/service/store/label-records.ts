// The labels of designs, and the indexed reads from which a listing is made.
import type { Sql, Value } from './sql.ts';

/** A design's place in a listing, which runs from the greatest to the least. */
export interface Position {
  createdAt: string;
  id: string;
}

export interface DesignRow extends Position {
  body: string;
  /** JSON, or null for a design that was never labelled. */
  labels: string | null;
}

/** Labels read by one query of a search. SQLite reads on the event loop, which each query must soon give back. */
const LABELS_AT_ONCE = 4000;

const POSITION = 'created_at AS "createdAt", id';
const BEFORE = '(created_at, id) < ($1, $2)';
const NEWEST_FIRST = 'ORDER BY created_at DESC, id DESC';

/** Membership of a list that is sent as JSON. */
const AMONG: Record<Sql['dialect'], string> = {
  sqlite: 'IN (SELECT value FROM json_each($1))',
  postgres: '= ANY (ARRAY(SELECT json_array_elements_text($1::json)))',
};

/** A LIKE pattern for text that holds `part` literally. */
export const holding = (part: string): string => `%${part.replace(/[!%_]/g, '!$&')}%`;

export class LabelRecords {
  private readonly sql: Sql;

  constructor(sql: Sql) {
    this.sql = sql;
  }

  async get(id: string): Promise<string | undefined> {
    return (await this.sql.row<{ labels: string }>('SELECT labels FROM labels WHERE id = $1', id))?.labels;
  }

  /** `search` is the text that `matching` looks in. */
  async put(id: string, labels: string, search: string): Promise<void> {
    await this.sql.write([
      `INSERT INTO labels (id, created_at, updated_at, search, labels)
       SELECT id, created_at, $2, $3, $4 FROM designs WHERE id = $1
       ON CONFLICT (id) DO UPDATE SET updated_at = $2, search = $3, labels = $4`,
      ...[id, new Date().toISOString(), search, labels],
    ]);
  }

  /** In the order of `ids`. */
  async designs(ids: readonly string[]): Promise<DesignRow[]> {
    const among = AMONG[this.sql.dialect];
    const rows = await this.sql.rows<DesignRow>(
      `SELECT id, designs.created_at AS "createdAt", body, labels FROM designs LEFT JOIN labels USING (id)
       WHERE id ${among}`,
      JSON.stringify(ids),
    );
    return rows.sort((one, other) => ids.indexOf(one.id) - ids.indexOf(other.id));
  }

  newest({ createdAt, id }: Position, limit: number): Promise<Position[]> {
    return this.sql.rows(
      `SELECT ${POSITION} FROM designs WHERE ${BEFORE} ${NEWEST_FIRST} LIMIT $3`,
      ...[createdAt, id, limit],
    );
  }

  /** In no order. Ids are hashes, so four digits leave 15 designs of a million. */
  withPrefix(prefix: string): Promise<Position[]> {
    return this.sql.rows(
      `SELECT ${POSITION} FROM designs WHERE id BETWEEN $1 AND $2`,
      ...[prefix.padEnd(32, '0'), prefix.padEnd(32, 'f')],
    );
  }

  /** The newest labelled designs whose search text holds every part. Unlabelled designs cost nothing. */
  async matching(parts: readonly string[], after: Position, limit: number): Promise<Position[]> {
    const tests = parts.map((_, i) => `AND search LIKE $${i + 6} ESCAPE '!'`).join(' ');
    const found: Position[] = [];
    for (let from: Position | undefined = after; from && found.length < limit; ) {
      const start: Value[] = [from.createdAt, from.id];
      const end = await this.sql.row<Position>(
        `SELECT ${POSITION} FROM labels WHERE ${BEFORE} ${NEWEST_FIRST} LIMIT 1 OFFSET ${LABELS_AT_ONCE - 1}`,
        ...start,
      );
      const rows = await this.sql.rows<Position>(
        `SELECT ${POSITION} FROM labels WHERE ${BEFORE} AND (created_at, id) >= ($3, $4) AND search <> '' ${tests}
         ${NEWEST_FIRST} LIMIT $5`,
        ...[...start, end?.createdAt ?? '', end?.id ?? '', limit - found.length, ...parts.map(holding)],
      );
      found.push(...rows);
      from = end;
      if (from) await new Promise(setImmediate);
    }
    return found;
  }
}
