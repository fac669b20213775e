// Survival data as they stood on a date: later entries are left out, and later events censored.
import type { StratifiedData, SurvivalData } from '../../analysis/statistics/log-rank.ts';
import type { FollowUp } from './follow-up.ts';

export interface Subjects extends FollowUp {
  entry: Float64Array;
  event: Float64Array;
  treated: Float64Array;
  stratum: Float64Array;
}

export interface Cut extends StratifiedData {
  /** Each one's index among all the subjects. */
  members: Uint32Array;
}

/** The subjects' indices, grouped by stratum with a counting sort. */
export function byStratum(stratum: Float64Array): Uint32Array {
  const starts = new Uint32Array(stratum.length + 1);
  for (const number of stratum) starts[number + 1]++;
  for (let s = 1; s < starts.length; s++) starts[s] += starts[s - 1];
  const order = new Uint32Array(stratum.length);
  for (let i = 0; i < stratum.length; i++) order[starts[stratum[i]]++] = i;
  return order;
}

/** With its times in the file's own unit, which is taken to be the design's. A cut at a date counts in days. */
export function inOwnUnit<Data extends SurvivalData>(cut: Data, unit: FollowUp['unit']): Data {
  return unit && unit.size !== 1 ? { ...cut, time: cut.time.map((time) => time / unit.size) } : cut;
}

/** The day of the cutoff is included, for entries and for events. `order` comes from `byStratum`. */
export function cutAt(subjects: Subjects, order: Uint32Array, cutoff: number): Cut {
  const { entry, days, firstDay, stratum } = subjects;
  const entered = new Uint32Array(order.length);
  let count = 0;
  for (let i = 0; i < order.length; i++) if (entry[order[i]] <= cutoff) entered[count++] = order[i];
  const members = entered.subarray(0, count);
  const [time, event, treated] = [new Float64Array(count), new Uint8Array(count), new Uint8Array(count)];
  const strataEnds: number[] = [];
  for (let i = 0; i < count; i++) {
    const subject = members[i];
    const followed = cutoff - entry[subject] + firstDay;
    time[i] = Math.min(days[subject], followed);
    event[i] = days[subject] <= followed ? subjects.event[subject] : 0;
    treated[i] = subjects.treated[subject];
    if (i === count - 1 || stratum[members[i + 1]] !== stratum[subject]) strataEnds.push(i + 1);
  }
  return { time, event, treated, strataEnds, members };
}
