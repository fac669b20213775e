import type Database from 'libsql';
import { StartupError } from '../../config.ts';

/** Entry n takes the schema from version n to n + 1. A released entry is never edited. */
const MIGRATIONS: readonly string[] = [
  `CREATE TABLE designs (
     id TEXT NOT NULL PRIMARY KEY,
     body TEXT NOT NULL,
     created_at TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now'))
   ) STRICT`,
];

function schemaVersion(database: Database.Database): number {
  const [version] = database.prepare('PRAGMA user_version').raw().get() as [number];
  if (version <= MIGRATIONS.length) return version;
  throw new StartupError(
    `The store has schema version ${version}, but this release knows only up to ${MIGRATIONS.length}. Run a newer release.`,
  );
}

/** Brings the schema up to date in one transaction, so that a failure leaves it as it was. */
export function migrate(database: Database.Database): void {
  if (schemaVersion(database) === MIGRATIONS.length) return;
  database
    .transaction(() => {
      // Read again under the lock: another process may have migrated meanwhile.
      for (const statements of MIGRATIONS.slice(schemaVersion(database))) database.exec(statements);
      database.exec(`PRAGMA user_version = ${MIGRATIONS.length}`);
    })
    .immediate();
}
