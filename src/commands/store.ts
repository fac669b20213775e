// The `backup` and `copy-store` commands.
import { type Config, isPostgres, StartupError } from '../config.ts';
import { backUp } from '../service/store/backup.ts';
import { copyStore } from '../service/store/copy.ts';
import { sqlitePath } from '../service/store/open.ts';

/** The one argument: a path, with or without `sqlite:`. */
function fileArgument(args: string[], usage: string): string {
  if (args.length !== 1 || /^(-|$)/.test(args[0]) || isPostgres(args[0]))
    throw new StartupError(`Usage: trialbounds ${usage}`);
  return /^sqlite:/i.test(args[0]) ? sqlitePath(args[0]) : args[0];
}

export async function backupCommand(args: string[], { databaseUrl }: Config): Promise<void> {
  const file = fileArgument(args, 'backup FILE\nWrites the SQLite store of DATABASE_URL to a new FILE.');
  if (isPostgres(databaseUrl))
    throw new StartupError('DATABASE_URL names PostgreSQL. Back it up with pg_dump: see docs/storage.md.');
  await backUp(sqlitePath(databaseUrl), file);
  console.log(`Backed up to ${file}.`);
}

export async function copyCommand(args: string[], { databaseUrl }: Config): Promise<void> {
  const file = fileArgument(args, 'copy-store FILE\nCopies the SQLite FILE into the store of DATABASE_URL.');
  const tables = Object.entries(await copyStore(file, databaseUrl));
  console.log(`Copied into ${isPostgres(databaseUrl) ? 'PostgreSQL' : sqlitePath(databaseUrl)}.`);
  for (const [name, { added, present }] of tables)
    console.log(`${name}: ${added} added, ${present} already there`);
  const differing = tables.flatMap(([, copied]) => copied.differing);
  if (differing.length === 0) return;
  throw new StartupError(
    `The target holds other content for ${differing.length} id(s), and keeps it: ${differing.join(' ')}`,
  );
}
