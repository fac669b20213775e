// Trials and the entries of their histories. Rows are only ever added.
import type { Position } from './label-records.ts';
import type { Sql, Statement } from './sql.ts';

export interface TrialRow extends Position {
  searchName: string;
  designId: string;
}

export interface ListedTrial extends Position {
  /** JSON: the first and the latest entry. */
  first: string;
  latest: string;
}

/** The key lets one writer of a number succeed. No entry is added without the one before it. */
function addEntry(id: string, number: number, body: string): Statement {
  return [
    `INSERT INTO trial_entries (trial_id, number, body) SELECT $1, CAST($2 AS INTEGER), $3
     WHERE (SELECT count(*) FROM trial_entries WHERE trial_id = $1) = CAST($2 AS INTEGER) - 1 ON CONFLICT DO NOTHING`,
    ...[id, number, body],
  ];
}

export class TrialRecords {
  private readonly sql: Sql;

  constructor(sql: Sql) {
    this.sql = sql;
  }

  /** False if the id was already there; the earlier trial then stands. */
  async create({ id, searchName, designId, createdAt }: TrialRow, firstEntry: string): Promise<boolean> {
    const [created] = await this.sql.write(
      [
        'INSERT INTO trials (id, search_name, design_id, created_at) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING',
        ...[id, searchName, designId, createdAt],
      ],
      addEntry(id, 1, firstEntry),
    );
    return created === 1;
  }

  /** False if another writer has taken the number. */
  async append(id: string, number: number, body: string): Promise<boolean> {
    return (await this.sql.write(addEntry(id, number, body)))[0] === 1;
  }

  /** The JSON of each entry, oldest first; none for an unknown id. */
  async entries(id: string): Promise<string[]> {
    const query = 'SELECT body FROM trial_entries WHERE trial_id = $1 ORDER BY number';
    return (await this.sql.rows<{ body: string }>(query, id)).map((row) => row.body);
  }

  /** Newest first. `name` and `id` are patterns for LIKE, of which one must match. */
  matching(name: string, id: string, after: Position, limit: number): Promise<ListedTrial[]> {
    const entry = 'SELECT body FROM trial_entries WHERE trial_id = trials.id ORDER BY number';
    return this.sql.rows(
      `SELECT id, created_at AS "createdAt", (${entry} LIMIT 1) AS first, (${entry} DESC LIMIT 1) AS latest
       FROM trials WHERE (created_at, id) < ($1, $2)
         AND (search_name LIKE $3 ESCAPE '!' OR id LIKE $4 OR design_id LIKE $4)
       ORDER BY created_at DESC, id DESC LIMIT $5`,
      ...[after.createdAt, after.id, name, id, limit],
    );
  }

  /** Every trial, in the order of its id, read a page at a time. */
  async *all(): AsyncGenerator<TrialRow> {
    const query = `SELECT id, search_name AS "searchName", design_id AS "designId", created_at AS "createdAt"
      FROM trials WHERE id > $1 ORDER BY id LIMIT 200`;
    for (let page = await this.sql.rows<TrialRow>(query, ''); page.length > 0; ) {
      yield* page;
      page = await this.sql.rows<TrialRow>(query, page[page.length - 1].id);
    }
  }
}
