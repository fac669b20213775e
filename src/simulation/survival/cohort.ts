// The subjects of one survival trial, and what is known of them at a calendar date.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { SurvivalData } from '../../analysis/statistics/log-rank.ts';
import type { AccrualPeriod } from '../../endpoints/endpoint.ts';
import { accrualTime, subjectsBy } from '../../endpoints/survival/expected-events.ts';
import { CumulativeInverse, type Piece } from '../../endpoints/survival/piecewise.ts';
import type { Random } from '../../numerics/random.ts';
import { ArmExits } from './hazards.ts';
import { mergeRows, selectRank } from './ordering.ts';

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
  /** With n subjects: n rows of exits, arm by arm; n rows of subjects still followed, by entry; one at Infinity. */
  readonly rows: SurvivalData;
  /** The events that would be seen with unending follow-up. */
  eventCount = 0;
  private readonly entry: Float64Array;
  /** For each row, the date of its subject's exit. */
  private readonly exitDate: Float64Array;
  /** The first `eventCount` are the dates of those events, in no order. */
  readonly eventDates: Float64Array;
  private ranked = 0;
  private readonly arms: { exits: ArmExits; from: number; to: number; rows: Uint32Array }[];
  /** The subjects arm by arm, and a copy from which they are drawn, which ends as each exit's subject. */
  private readonly members: Uint32Array;
  private readonly unplaced: Uint32Array;
  /** Lists of rows in order of time: all exits; then, at a date, the exits seen, those followed, and both. */
  private readonly lists: Record<'exits' | 'seen' | 'followed' | 'both', Uint32Array>;
  private readonly recruitment: CumulativeInverse;
  private readonly recruited: number;

  constructor(plan: CohortPlan) {
    const { arms, accrual, dropoutHazard, treatmentDropoutHazard = dropoutHazard } = plan;
    const n = arms.control + arms.treatment;
    // The arms are kept as near to their ratio as whole subjects allow, as by small blocks.
    const treatedBy = (count: number): number => Math.floor((count * arms.treatment) / n + 0.5);
    const treated = new Uint8Array(2 * n).map((_, row) =>
      row < n ? Number(row >= arms.control) : treatedBy(row - n + 1) - treatedBy(row - n),
    );
    const armOf = (
      hazards: readonly Piece[],
      dropout: number,
      from: number,
      to: number,
    ): Cohort['arms'][number] => {
      const rows = new Uint32Array(to - from + 1).map((_, i) => (from + i < to ? from + i : 2 * n));
      return { exits: new ArmExits(hazards, dropout, plan.maxFollowUp), from, to, rows };
    };
    const list = (): Uint32Array => new Uint32Array(n + 1);
    this.rows = { time: new Float64Array(2 * n + 1).fill(Infinity), event: new Uint8Array(2 * n), treated };
    this.entry = new Float64Array(n);
    this.exitDate = new Float64Array(2 * n);
    this.eventDates = new Float64Array(n);
    this.arms = [
      armOf(plan.controlHazards, dropoutHazard, 0, arms.control),
      armOf(plan.treatmentHazards, treatmentDropoutHazard, arms.control, n),
    ];
    this.members = new Uint32Array(n)
      .map((_, j) => j)
      .sort((a, b) => treated[n + a] - treated[n + b] || a - b);
    this.unplaced = new Uint32Array(n);
    this.lists = { exits: list(), seen: list(), followed: list(), both: list() };
    this.recruitment = new CumulativeInverse(
      accrual.map(({ rate }, j) => ({ from: accrualTime(accrual.slice(0, j)), rate })),
    );
    this.recruited = subjectsBy(accrual, accrualTime(accrual));
  }

  draw(random: Random): void {
    const { rows, arms } = this;
    this.drawEntries(random);
    this.unplaced.set(this.members);
    this.eventCount = 0;
    this.ranked = 0;
    for (const { exits, from, to } of arms) {
      exits.draw(random, rows, from, to);
      this.placeExits(random, from, to);
    }
    mergeRows(rows.time, arms[0].rows, arms[1].rows, this.entry.length, this.lists.exits);
  }

  /** A Poisson process given its total: ordered uniforms, from exponential spacings. */
  private drawEntries(random: Random): void {
    const { entry, recruitment } = this;
    let total = 0;
    for (let j = 0; j < entry.length; j++) {
      total += random.exponential();
      entry[j] = total;
    }
    const scale = this.recruited / (total + random.exponential());
    recruitment.piece = 0;
    for (let j = 0; j < entry.length; j++) entry[j] = recruitment.timeAt(entry[j] * scale);
  }

  /** Each exit goes to a subject of its arm, drawn without replacement. */
  private placeExits(random: Random, from: number, to: number): void {
    const { entry, exitDate, eventDates, unplaced } = this;
    const { time, event } = this.rows;
    let events = this.eventCount;
    for (let row = from; row < to; row++) {
      const pick = row + ((random.uniform() * (to - row)) | 0);
      const subject = unplaced[pick];
      unplaced[pick] = unplaced[row];
      unplaced[row] = subject;
      const date = entry[subject] + time[row];
      exitDate[row] = date;
      exitDate[entry.length + subject] = date;
      eventDates[events] = date;
      events += event[row];
    }
    this.eventCount = events;
  }

  /** Those who would have entered after `date` never do. */
  closeEntry(date: number): void {
    const { entry, exitDate, eventDates, unplaced } = this;
    this.eventCount = 0;
    this.ranked = 0;
    for (let row = 0; row < entry.length; row++) {
      if (entry[unplaced[row]] > date) {
        entry[unplaced[row]] = Infinity;
        exitDate[row] = Infinity;
      } else if (this.rows.event[row]) eventDates[this.eventCount++] = exitDate[row];
    }
  }

  /** The date of event number `count`, for counts that do not fall. With too few events, the last one's. */
  dateOfEvent(count: number): number {
    if (this.eventCount === 0) return this.entry[this.entry.length - 1];
    const rank = Math.min(count, this.eventCount) - 1;
    const date = selectRank(this.eventDates, rank, this.ranked, this.eventCount - 1);
    this.ranked = rank;
    return date;
  }

  /** The rows of those who have entered by `date`, censored there, in order of time. Valid until the next call. */
  cut(date: number): Uint32Array {
    const { entry, exitDate } = this;
    const { time } = this.rows;
    const { exits, seen, followed, both } = this.lists;
    const n = entry.length;
    let seenCount = 0;
    for (let i = 0; i < n; i++) {
      seen[seenCount] = exits[i];
      seenCount += Number(exitDate[exits[i]] <= date);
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
