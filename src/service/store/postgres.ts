// The shared store. Every wait has a limit, so an outage gives 503 and not a hang.
import pg from 'pg';
import { StartupError } from '../../config.ts';
import { migrationFrom, SCHEMA_VERSION } from './migrations.ts';
import { type Sql, type Statement, unavailable } from './sql.ts';

const CONNECTIONS = 10;
const CONNECT_MS = 3000;
const QUERY_MS = 10_000;
const MIGRATION_MS = 600_000;

/** The server cancels a query itself. Ours is the later limit, for a server that has gone silent. */
const SILENCE_MS = 2000;

/** Set in each transaction: PgBouncer refuses it at connection, and would pass a session's on to others. */
const limitTo = (ms: number): string => `SET LOCAL statement_timeout = ${ms}`;

/** The server also ends a transaction whose client has vanished, and so frees its locks. */
const BEGIN = `BEGIN ISOLATION LEVEL READ COMMITTED; ${limitTo(QUERY_MS)}; SET LOCAL idle_in_transaction_session_timeout = ${QUERY_MS}`;

/** Held until the transaction ends. The key is "trialbnd" in ASCII. */
const LOCK = `SELECT pg_advisory_xact_lock(x'747269616c626e64'::bigint)`;

async function schemaVersion(client: pg.PoolClient): Promise<number> {
  const { rows } = await client.query(`SELECT to_regclass('trialbounds_schema') AS name`);
  if (rows[0].name === null) return 0;
  return (await client.query('SELECT max(version) AS version FROM trialbounds_schema')).rows[0].version;
}

async function migrate(client: pg.PoolClient): Promise<void> {
  const encoding: string = (await client.query('SHOW server_encoding')).rows[0].server_encoding;
  if (encoding !== 'UTF8' && encoding !== 'SQL_ASCII')
    throw new StartupError(`The database has the encoding ${encoding}, but it must be UTF8.`);
  const patiently = (text: string): Promise<unknown> =>
    client.query({ text, query_timeout: MIGRATION_MS + SILENCE_MS } as pg.QueryConfig);
  await client.query(limitTo(MIGRATION_MS));
  await patiently(LOCK);
  const pending = migrationFrom(await schemaVersion(client), 'postgres');
  if (!pending) return;
  await patiently(`${pending}
    CREATE TABLE IF NOT EXISTS trialbounds_schema (version INTEGER NOT NULL);
    INSERT INTO trialbounds_schema VALUES (${SCHEMA_VERSION})`);
}

export class Postgres implements Sql {
  readonly dialect = 'postgres';
  private readonly pool: pg.Pool;

  static async open(url: string): Promise<Postgres> {
    const postgres = new Postgres(url);
    try {
      await postgres.transaction(migrate);
      return postgres;
    } catch (error) {
      await postgres.close();
      throw error;
    }
  }

  private constructor(url: string) {
    this.pool = new pg.Pool({
      connectionString: url,
      application_name: 'trialbounds',
      max: CONNECTIONS,
      connectionTimeoutMillis: CONNECT_MS,
      query_timeout: QUERY_MS + SILENCE_MS,
      keepAlive: true,
    });
    // A lost connection is an event, on the pool while idle and on the client while in use. Unheard, it
    // would end the process. The next query reports the outage.
    this.pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  }

  async row<Row>(...statement: Statement): Promise<Row | undefined> {
    return (await this.rows<Row>(...statement))[0];
  }

  async rows<Row>(...statement: Statement): Promise<Row[]> {
    return (await this.query(statement)).rows;
  }

  async write(...statements: Statement[]): Promise<number[]> {
    return this.transaction(async (client) => {
      const changes: number[] = [];
      for (const [text, ...values] of statements)
        changes.push((await client.query(text, values)).rowCount ?? 0);
      return changes;
    }).catch((error) => Promise.reject(unavailable(error)));
  }

  async writeAlone(...statements: Statement[]): Promise<number[]> {
    return (await this.write([LOCK], ...statements)).slice(1);
  }

  /** Runs `work`, on other connections of the pool, while no other process holds the store's lock. */
  alone(work: () => Promise<void>): Promise<void> {
    return this.transaction(async (client) => {
      await client.query(LOCK);
      await work();
    });
  }

  /** Any SQL, within the limit on a query. Text without values may hold several statements, and its own BEGIN. */
  async execute(text: string, values: unknown[] = []): Promise<pg.QueryResult> {
    if (values.length > 0) return this.transaction((client) => client.query(text, values));
    // Statements sent together share a transaction.
    const all: unknown = await this.pool.query(`${limitTo(QUERY_MS)}; ${text}`);
    const [, ...results] = all as pg.QueryResult[];
    return results.length === 1 ? results[0] : (results as unknown as pg.QueryResult);
  }

  async close(): Promise<void> {
    if (!this.pool.ending) await this.pool.end();
  }

  private query([text, ...values]: Statement): Promise<pg.QueryResult> {
    return this.execute(text, values).catch((error) => Promise.reject(unavailable(error)));
  }

  private async transaction<Result>(work: (client: pg.PoolClient) => Promise<Result>): Promise<Result> {
    const client = await this.pool.connect();
    try {
      await client.query(BEGIN);
      const result = await work(client);
      await client.query('COMMIT');
      client.release();
      return result;
    } catch (error) {
      // Dropping the connection rolls back too, and a ROLLBACK would wait if the server has gone silent.
      const answered = error instanceof pg.DatabaseError;
      const reusable = answered && (await client.query('ROLLBACK').catch(() => undefined));
      client.release(!reusable);
      throw error;
    }
  }
}
