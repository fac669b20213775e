// A rule's looks as the answer shows them: on every scale, with the errors spent and the chances of each ending.

import type { DelayedLook, RecruitmentBound } from '../../schemas/delayed/design.ts';
import type { DelayedSpec } from '../../schemas/delayed/request.ts';
import {
  type BoundScales,
  boundOnScales,
  effectAtZ,
  informationAt,
  nominalP,
} from '../design/bounds/scales.ts';
import { runningSum } from '../numerics/arrays.ts';
import { accepting, rejecting, type Stops, stopping, stopsOf } from './outcomes.ts';
import { countedRule, type DelayedRule } from './rule.ts';

export interface DescribedRule {
  looks: DelayedLook[];
  underNull: Stops[];
  underAlternative: Stops[];
}

function sizeAt(scales: BoundScales, fraction: number): DelayedLook['withPipeline'] {
  const { endpoint, maxSize } = scales;
  const count = endpoint.unit === 'information' ? {} : { [endpoint.unit]: fraction * maxSize };
  return { fraction, information: informationAt(scales, fraction), ...count };
}

/** `interims` is the number of looks that are not the final analysis. */
export function describeRule(
  spec: DelayedSpec,
  scales: BoundScales,
  { rule, drift }: { rule: DelayedRule; drift: number },
  interims: number,
): DescribedRule {
  const [underNull, underAlternative] = [stopsOf(rule, 0), stopsOf(rule, drift)];
  const counted = countedRule(spec, rule, interims);
  const spent = {
    efficacy: runningSum((counted === rule ? underNull : stopsOf(counted, 0)).map(rejecting)),
    futility: runningSum(underAlternative.map(accepting)),
  };

  const boundAt = (k: number, side: keyof Stops): RecruitmentBound | null => {
    const { [side]: z, information: fraction } = rule.looks[k];
    if (!Number.isFinite(z)) return null;
    const [ifNull, ifAlternative] = [underNull[k][side], underAlternative[k][side]];
    const reversed = side === 'efficacy' ? 'accept' : 'reject';
    return {
      ...boundOnScales(scales, 1, z, fraction),
      spent: Math.min(1, spent[side][k]),
      stopNull: stopping(ifNull),
      stopAlternative: stopping(ifAlternative),
      reversalNull: ifNull[reversed],
      reversalAlternative: ifAlternative[reversed],
    };
  };

  const looks = rule.looks.map(({ information, decidedAt, decision }, k) => ({
    look: k + 1,
    ...sizeAt(scales, information),
    efficacy: boundAt(k, 'efficacy'),
    futility: spec.futility || spec.minimize ? boundAt(k, 'futility') : null,
    withPipeline: sizeAt(scales, decidedAt),
    decisionZ: decision,
    decisionP: nominalP(decision, 1),
    decisionEffect: effectAtZ(scales, decision, decidedAt),
    rejectNull: rejecting(underNull[k]),
    rejectAlternative: Math.min(1, rejecting(underAlternative[k])),
  }));
  return { looks, underNull, underAlternative };
}
