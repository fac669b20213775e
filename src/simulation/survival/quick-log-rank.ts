// The log-rank test of a simulated cohort at a date, without putting its subjects in order. At risk at an event
// are those whose exits, already in order, come later; and those still followed who entered early enough.
import type { LogRank, SurvivalData } from '../../analysis/statistics/log-rank.ts';

/** Both arms are counted in one integer: all subjects in its low half, and the treated in its high half. */
export const MOST_PACKED = 2 ** 15 - 1;

/** Entries are compared this many at a time, without a branch, and so end with as many at Infinity. */
export const LOOK_AHEAD = 4;

/** A cohort's arrays, as it describes them. */
export interface CohortRows {
  rows: SurvivalData;
  entry: Float64Array;
  exitDate: Float64Array;
}

/** Simulated events are never tied. */
export class QuickLogRank implements LogRank {
  excess = 0;
  variance = 0;
  entered = 0;
  private readonly cohort: CohortRows;
  /** What each subject adds to a count, by entry. */
  private readonly units: Int32Array;
  /** Among the first j to enter, those still followed. */
  private readonly followed: Int32Array;
  /** For each event seen, from the longest time down: its row, and the exits seen at or after it. */
  private readonly eventRows: Int32Array;
  private readonly laterExits: Int32Array;

  constructor(cohort: CohortRows) {
    const { treated } = cohort.rows;
    const list = (): Int32Array => new Int32Array(treated.length / 2 + 1);
    this.cohort = cohort;
    this.units = Int32Array.from(treated.subarray(treated.length / 2), (arm) => 1 | (arm << 16));
    [this.followed, this.eventRows, this.laterExits] = [list(), list(), list()];
  }

  test(date: number, nullRatio: number): void {
    this.entered = this.countFollowed(date);
    this.sumOverEvents(this.listEvents(date), date, nullRatio);
  }

  /** Gives the number who have entered. */
  private countFollowed(date: number): number {
    const { units, followed } = this;
    const { entry, exitDate } = this.cohort;
    const n = followed.length - 1;
    let entered = 0;
    for (let count = 0; entry[entered] <= date; entered++) {
      count += units[entered] & -Number(exitDate[n + entered] > date);
      followed[entered + 1] = count;
    }
    return entered;
  }

  /** Gives the number of events. */
  private listEvents(date: number): number {
    const { eventRows, laterExits } = this;
    const { rows, exitDate } = this.cohort;
    const { time, event, treated } = rows;
    // An exit that takes longer than the trial has run cannot have been seen.
    let possible = 0;
    for (let above = eventRows.length - 1; possible < above; ) {
      const middle = (possible + above) >> 1;
      if (time[middle] <= date) possible = middle + 1;
      else above = middle;
    }
    let events = 0;
    for (let row = possible - 1, count = 0; row >= 0; row--) {
      const seen = Number(exitDate[row] <= date);
      count += (1 | (treated[row] << 16)) & -seen;
      eventRows[events] = row;
      laterExits[events] = count;
      events += seen & event[row];
    }
    return events;
  }

  private sumOverEvents(events: number, date: number, nullRatio: number): void {
    const { followed, eventRows, laterExits } = this;
    const { entry } = this.cohort;
    const { time, treated } = this.cohort.rows;
    let excess = 0;
    let variance = 0;
    for (let i = 0, j = 0; i < events; i++) {
      const row = eventRows[i];
      const latest = date - time[row];
      j +=
        Number(entry[j] <= latest) +
        Number(entry[j + 1] <= latest) +
        Number(entry[j + 2] <= latest) +
        Number(entry[j + 3] <= latest);
      while (entry[j] <= latest) j++;
      const atRisk = laterExits[i] + followed[j];
      const onTreatment = atRisk >> 16;
      const weight = nullRatio * onTreatment;
      const share = weight / ((atRisk & 0xffff) - onTreatment + weight);
      excess += treated[row] - share;
      variance += share * (1 - share);
    }
    this.excess = excess;
    this.variance = variance;
  }
}
