// The stored format, which docs/storage.md describes.
import { StartupError } from '../../config.ts';
import type { Sql } from './sql.ts';

interface Wording {
  /** The time in UTC, as ISO 8601 text. */
  now: string;
  strict: string;
  /** Makes the database itself refuse to change or delete a row of the table. */
  appendOnly(table: string): string;
}

const APPEND_ONLY = 'The record of a trial is never changed or deleted.';

function sqliteAppendOnly(table: string): string {
  const trigger = (action: string): string =>
    `CREATE TRIGGER ${table}_no_${action} BEFORE ${action} ON ${table} BEGIN SELECT RAISE(ABORT, '${APPEND_ONLY}'); END`;
  return `${trigger('update')}; ${trigger('delete')}`;
}

function postgresAppendOnly(table: string): string {
  return `
    CREATE OR REPLACE FUNCTION trialbounds_append_only() RETURNS trigger LANGUAGE plpgsql
      AS 'BEGIN RAISE EXCEPTION ''${APPEND_ONLY}''; END';
    CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON ${table}
      FOR EACH STATEMENT EXECUTE FUNCTION trialbounds_append_only()`;
}

const WORDING: Record<Sql['dialect'], Wording> = {
  sqlite: { now: `strftime('%Y-%m-%dT%H:%M:%SZ', 'now')`, strict: 'STRICT', appendOnly: sqliteAppendOnly },
  postgres: {
    now: `to_char(now() AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')`,
    strict: '',
    appendOnly: postgresAppendOnly,
  },
};

/** Entry n takes the schema from version n to n + 1. A released entry is never edited. */
const MIGRATIONS: readonly ((wording: Wording) => string)[] = [
  ({ now, strict }) => `
    CREATE TABLE designs (
      id TEXT NOT NULL PRIMARY KEY,
      body TEXT NOT NULL,
      created_at TEXT NOT NULL DEFAULT (${now})
    ) ${strict}`,
  ({ strict }) => `
    CREATE TABLE jobs (
      id TEXT NOT NULL PRIMARY KEY,
      status TEXT NOT NULL CHECK (status IN ('queued', 'running', 'done', 'failed', 'cancelled')),
      engine TEXT NOT NULL,
      revision INTEGER NOT NULL,
      chunks INTEGER NOT NULL,
      batches INTEGER NOT NULL,
      batches_done INTEGER NOT NULL,
      created_at TEXT NOT NULL,
      started_at TEXT,
      finished_at TEXT,
      outcome TEXT,
      spec TEXT NOT NULL
    ) ${strict};
    CREATE INDEX unfinished_jobs ON jobs (created_at) WHERE finished_at IS NULL;
    CREATE TABLE batches (
      job_id TEXT NOT NULL,
      number INTEGER NOT NULL,
      started_at TEXT NOT NULL,
      finished_at TEXT NOT NULL,
      tallies TEXT NOT NULL,
      PRIMARY KEY (job_id, number)
    ) ${strict};
    CREATE INDEX recent_batches ON batches (job_id, finished_at, started_at)`,
  ({ strict, appendOnly }) => `
    CREATE TABLE trials (
      id TEXT NOT NULL PRIMARY KEY,
      search_name TEXT NOT NULL,
      design_id TEXT NOT NULL,
      created_at TEXT NOT NULL
    ) ${strict};
    CREATE INDEX newest_trials ON trials (created_at, id);
    CREATE TABLE trial_entries (
      trial_id TEXT NOT NULL,
      number INTEGER NOT NULL,
      body TEXT NOT NULL,
      PRIMARY KEY (trial_id, number)
    ) ${strict};
    ${appendOnly('trials')};
    ${appendOnly('trial_entries')}`,
  ({ strict }) => `
    CREATE INDEX IF NOT EXISTS designs_by_time ON designs (created_at, id);
    CREATE TABLE labels (
      id TEXT NOT NULL PRIMARY KEY,
      created_at TEXT NOT NULL,
      updated_at TEXT NOT NULL,
      search TEXT NOT NULL,
      labels TEXT NOT NULL
    ) ${strict};
    CREATE INDEX labels_by_time ON labels (created_at, id)`,
];

export const SCHEMA_VERSION = MIGRATIONS.length;

/** The SQL that brings a store up to date; empty if it is. A store from a later release is refused. */
export function migrationFrom(version: number, dialect: Sql['dialect']): string {
  if (version > SCHEMA_VERSION) {
    throw new StartupError(
      `The store has schema version ${version}, but this release knows only up to ${SCHEMA_VERSION}. Run a newer release.`,
    );
  }
  return MIGRATIONS.slice(version)
    .map((migration) => `${migration(WORDING[dialect])};`)
    .join('');
}
