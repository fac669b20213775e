// Designs by id: a bounded cache, then the store, then the pool.
import { LRUCache } from 'lru-cache';
import type { Identity } from '../kinds/kind.ts';
import { identityOf } from './hash.ts';
import { HttpProblem } from './problems.ts';
import { SharedWork } from './shared-work.ts';
import type { Store } from './store/store.ts';

/** `collapsed`: computed for an identical request that was already under way. */
export type Source = 'memory' | 'store' | 'computed' | 'collapsed';

export interface FoundDesign {
  id: string;
  json: string;
  source: Source;
}

export class DesignCatalog {
  /** How many requests each source has served. */
  readonly served: Record<Source, number> = { memory: 0, store: 0, computed: 0, collapsed: 0 };
  private readonly store: Store;
  private readonly cache: LRUCache<string, string>;
  private readonly underWay = new SharedWork<FoundDesign>();

  constructor(store: Store, cacheBytes: number) {
    this.store = store;
    this.cache = new LRUCache({ maxSize: cacheBytes, sizeCalculation: (json) => json.length });
  }

  /** Refuses an unknown id with 404. */
  async get(id: string): Promise<FoundDesign> {
    const found = /^[0-9a-f]+$/.test(id) && (this.cached(id) ?? (await this.stored(id)));
    if (!found)
      throw new HttpProblem(
        'design-not-found',
        'No design has this id. Post the design again to get its id.',
      );
    return this.counted(found);
  }

  /** The design, if it is in memory. */
  peek(id: string): FoundDesign | undefined {
    const found = this.cached(id);
    return found && this.counted(found);
  }

  /** The design for a normalised spec. `compute` runs only if it is new, and its JSON is stored before the answer. */
  async obtain(
    kind: string,
    spec: object,
    compute: (identity: Identity) => Promise<string>,
  ): Promise<FoundDesign> {
    const identity = identityOf(kind, spec);
    const { id } = identity;
    const cached = this.cached(id);
    if (cached) return this.counted(cached);
    const { result, joined } = await this.underWay.run(id, () => this.storedOrComputed(identity, compute));
    return this.counted(joined ? { ...result, source: 'collapsed' } : result);
  }

  private counted(found: FoundDesign): FoundDesign {
    this.served[found.source]++;
    return found;
  }

  private cached(id: string): FoundDesign | undefined {
    const json = this.cache.get(id);
    return json === undefined ? undefined : { id, json, source: 'memory' };
  }

  private async stored(id: string): Promise<FoundDesign | undefined> {
    const json = await this.store.getDesign(id);
    if (json === undefined) return undefined;
    this.cache.set(id, json);
    return { id, json, source: 'store' };
  }

  private async storedOrComputed(
    identity: Identity,
    compute: (identity: Identity) => Promise<string>,
  ): Promise<FoundDesign> {
    const { id } = identity;
    const stored = await this.stored(id);
    if (stored) return stored;
    const json = await compute(identity);
    // If another replica stored it first, that copy is the design.
    if (!(await this.store.putDesign(id, json)))
      return (await this.stored(id)) ?? { id, json, source: 'store' };
    this.cache.set(id, json);
    return { id, json, source: 'computed' };
  }
}
