// Checks a trial's record: its chain of hashes, its design, and each bound computed again.
import type { HistoryEntry } from '../../../schemas/trials/history.ts';
import { differences } from '../../kinds/trials.ts';
import type { Store } from '../store/store.ts';
import { chainFaults, isByThisRelease, looksIn, sha256 } from './chain.ts';

export interface Verdict {
  history: HistoryEntry[];
  faults: string[];
  /** Bounds that another release issued and this one would not. They stand. */
  notes: string[];
}

export async function verifyTrial(store: Store, id: string): Promise<Verdict> {
  const bodies = await store.trials.entries(id);
  const verdict: Verdict = { history: [], faults: [], notes: [] };
  const { history, faults, notes } = verdict;
  for (const body of bodies) {
    try {
      history.push({ ...JSON.parse(body) });
    } catch {
      return { ...verdict, faults: [`Entry ${history.length + 1} is not JSON.`] };
    }
  }
  faults.push(...chainFaults(id, history));
  if (faults.length > 0) return verdict;
  const design = await store.getDesign(history[0].design ?? '');
  if (design === undefined || sha256(design) !== history[0].designHash)
    return { ...verdict, faults: ['Its design is missing, or is not the one with which it was created.'] };
  for (const [i, entry] of history.entries()) {
    const whose = `Entry ${entry.entry} (trialbounds ${entry.engine}, method revision ${entry.methodRevision})`;
    if (!entry.look) continue;
    const found = differences({ ...JSON.parse(design), issued: looksIn(history.slice(0, i)) }, entry.look);
    (isByThisRelease(entry) ? faults : notes).push(...found.map((difference) => `${whose} ${difference}`));
  }
  return verdict;
}
