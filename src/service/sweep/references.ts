// The stored designs that a sweep names by id. They are fetched first, since a thread cannot reach the store.
import type { SweepRequest } from '../../../schemas/finding/sweep.ts';
import { kindNamed } from '../../kinds/dispatch.ts';
import { invalid } from '../../refusal.ts';
import type { Store } from '../store/store.ts';

const MOST_IDS = 200;

/** The JSON of each, by its id. An id that is not stored is left out, and fails the rows that use it. */
export async function designsNamedIn(sweep: SweepRequest, store: Store): Promise<Map<string, string>> {
  const named = new Map<string, string>();
  if (!kindNamed(sweep.kind).references) return named;
  const ids = new Set(JSON.stringify(sweep).match(/(?<=")[0-9a-f]{32}(?=")/g));
  if (ids.size > MOST_IDS)
    throw invalid('/vary', `The sweep names ${ids.size} stored designs. Give at most ${MOST_IDS}.`);
  for (const id of ids) {
    const json = await store.getDesign(id);
    if (json) named.set(id, json);
  }
  return named;
}
