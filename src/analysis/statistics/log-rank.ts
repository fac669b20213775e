// The log-rank test (Jennison 2022, 1.6c), with the hypergeometric variance for ties.
import { TimeOrder } from './time-order.ts';

/** One entry for each subject. `event` and `treated` hold 0 or 1. */
export interface SurvivalData {
  time: Float64Array;
  event: Uint8Array;
  treated: Uint8Array;
}

/** `excess / variance` estimates log(hazard ratio / null ratio), and `excess / √variance` is its z. */
export interface LogRank {
  /** Observed less expected events on treatment. */
  excess: number;
  variance: number;
}

/**
 * The test on the subjects in `order`, which lists them by increasing time (see `TimeOrder`).
 * With a margin it is the score test of that hazard ratio: a treated subject at risk weighs `nullRatio`.
 */
export function logRank({ time, event, treated }: SurvivalData, order: Uint32Array, nullRatio = 1): LogRank {
  let excess = 0;
  let variance = 0;
  let treatedAtRisk = 0;
  let tiedEvents = 0;
  for (let at = order.length - 1; at >= 0; at--) {
    const subject = order[at];
    treatedAtRisk += treated[subject];
    tiedEvents += event[subject];
    excess += event[subject] & treated[subject];
    if (tiedEvents === 0 || (at > 0 && time[order[at - 1]] === time[subject])) continue;
    const atRisk = order.length - at;
    const weight = nullRatio * treatedAtRisk;
    const share = weight / (atRisk - treatedAtRisk + weight);
    const ties = tiedEvents > 1 ? (tiedEvents * (atRisk - tiedEvents)) / (atRisk - 1) : 1;
    excess -= tiedEvents * share;
    variance += ties * share * (1 - share);
    tiedEvents = 0;
  }
  return { excess, variance };
}

/** Subjects grouped by stratum: stratum s ends before index `strataEnds[s]`. */
export interface StratifiedData extends SurvivalData {
  strataEnds: readonly number[];
}

export function stratifiedLogRank(data: StratifiedData, nullRatio = 1): LogRank {
  const sorter = new TimeOrder(data.time.length);
  const total = { excess: 0, variance: 0 };
  let start = 0;
  for (const end of data.strataEnds) {
    const { excess, variance } = logRank(data, sorter.sort(data.time, start, end), nullRatio);
    total.excess += excess;
    total.variance += variance;
    start = end;
  }
  return total;
}
