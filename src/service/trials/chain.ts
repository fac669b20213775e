// A trial's history as a chain of hashes, and the record that it adds up to.
import { hash } from 'node:crypto';
import type { HistoryEntry, RecordedLook } from '../../../schemas/trials/history.ts';
import { METHOD_REVISION, VERSION } from '../../version.ts';
import { canonicalJson } from '../hash.ts';
import { risingTime } from '../store/clock.ts';

/** A look as a trial shows it, with the entry that issued it. */
export type ShownLook = RecordedLook & Pick<HistoryEntry, 'entry' | 'hash'>;

export type Content = Omit<HistoryEntry, 'entry' | 'at' | 'engine' | 'methodRevision' | 'previous' | 'hash'>;

export const sha256 = (text: string): string => hash('sha256', text);

export function hashOf({ hash: _, ...entry }: Partial<HistoryEntry>): string {
  return sha256(canonicalJson(entry));
}

/** The entry that follows `history`. */
export function nextEntry(history: readonly HistoryEntry[], content: Content): HistoryEntry {
  const { trial, action, by, ...rest } = content;
  const entry = {
    ...{ entry: history.length + 1, trial, action, at: risingTime(), by },
    ...{ engine: VERSION, methodRevision: METHOD_REVISION, ...rest, previous: history.at(-1)?.hash ?? null },
  };
  return { ...entry, hash: hashOf(entry) };
}

export function isByThisRelease({ engine, methodRevision }: HistoryEntry): boolean {
  return engine === VERSION && methodRevision === METHOD_REVISION;
}

/** What is wrong with the chain of trial `id`; nothing if it is whole. */
export function chainFaults(id: string, history: readonly HistoryEntry[]): string[] {
  if (history[0]?.action !== 'created') return ['The history does not begin with the creation of the trial.'];
  return history.flatMap((entry, i) => {
    if (hashOf(entry) !== entry.hash) return [`Entry ${i + 1} does not match its hash.`];
    const follows =
      entry.entry === i + 1 && entry.trial === id && entry.previous === (history[i - 1]?.hash ?? null);
    return follows ? [] : [`Entry ${i + 1} does not follow from the entry before it.`];
  });
}

/** Each look as it was last entered or amended. */
export function looksIn(history: readonly HistoryEntry[]): ShownLook[] {
  const looks: ShownLook[] = [];
  for (const { look, entry, hash } of history) if (look) looks[look.look - 1] = { ...look, entry, hash };
  return looks;
}
