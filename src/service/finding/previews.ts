// Designs that are computed and not stored. A page asks for the same one again to draw it, so a few stay in memory.
import { LRUCache } from 'lru-cache';
import type { Identity } from '../../kinds/kind.ts';
import { identityOf } from '../hash.ts';

const REMEMBERED_BYTES = 4 * 2 ** 20;

export interface Preview {
  id: string;
  json: string;
}

export class Previews {
  private readonly recent = new LRUCache<string, string>({
    maxSize: REMEMBERED_BYTES,
    sizeCalculation: (json) => json.length,
  });

  /** The JSON of the design for a normalised spec. No route finds it by its id. */
  async obtain(
    kind: string,
    spec: object,
    compute: (identity: Identity) => Promise<string>,
  ): Promise<Preview> {
    const identity = identityOf(kind, spec);
    const json = this.recent.get(identity.id) ?? (await compute(identity));
    this.recent.set(identity.id, json);
    return { id: identity.id, json };
  }
}
