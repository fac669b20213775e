// A queue in which parties take turns. Within a party, sorts of work take turns, and each keeps its order.

export interface Turn {
  party: string;
  sort: string;
}

interface Party<Item> {
  size: number;
  bySort: Map<string, Set<Item>>;
}

/** A Map keeps the order of insertion. */
function sendToBack<Value>(map: Map<string, Value>, key: string): void {
  const value = map.get(key);
  if (value === undefined) return;
  map.delete(key);
  map.set(key, value);
}

export class Turns<Item extends Turn> {
  size = 0;
  private readonly parties = new Map<string, Party<Item>>();

  add(item: Item): void {
    const party: Party<Item> = this.parties.get(item.party) ?? { size: 0, bySort: new Map() };
    this.parties.set(item.party, party);
    party.bySort.set(item.sort, (party.bySort.get(item.sort) ?? new Set<Item>()).add(item));
    party.size++;
    this.size++;
  }

  remove(item: Item): void {
    const party = this.parties.get(item.party);
    const items = party?.bySort.get(item.sort);
    if (!party || !items?.delete(item)) return;
    if (items.size === 0) party.bySort.delete(item.sort);
    if (--party.size === 0) this.parties.delete(item.party);
    this.size--;
  }

  /** The first item in each line, in the order of their turns. */
  *heads(): Generator<Item> {
    for (const { bySort } of this.parties.values()) {
      for (const [first] of bySort.values()) yield first;
    }
  }

  /** Puts the party, and that sort of its work, behind the others. */
  served({ party, sort }: Turn): void {
    const own = this.parties.get(party);
    if (own) sendToBack(own.bySort, sort);
    sendToBack(this.parties, party);
  }

  /** The last item of whoever has most waiting, if that is more than the newcomer would have. */
  displacedBy({ party, sort }: Turn): Item | undefined {
    const longest = <Line extends { size: number }>(lines: Iterable<Line>): Line | undefined =>
      [...lines].sort((a, b) => b.size - a.size)[0];
    const own = this.parties.get(party);
    const largest = longest(this.parties.values());
    const other = largest !== undefined && largest.size > (own?.size ?? 0) + 1;
    const line = longest((other ? largest : own)?.bySort.values() ?? []);
    return line && (other || line.size > (own?.bySort.get(sort)?.size ?? 0) + 1)
      ? [...line].pop()
      : undefined;
  }
}
