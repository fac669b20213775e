// The subjects of one survival trial, and what is known of them at a calendar date.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import { type LogRank, logRank, type SurvivalData } from '../../analysis/statistics/log-rank.ts';
import type { AccrualPeriod } from '../../endpoints/endpoint.ts';
import { accrualTime, subjectsBy } from '../../endpoints/survival/expected-events.ts';
import type { Piece } from '../../endpoints/survival/piecewise.ts';
import type { Random } from '../../numerics/random.ts';
import { CumulativeInverse } from './cumulative-inverse.ts';
import type { EventDates } from './event-dates.ts';
import { Exits } from './exits.ts';
import { exitPieces } from './hazards.ts';
import { mergeRows } from './ordering.ts';
import { LOOK_AHEAD, MOST_PACKED, QuickLogRank } from './quick-log-rank.ts';

export interface CohortPlan {
  arms: Arms;
  /** Its rates set only the shape of recruitment; `arms` sets the number. */
  accrual: AccrualPeriod[];
  controlHazards: readonly Piece[];
  treatmentHazards: readonly Piece[];
  dropoutHazard: number;
  treatmentDropoutHazard?: number;
  maxFollowUp?: number;
}

export class Cohort {
  /** With n subjects: n rows of exits, by time; n rows of subjects still followed, by entry; one at Infinity. */
  readonly rows: SurvivalData;
  private readonly subjects: number;
  /** In order, and followed by a few at Infinity. */
  private readonly entry: Float64Array;
  /** For each row, the date of its subject's exit. */
  private readonly exitDate: Float64Array;
  private readonly exits: Exits;
  private readonly quick?: QuickLogRank;
  /** Lists of rows in order of time, at a date: the exits seen, those followed, and both. */
  private readonly lists: Record<'seen' | 'followed' | 'both', Uint32Array>;
  private readonly recruitment: CumulativeInverse;
  private readonly recruited: number;

  constructor(plan: CohortPlan) {
    const {
      arms,
      accrual,
      dropoutHazard,
      treatmentDropoutHazard = dropoutHazard,
      maxFollowUp = Infinity,
    } = plan;
    const n = arms.control + arms.treatment;
    // The arms are kept as near to their ratio as whole subjects allow, as by small blocks.
    const treatedBy = (count: number): number => Math.floor((count * arms.treatment) / n + 0.5);
    const treated = new Uint8Array(2 * n).map((_, row) =>
      row < n ? 0 : treatedBy(row - n + 1) - treatedBy(row - n),
    );
    // One who never leaves is censored at the last double.
    const longest = Math.min(maxFollowUp, Number.MAX_VALUE);
    const pieces = exitPieces(
      [plan.controlHazards, plan.treatmentHazards],
      [dropoutHazard, treatmentDropoutHazard],
      longest,
    );
    const list = (): Uint32Array => new Uint32Array(n + 1);
    this.rows = { time: new Float64Array(2 * n + 1).fill(Infinity), event: new Uint8Array(2 * n), treated };
    this.subjects = n;
    this.entry = new Float64Array(n + LOOK_AHEAD).fill(Infinity);
    this.exitDate = new Float64Array(2 * n);
    this.exits = new Exits(pieces, treated.subarray(n));
    this.lists = { seen: list(), followed: list(), both: list() };
    this.recruitment = new CumulativeInverse(
      accrual.map(({ rate }, j) => ({ from: accrualTime(accrual.slice(0, j)), rate })),
    );
    this.recruited = subjectsBy(accrual, accrualTime(accrual));
    const { rows, entry, exitDate } = this;
    if (n <= MOST_PACKED) this.quick = new QuickLogRank({ rows, entry, exitDate });
  }

  /** Adds the dates of its events to `events`. */
  draw(random: Random, events: EventDates): void {
    this.drawEntries(random);
    this.exits.draw(random, this.rows);
    this.dateExits(events);
  }

  /** A Poisson process given its total: ordered uniforms, from exponential spacings. */
  private drawEntries(random: Random): void {
    const { entry, subjects } = this;
    const total = random.fillSpacings(entry, subjects);
    this.recruitment.invert(entry, subjects, this.recruited / (total + random.exponential()));
  }

  private dateExits(events: EventDates): void {
    const { entry, exitDate, subjects: n } = this;
    const { subjects } = this.exits;
    const { time, event } = this.rows;
    const { dates } = events;
    let { count } = events;
    for (let row = 0; row < n; row++) {
      const date = entry[subjects[row]] + time[row];
      exitDate[row] = date;
      exitDate[n + subjects[row]] = date;
      dates[count] = date;
      count += event[row];
    }
    events.count = count;
  }

  /** Those who would have entered after `date` never do. Adds the dates of the others' events to `events`. */
  closeEntry(date: number, events: EventDates): void {
    const { entry, exitDate } = this;
    const { subjects } = this.exits;
    for (let row = 0; row < this.subjects; row++) {
      if (entry[subjects[row]] > date) {
        entry[subjects[row]] = Infinity;
        exitDate[row] = Infinity;
      } else if (this.rows.event[row]) events.dates[events.count++] = exitDate[row];
    }
  }

  lastEntry(): number {
    return this.entry.findLast((date) => date < Infinity) ?? 0;
  }

  /** The test at `date`, and the subjects entered by then. Valid until the next call. */
  logRank(date: number, nullRatio: number): LogRank & { entered: number } {
    this.quick?.test(date, nullRatio);
    if (this.quick) return this.quick;
    const order = this.cut(date);
    return { ...logRank(this.rows, order, nullRatio), entered: order.length };
  }

  /** The rows of those who have entered by `date`, censored there, in order of time. Valid until the next call. */
  cut(date: number): Uint32Array {
    const { entry, exitDate } = this;
    const { time } = this.rows;
    const { seen, followed, both } = this.lists;
    const n = this.subjects;
    let seenCount = 0;
    for (let i = 0; i < n; i++) {
      seen[seenCount] = i;
      seenCount += Number(exitDate[i] <= date);
    }
    let followedCount = 0;
    // From the latest entry back, their times are in order too.
    for (let j = n - 1; j >= 0; j--) {
      if (entry[j] > date) continue;
      time[n + j] = date - entry[j];
      followed[followedCount] = n + j;
      followedCount += Number(exitDate[n + j] > date);
    }
    seen[seenCount] = 2 * n;
    followed[followedCount] = 2 * n;
    mergeRows(time, seen, followed, seenCount + followedCount, both);
    return both.subarray(0, seenCount + followedCount);
  }
}
