// The date of a given event in a trial. One pass sorts the dates into buckets, and only one bucket is then searched.
import { selectRank } from './ordering.ts';

export class EventDates {
  /** The first `count` are the dates of the events that would be seen with unending follow-up, in no order. */
  readonly dates: Float64Array;
  count = 0;
  private indexed = false;
  private scale = 0;
  /** For each bucket: its size, and its latest entry, from which `earlier` leads through the rest. */
  private readonly sizes: Int32Array;
  private readonly latest: Int32Array;
  private readonly earlier: Int32Array;
  private readonly gathered: Float64Array;

  constructor(subjects: number) {
    // One more than the subjects, since a date is written before it is known to count.
    this.dates = new Float64Array(subjects + 1);
    this.sizes = new Int32Array(Math.ceil(subjects / 2) + 1);
    this.latest = new Int32Array(this.sizes.length);
    this.earlier = new Int32Array(subjects);
    this.gathered = new Float64Array(subjects);
  }

  clear(): void {
    this.count = 0;
    this.indexed = false;
  }

  countBy(date: number): number {
    const { dates, count } = this;
    let seen = 0;
    for (let i = 0; i < count; i++) seen += Number(dates[i] <= date);
    return seen;
  }

  /** The date of event number `number`, from 1 to `count`. */
  dateOf(number: number): number {
    if (!this.indexed) this.index();
    const { dates, sizes, earlier, gathered } = this;
    let rank = number - 1;
    let bucket = 0;
    for (; rank >= sizes[bucket]; bucket++) rank -= sizes[bucket];
    for (let i = 0, at = this.latest[bucket]; i < sizes[bucket]; i++, at = earlier[at])
      gathered[i] = dates[at];
    return selectRank(gathered, rank, 0, sizes[bucket] - 1);
  }

  private index(): void {
    const { dates, count, sizes, latest, earlier } = this;
    const top = sizes.length - 1;
    // Any scale gives the right answer, so the first trial's serves all.
    this.scale ||= top / dates.subarray(0, count).reduce((a, b) => Math.max(a, b), 1e-290);
    const { scale } = this;
    sizes.fill(0);
    for (let i = 0; i < count; i++) {
      const bucket = Math.min(top, dates[i] * scale) | 0;
      sizes[bucket]++;
      earlier[i] = latest[bucket];
      latest[bucket] = i;
    }
    this.indexed = true;
  }
}
