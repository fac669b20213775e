/**
 * Moves the value of rank `rank` to that index, with none larger before it and none smaller after (Hoare 1961).
 * Only the entries from `low` to `high`, both included, are looked at.
 */
export function selectRank(values: Float64Array, rank: number, low: number, high: number): number {
  let left = low;
  let right = high;
  while (left < right) {
    const pivot = values[rank];
    let i = left;
    let j = right;
    while (i <= j) {
      while (values[i] < pivot) i++;
      while (values[j] > pivot) j--;
      if (i > j) break;
      const held = values[i];
      values[i++] = values[j];
      values[j--] = held;
    }
    if (j < rank) left = i;
    if (rank < i) right = j;
  }
  return values[rank];
}
