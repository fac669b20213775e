// trialbounds verify-trials [ID [HASH]]: checks the records in the store of DATABASE_URL.
import { existsSync } from 'node:fs';
import { type Config, isPostgres, StartupError } from '../config.ts';
import { openStore, sqlitePath } from '../service/store/open.ts';
import type { Store } from '../service/store/store.ts';
import { verifyTrial } from '../service/trials/verify.ts';
import { counted } from '../views/words.ts';

const USAGE = `Usage: trialbounds verify-trials [ID [HASH]]
Checks every trial, or the one with this ID. HASH is one that you kept, and must be in its history.`;

/** Prints the verdict, and says whether the record is sound. */
async function report(store: Store, id: string, kept?: string): Promise<boolean> {
  const { history, faults, notes } = await verifyTrial(store, id);
  if (kept && !history.some(({ hash }) => hash === kept))
    faults.push(`No entry has the hash ${kept}, so entries were removed or rewritten.`);
  const name = JSON.stringify(history[0]?.name ?? '');
  const entries = counted(history.length, 'entry', 'entries');
  console.log(
    `${faults.length > 0 ? 'FAILED' : 'ok'} ${id} ${name}: ${entries}, last hash ${history.at(-1)?.hash ?? 'none'}`,
  );
  for (const fault of faults) console.log(`  ${fault}`);
  for (const note of notes) console.log(`  Note: ${note} The issued bound stands.`);
  return faults.length === 0;
}

export async function verifyCommand(args: string[], { databaseUrl }: Config): Promise<void> {
  if (args.length > 2 || args.some((arg) => !/^[0-9a-f]+$/.test(arg))) throw new StartupError(USAGE);
  // Opening a missing file would create an empty store, which would pass.
  if (!isPostgres(databaseUrl) && !existsSync(sqlitePath(databaseUrl)))
    throw new StartupError(`There is no store at ${sqlitePath(databaseUrl)}. Set DATABASE_URL.`);
  const [only, kept] = args;
  const store = await openStore(databaseUrl);
  const sound: boolean[] = [];
  try {
    if (only && (await store.trials.entries(only)).length === 0)
      throw new StartupError(`No trial has the id ${only}.`);
    for await (const { id } of only ? [{ id: only }] : store.trials.all())
      sound.push(await report(store, id, kept));
  } finally {
    await store.close();
  }
  const failed = sound.filter((ok) => !ok).length;
  if (failed > 0) throw new StartupError(`${failed} of ${counted(sound.length, 'trial')} failed.`);
  console.log(`${counted(sound.length, 'trial')} verified.`);
}
