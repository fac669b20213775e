// Survival tests other than the log-rank: the figures that they lack, and what stands in their place.
import type { Analysis, Inference } from '../../schemas/analysis/analysis.ts';
import type { AnalysisOptions } from '../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../schemas/common.ts';
import { distributionAt } from '../design/monitoring/observed-maximum.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { last, sum } from '../numerics/arrays.ts';
import { invalid, quoted } from '../refusal.ts';
import { arrivalsAt, componentsOf, maximumStops, underNull } from '../sequential/maximum.ts';
import type { AnalysisHistory } from './history.ts';

/** Information this many times the design's at the same events, or as many times less, suggests other units. */
const SUSPECT_RATIO = 3;

/** Whether estimates can be adjusted for the stopping rule, which needs one effect that all looks estimate. */
export function hasOneEffect({ weighted, componentsAt }: Endpoint, looks: number): boolean {
  return !weighted || (looks === 1 && !componentsAt);
}

export function checkOwnOptions(
  endpoint: Endpoint,
  looks: number,
  { overrun, secondary }: AnalysisOptions,
): void {
  if (hasOneEffect(endpoint, looks) || !(overrun || secondary?.length)) return;
  const field = overrun ? 'overrun' : 'secondary';
  throw invalid(
    `/${field}`,
    `${field} needs estimates that are adjusted for the stop, and a weighted test has none. Leave it out.`,
  );
}

/** The chance under the null of rejecting earlier, or of reaching this look with a larger z. */
function maximumP({ design, monitoring, counted, looks }: AnalysisHistory): number | undefined {
  const components = componentsOf(distributionAt(design, monitoring.timing));
  if (!components) return undefined;
  const { z, decision } = last(looks);
  const earlier = maximumStops(counted, underNull(components)).benefit.slice(0, -1);
  const p = sum(earlier) + arrivalsAt(looks.length - 1, underNull(components), counted).chanceAbove(z);
  return Math.min(decision === 'stop-efficacy' ? design.spec.alpha : 1, p);
}

/** What a weighted test has in place of the inference on a stop. Adds to `warnings`. */
export function weightedInference(
  history: AnalysisHistory,
  usual: () => Inference,
  warnings: Warning[],
): Pick<Analysis, 'stagewiseP'> {
  const stops = last(history.looks).decision !== 'continue';
  const reasons = [
    `A weighted test estimates a different mean of the hazard ratio at each look, so there is no ${stops ? 'adjusted estimate or interval, and the p-value is stagewiseP' : 'predictive power'}.`,
  ];
  if (history.monitoring.scales.endpoint.componentsAt) {
    reasons.push(
      last(history.statistics).components
        ? 'With max-combo the estimate is that of the first weights, and no interval agrees with the decision.'
        : 'With max-combo the largest z alone gives no conditional power or interval, and the estimate is what it would mean for the first weights. Send components.',
    );
  }
  warnings.push({ code: 'figures-left-out', message: reasons.join(' ') });
  return stops ? { stagewiseP: maximumP(history) ?? usual().p } : {};
}

export function ownInformationWarnings({ monitoring: { scales }, statistics }: AnalysisHistory): Warning[] {
  const { information, shown, progress } = last(statistics);
  if (!scales.endpoint.informationFromData || !information || !shown.events || progress.events) return [];
  const ratio = information / scales.endpoint.informationAt(shown.events, scales.maxSize);
  if (Math.max(ratio, 1 / ratio) < SUSPECT_RATIO) return [];
  const message = `The test has ${quoted(ratio)} times the information that the design expects from ${shown.events} events. Check that the times are in the design’s unit, and that the hazards are near those assumed.`;
  return [{ code: 'information-differs', message }];
}
