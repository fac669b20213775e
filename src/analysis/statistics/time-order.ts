// Subjects in order of time, by a distribution sort: about linear, where a comparison sort would rule the cost.

/** A bucket with more subjects than this is not sorted by insertion. */
const CROWDED = 32;

/** Sorts by time, reusing its memory from call to call. */
export class TimeOrder {
  private readonly order: Uint32Array;
  private readonly ends: Uint32Array;

  /** `capacity` is the most subjects that one call will sort. */
  constructor(capacity: number) {
    this.order = new Uint32Array(capacity);
    this.ends = new Uint32Array(capacity + 2);
  }

  /** The indices from `from` up to `to`, by increasing time (finite, not negative). Valid until the next call. */
  sort(time: Float64Array, from: number, to: number): Uint32Array {
    const { order, ends } = this;
    const count = to - from;
    let longest = 1e-290;
    for (let i = from; i < to; i++) if (time[i] > longest) longest = time[i];
    const scale = count / longest;

    ends.fill(0, 0, count + 2);
    for (let i = from; i < to; i++) ends[((time[i] * scale) | 0) + 1]++;
    let fullest = 0;
    for (let bucket = 1; bucket <= count + 1; bucket++) {
      if (ends[bucket] > fullest) fullest = ends[bucket];
      ends[bucket] += ends[bucket - 1];
    }
    for (let i = from; i < to; i++) order[ends[(time[i] * scale) | 0]++] = i;
    if (fullest > CROWDED) this.sortCrowded(time, count);

    for (let i = 1; i < count; i++) {
      const subject = order[i];
      const value = time[subject];
      let at = i;
      for (; at > 0 && time[order[at - 1]] > value; at--) order[at] = order[at - 1];
      order[at] = subject;
    }
    return order.subarray(0, count);
  }

  private sortCrowded(time: Float64Array, count: number): void {
    const { order, ends } = this;
    for (let bucket = 0, start = 0; bucket <= count; start = ends[bucket++]) {
      const end = ends[bucket];
      if (end - start <= CROWDED) continue;
      // Whole days fill a bucket with ties, which need no sorting.
      let tied = start + 1;
      while (tied < end && time[order[tied]] === time[order[start]]) tied++;
      if (tied < end) order.subarray(start, end).sort((a, b) => time[a] - time[b]);
    }
  }
}
