// Simultaneous repeated intervals: the errors of the estimates behave as z does under the global null, so all limits at
// all looks are right together unless some error crosses the familywise bound.

import type { MultiArmPlan } from '../../schemas/multi-arm/design.ts';
import type {
  MultiArmAnalysis,
  MultiArmAnalysisRequest,
  MultiArmBoundaries,
} from '../../schemas/multi-arm/monitoring.ts';
import type { Statistic } from '../analysis/statistics/look-statistic.ts';
import { scalesOf } from '../design/stored.ts';
import { planMultiArm } from './design.ts';
import { monitorMultiArm } from './monitor.ts';

type Estimates = Pick<MultiArmAnalysis['arms'][number], 'effect' | 'simultaneousInterval'>;

/** The bounds of the same design without futility: an interval holds whether or not an arm is dropped. */
function unaidedLooks(design: MultiArmPlan, request: MultiArmAnalysisRequest): MultiArmBoundaries['looks'] {
  const size = { maxInformation: design.information.max, maxSampleSize: undefined, maxEvents: undefined };
  return monitorMultiArm(planMultiArm({ ...design.spec, ...size, futility: undefined }), request).looks;
}

export function armEstimates(
  design: MultiArmPlan,
  request: MultiArmAnalysisRequest,
  monitored: MultiArmBoundaries['looks'],
  statistics?: readonly Statistic[][],
): Estimates[] {
  const { scale } = scalesOf(design).endpoint;
  const looks = design.spec.futility?.binding ? unaidedLooks(design, request) : monitored;
  return request.looks[0].z.map((_, arm) => {
    const own = request.looks.flatMap(({ z }) => z[arm] ?? []);
    if (own.length === 0) return {};
    const effectAt = (k: number, offset: number): number =>
      statistics?.[arm][k].effectAt(-offset) ??
      scale.toEffect((own[k] + offset) / Math.sqrt(monitored[k].information));
    const effect = effectAt(own.length - 1, 0);
    const k = own.findLastIndex((_, j) => looks[j].efficacy);
    const bound = looks[k]?.efficacy?.z;
    if (bound === undefined) return { effect };
    const ends = [effectAt(k, -bound), effectAt(k, bound)];
    return {
      effect,
      simultaneousInterval: { lower: Math.min(...ends), upper: Math.max(...ends), look: k + 1 },
    };
  });
}
