// Müller and Schäfer (2001): the rest of a trial may be replaced by any test of new data whose level is the chance,
// under the null, that the original design would still have rejected.
import type { Redesign, RedesignRequest } from '../../../schemas/adaptive/redesign.ts';
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import { historyWarnings, mustStop } from '../../analysis/history-checks.ts';
import { planDesign } from '../../design/planning/design.ts';
import { normaliseDesign } from '../../design/planning/normalise.ts';
import { scalesOf } from '../../design/stored.ts';
import { last } from '../../numerics/arrays.ts';
import { conditionalPower } from '../../sequential/conditional.ts';
import { unitDrift } from '../reestimation/assumptions.ts';
import { analyseRedesigned, historyBefore } from './analyse.ts';
import { checkOneSided, noLooksRemain, planningAnew, remainingRequest } from './remaining.ts';

export function redesign(design: SequentialDesign, request: RedesignRequest): Redesign {
  checkOneSided(design.spec, 'A redesign');
  const history = historyBefore(design, request);
  const { later } = history;
  const now = last(history.looks);
  if (!later || mustStop(history, now)) throw noLooksRemain(now.look);
  const warnings = historyWarnings(history);
  if (now.decision === 'stop-futility')
    warnings.push({
      code: 'futility-crossed',
      message: `Look ${now.look} crossed the non-binding futility bound. The type I error still holds.`,
    });

  const conditionalError = conditionalPower(later, 0, now.fraction, now.z);
  const wanted = {
    ...remainingRequest(design.spec, request, conditionalError, warnings),
    rounding: design.spec.rounding,
    looks: request.newLooks,
  };
  const remaining = planningAnew(() => planDesign(normaliseDesign(wanted)));
  const { maxSize } = scalesOf(design);
  const renewed = scalesOf(remaining);
  const drift = unitDrift(remaining.spec.endpoint, renewed.endpoint.scale.designEffect) * Math.sqrt(maxSize);
  const { unit } = renewed.endpoint;
  const { progress, shown } = last(history.statistics);
  const counted = unit === 'information' ? undefined : now[unit];
  // Information alone stands for more subjects once the variance is known to be larger.
  const usedSize =
    request.nuisance && progress.information && shown.sampleSize === undefined
      ? renewed.endpoint.sizeAt(progress.information)
      : (counted ?? now.fraction * maxSize);
  return {
    conditionalError,
    plannedConditionalPower: conditionalPower(later, drift, now.fraction, now.z),
    usedSize,
    totalSize: usedSize + renewed.maxSize,
    remaining,
    analysis: analyseRedesigned(history, remaining, request, warnings),
    warnings: [...warnings, ...remaining.warnings],
  };
}
