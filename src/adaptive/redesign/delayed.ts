// Re-estimation with a delayed response, by the conditional error. The pipeline's responses are not known at the look,
// so they are new data, and the new design must have room for them.
import type { DelayedRedesign, DelayedRedesignRequest } from '../../../schemas/adaptive/redesign.ts';
import type { DelayedPlan } from '../../../schemas/delayed/design.ts';
import type { DelayedRequest } from '../../../schemas/delayed/request.ts';
import { analyseDelayed } from '../../delayed/analysis/analyse.ts';
import { delayedHistory, mustStop } from '../../delayed/analysis/history.ts';
import { conditionalPower, ruleAhead } from '../../delayed/monitoring/looks-ahead.ts';
import { planDelayed } from '../../delayed/planning/design.ts';
import { countedRule } from '../../delayed/rule.ts';
import { asOrdinary, normaliseDelayed, sequentialSpec } from '../../delayed/spec.ts';
import { sizeField } from '../../design/planning/sizing.ts';
import { scalesOf } from '../../design/stored.ts';
import { last } from '../../numerics/arrays.ts';
import { noAnswer, quoted, under } from '../../refusal.ts';
import { unitDrift } from '../reestimation/assumptions.ts';
import { noLooksRemain, planningAnew, remainingRequest } from './remaining.ts';

const planned = (request: DelayedRequest): DelayedPlan =>
  planningAnew(() => planDelayed(normaliseDelayed(request)));

/** The size that has been recruited by the first look of a design. */
function firstRecruited(plan: DelayedPlan): number {
  return plan.looks[0].withPipeline.fraction * scalesOf(asOrdinary(plan)).maxSize;
}

export function redesignDelayed(design: DelayedPlan, request: DelayedRedesignRequest): DelayedRedesign {
  const sofar = { looks: request.looks, fractionBy: request.fractionBy, final: false };
  const { looks, monitoring } = delayedHistory(design, sofar);
  const now = last(looks);
  const ahead = !mustStop(design, now) && ruleAhead(design, monitoring);
  if (!ahead) throw noLooksRemain(now.look);
  const powerAt = (drift: number): number =>
    conditionalPower(countedRule(design.spec, ahead), drift, now.fraction, now.z);
  const warnings = analyseDelayed(design, sofar).warnings.filter(({ code }) => code !== 'pipeline-pending');
  if (now.crossed)
    warnings.push({
      code: 'futility-crossed',
      message: `Look ${now.look} crossed the non-binding futility bound. The type I error still holds.`,
    });

  const conditionalError = powerAt(0);
  const { maxSize } = monitoring.scales;
  const pipeline = (now.withPipeline.fraction - now.fraction) * maxSize;
  const change = remainingRequest(sequentialSpec(design.spec), request, conditionalError, warnings);
  const wanted = { ...change, looks: request.newLooks, fixedPipeline: false };
  let remaining = planned(wanted);
  const { endpoint } = scalesOf(asOrdinary(remaining));
  const shortfall = pipeline / firstRecruited(remaining);
  if (shortfall > 1 + 1e-9) {
    const stated = sizeField(request, endpoint);
    if (stated)
      throw noAnswer(
        `/${stated}`,
        `${stated} is ${request[stated]}, but ${quoted(pipeline)} are in the pipeline already, and the first new look must count them.`,
      );
    remaining = planned({ ...wanted, maxInformation: remaining.information.max * shortfall });
    const message = `targetPower needs fewer than the ${quoted(pipeline)} in the pipeline, so the new design is enlarged to hold them.`;
    warnings.push({ code: 'size-at-floor', message });
  }
  const { newData } = request;
  const analysed = newData && under('/newData', () => analyseDelayed(remaining, newData));
  const usedSize = now.fraction * maxSize;
  return {
    conditionalError,
    plannedConditionalPower: powerAt(
      unitDrift(remaining.spec.endpoint, endpoint.scale.designEffect) * Math.sqrt(maxSize),
    ),
    usedSize,
    totalSize: usedSize + scalesOf(asOrdinary(remaining)).maxSize,
    pipeline,
    remaining,
    // Its p-value and interval would be those of the new data alone, at the level of the conditional error.
    analysis: analysed && Object.assign(analysed, { inference: undefined }),
    warnings: [...warnings, ...remaining.warnings, ...(analysed?.warnings ?? [])],
  };
}
