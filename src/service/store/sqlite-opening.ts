// Opening the file: for writing, or when that cannot be done, for reading what it holds.
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { migrationFrom, SCHEMA_VERSION } from './migrations.ts';
import { SqliteConnection } from './sqlite-connection.ts';
import { WriteLock } from './write-lock.ts';

export interface Writing {
  writer: SqliteConnection;
  lock: WriteLock;
}

export interface Opened {
  /** A second connection sees only what is committed, and never waits for a flush. */
  reader: SqliteConnection;
  writing?: Writing;
  /** Why there is no writer. */
  readOnly?: string;
  /** False once a file that is read without locks has changed. */
  trusted?(): boolean;
}

const SQLITE_BUSY = 5;
const SQLITE_READONLY = 8;

/** By SQLite's result code: READONLY, IOERR, FULL and CANTOPEN. A full disk may give any of the last three. */
const CANNOT_WRITE: Record<number, string> = {
  8: 'the file or its folder is read-only',
  10: 'the disk is full or failing',
  13: 'the disk is full',
  14: 'the folder is read-only or the disk is full',
};

/** The low byte of the code, since the driver has no name for some extended codes. */
function primaryCode(error: unknown): number {
  const { rawCode, code, message = '' } = error as { rawCode?: number; code?: string; message?: string };
  if (code === 'EACCES' || code === 'EROFS') return SQLITE_READONLY;
  // A file that cannot be opened has its code in the message alone.
  return (rawCode || Number(/: (\d+)\W*$/.exec(message)?.[1])) & 0xff;
}

/** When a file was last written; undefined if it is missing or empty. */
function writtenAt(path: string): number | undefined {
  const file = statSync(path, { throwIfNoEntry: false });
  return file?.size ? file.mtimeMs : undefined;
}

/** One transaction, so that a failure leaves the schema as it was. */
async function migrate(writer: SqliteConnection): Promise<void> {
  const pending = async (): Promise<string> =>
    migrationFrom(Number(await writer.pragma('user_version')), 'sqlite');
  if (!(await pending())) return;
  // Read again under SQLite's lock: a process of an earlier release does not take ours.
  await writer.transaction(async () =>
    writer.exec(`${await pending()} PRAGMA user_version = ${SCHEMA_VERSION}`),
  );
}

/** While another process reads the file, SQLite refuses this change without waiting. */
async function useWriteAheadLog(writer: SqliteConnection, triesLeft = 5): Promise<void> {
  try {
    await writer.exec('PRAGMA journal_mode = WAL');
  } catch (error) {
    if (primaryCode(error) !== SQLITE_BUSY || triesLeft === 1) throw error;
    await sleep(50);
    await useWriteAheadLog(writer, triesLeft - 1);
  }
}

async function openToWrite(path: string): Promise<Opened> {
  const writer = await SqliteConnection.open(path, 'writer');
  let lock: WriteLock | undefined;
  try {
    // Before any statement is prepared, which would keep the file open after a failure.
    await writer.exec('PRAGMA synchronous = FULL');
    lock = await WriteLock.open(path);
    await lock.holding(async () => {
      await migrate(writer);
      await useWriteAheadLog(writer);
    });
    const reader = path === ':memory:' ? writer : await SqliteConnection.open(path, 'reader');
    return { reader, writing: { writer, lock } };
  } catch (error) {
    writer.close();
    lock?.close();
    throw error;
  }
}

/** Undefined unless the designs can be read that way. They can in a store of any earlier schema. */
async function readerOf(path: string, parameters: string): Promise<SqliteConnection | undefined> {
  const address = `${pathToFileURL(path)}?${parameters}`;
  const reader = await SqliteConnection.open(address, 'reader').catch(() => undefined);
  try {
    await reader?.exec('SELECT 1 FROM designs WHERE 0');
    return reader;
  } catch {
    reader?.close();
    return undefined;
  }
}

async function openToRead(path: string, triesLeft = 10): Promise<Opened | undefined> {
  // With readonly_shm the index of the log is built in memory, since there may be no room for its file.
  const reader = (await readerOf(path, 'mode=ro')) ?? (await readerOf(path, 'mode=ro&readonly_shm=1'));
  if (reader) return { reader };
  // Where SQLite cannot make its files at all, it can read without them, if nobody writes.
  const written = writtenAt(path);
  const trusted = (): boolean => writtenAt(path) === written && writtenAt(`${path}-wal`) === undefined;
  const unlocked = trusted() ? await readerOf(path, 'immutable=1') : undefined;
  if (unlocked) return { reader: unlocked, trusted };
  if (triesLeft === 1) return undefined;
  // The failed writer may still be closing on the driver's thread, and until then readers share its index of the log.
  await sleep(100);
  return openToRead(path, triesLeft - 1);
}

export async function openFile(path: string): Promise<Opened> {
  try {
    return await openToWrite(path);
  } catch (error) {
    const readOnly = CANNOT_WRITE[primaryCode(error)];
    const opened = readOnly && writtenAt(path) !== undefined && (await openToRead(path));
    if (!opened) throw error;
    // Refuses a store of a later release.
    migrationFrom(Number(await opened.reader.pragma('user_version')), 'sqlite');
    return { ...opened, readOnly };
  }
}
