// The stagewise ordering for a delayed response. From the most extreme outcome to the least:
//   1. rejections: an earlier one first, and at the same look a larger Z̃;
//   2. the other outcomes of an efficacy stop or of the final analysis, by Z̃;
//   3. the other outcomes of a futility stop: a later one first, and at the same look a larger Z̃.
// So p ≤ α when the test rejects. A reversed efficacy stop ranks in 2 because in 3, with few futility stops
// below it, a Z̃ just short of the bound would have a p-value near 1 and an interval with no upper limit.
import type { Ordering } from '../../analysis/inference/stagewise.ts';
import { last } from '../../numerics/arrays.ts';
import { chanceBetween } from '../../sequential/exits.ts';
import { afterEfficacy, afterFutility, densitiesOf } from '../outcomes.ts';
import type { DelayedRule, RuleLook } from '../rule.ts';

/** How a trial ended: at look index k, with this z at the decision. */
export interface Ending {
  k: number;
  z: number;
  rejected: boolean;
  stoppedForFutility: boolean;
}

/** The Z̃ from which a stop at each bound of a look ranks above the outcome observed. */
type Cuts = (look: RuleLook, j: number) => { efficacy: number; futility: number };

/** `onward` says where the trials rank that pass the last look of `rule`. */
function orderingBy(rule: DelayedRule, z: number, cuts: Cuts, onward: 'above' | 'below'): Ordering {
  const end = last(rule.looks);
  // As a bound of the last look, z tells the core how deep a tail is wanted.
  const deep = { ...end, efficacy: Number.isFinite(end.efficacy) ? Math.max(end.efficacy, z) : z };
  return (theta) => {
    const densities = densitiesOf({ ...rule, looks: rule.looks.with(-1, deep) }, theta);
    const chances = { above: 0, below: 0 };
    chances[onward] = chanceBetween(last(densities), end.information, end.futility, end.efficacy);
    rule.looks.forEach((look, j) => {
      const { efficacy, futility } = cuts(look, j);
      const upper = afterEfficacy(densities[j], { ...look, decision: efficacy });
      const lower = afterFutility(densities[j], { ...look, decision: futility }, true);
      chances.above += upper.reject + lower.reject;
      chances.below += upper.accept + lower.accept;
    });
    return chances;
  };
}

/** `whole` runs on to a final analysis, and holds the bounds that are taken to be obeyed. */
export function delayedOrdering(
  whole: DelayedRule,
  { k, z, rejected, stoppedForFutility }: Ending,
): Ordering {
  const sofar = { ...whole, looks: whole.looks.slice(0, k + 1) };
  const ifAllowed = (cut: number): number => (whole.rejectsAfterFutility ? cut : Infinity);
  if (rejected) {
    const cuts: Cuts = ({ decision }, j) => {
      const cut = j < k ? decision : z;
      return { efficacy: cut, futility: ifAllowed(cut) };
    };
    return orderingBy(sofar, z, cuts, 'below');
  }
  if (stoppedForFutility) {
    const cuts: Cuts = ({ decision }, j) => ({
      efficacy: -Infinity,
      futility: j < k ? ifAllowed(decision) : z,
    });
    return orderingBy(sofar, z, cuts, 'above');
  }
  const cuts: Cuts = ({ decision }, j) => {
    const cut = Math.min(z, decision);
    return { efficacy: cut, futility: j === whole.looks.length - 1 ? cut : ifAllowed(decision) };
  };
  return orderingBy(whole, z, cuts, 'below');
}
