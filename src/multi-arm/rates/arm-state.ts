// One treatment arm of rates, given the control's counts.
import type { Counts, Run } from '../../design/rates/counts.ts';

/** One arm along a path of the control: its chances of going on by count, and of having left for either reason. */
export interface ArmState extends Counts {
  rejected: number;
  dropped: number;
}

/** By count: the chance that the lead arm has it and no other arm is ahead. A tie is won by each tied arm alike. */
export function leadingChances(
  lead: ArmState,
  other: ArmState,
  rest: number,
  direction: number,
): Float64Array {
  const leading = new Float64Array(lead.chances.length);
  let behind = other.dropped;
  for (let step = 0; step < leading.length; step++) {
    const x = direction > 0 ? step : leading.length - 1 - step;
    const notAhead = behind + other.chances[x];
    // (Fʳ⁺¹ − Gʳ⁺¹) / ((r + 1)(F − G)), as a sum so that it does not cancel.
    let terms = 1;
    for (let i = 0, power = 1; i < rest; i++) {
      power *= behind;
      terms = terms * notAhead + power;
    }
    leading[x] = (lead.chances[x] * terms) / (rest + 1);
    behind = notAhead;
  }
  return leading;
}

export function chanceOf(tails: Float64Array, runs: readonly Run[], outcome: Run['outcome']): number {
  let total = 0;
  for (const run of runs) if (run.outcome === outcome) total += tails[run.from] - tails[run.to];
  return total;
}
