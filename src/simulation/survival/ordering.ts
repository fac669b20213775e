// Selecting and merging. Comparisons of random times cannot be predicted, so they are added and not branched on.

/**
 * Moves the value of rank `rank` to that index, with none larger before it and none smaller after (Hoare 1961).
 * Only the entries from `low` to `high`, both included, are looked at.
 */
export function selectRank(values: Float64Array, rank: number, low: number, high: number): number {
  let left = low;
  let right = high;
  while (left < right) {
    const pivot = values[rank];
    values[rank] = values[right];
    let split = left;
    for (let i = left; i < right; i++) {
      const value = values[i];
      values[i] = values[split];
      values[split] = value;
      split += Number(value < pivot);
    }
    values[right] = values[split];
    values[split] = pivot;
    // Without this, dates that rounding has made equal would be passed one a sweep.
    let equal = split;
    while (equal < right && values[equal + 1] === pivot) equal++;
    if (split <= rank) left = equal + 1;
    if (equal >= rank) right = split - 1;
  }
  return values[rank];
}

/** Merges two lists of rows that are in order of time, and that each end with a row whose time is Infinity. */
export function mergeRows(
  time: Float64Array,
  first: Uint32Array,
  second: Uint32Array,
  count: number,
  into: Uint32Array,
): void {
  for (let at = 0, j = 0; at < count; at++) {
    const a = first[at - j];
    const b = second[j];
    const takesSecond = Number(time[b] < time[a]);
    into[at] = a ^ ((a ^ b) & -takesSecond);
    j += takesSecond;
  }
}
