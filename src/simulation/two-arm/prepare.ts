// From a two-arm request to a trial that can be run under any truth.

import type { Warning } from '../../../schemas/common.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { restsOnLaterBounds } from '../../design/bounds/fixed-futility.ts';
import { isEquivalence } from '../../equivalence/tests.ts';
import type { Prepared } from '../simulator.ts';
import { TrialBounds } from './bounds.ts';
import { prepareEquivalence } from './equivalence.ts';
import { partsOf } from './parts.ts';
import { planTrial } from './plan.ts';
import { Resizer } from './resizer.ts';
import { checkNoResizing, resizingCost } from './resizing-rule.ts';
import { TwoArmTrial } from './trial.ts';
import type { TrialPlan, TwoArmModel } from './trial-plan.ts';

/** About how many microseconds one trial spends on solving its bounds: every look solves all those before it. */
function boundsCost({ model, looks: count }: TrialPlan): number {
  if (model.informationTime === 'planned') return 0;
  const { futility } = model.design.spec;
  const searches = futility?.family === 'fixed' && restsOnLaterBounds(futility);
  const perLook = (futility ? 12 : 6) * (model.analysis === 'fisher' ? 3 : 1) * (searches ? 2 * count : 1);
  return (perLook * count * (count + 1) * Math.max(1, Math.sqrt(count / 5))) / 2;
}

function adaptationWarnings({ reestimation, analysis, finalLook, informationTime }: TwoArmModel): Warning[] {
  if (!reestimation || reestimation.rule === 'nuisance') return [];
  const fixedWeights = analysis !== 'group-sequential' && informationTime === 'planned';
  if (fixedWeights && !finalLook.whenEnough && finalLook.size === undefined) return [];
  const message =
    'The size depends on the estimated effect, and only a combination test with planned information time and a fixed number of stages is sure to keep alpha then. Simulate the null too.';
  return [{ code: 'alpha-not-assured', message }];
}

export function prepareTwoArm(model: TwoArmModel): Prepared<TwoArmTruth> {
  if (isEquivalence(model.design.spec)) return prepareEquivalence(model);
  const plan = planTrial(model);
  const bounds = new TrialBounds(plan);
  const resizer = model.reestimation && new Resizer(plan, model.reestimation, bounds.planned.test);
  if (!resizer) checkNoResizing(model);
  const deciding =
    boundsCost(plan) + (resizer ? resizingCost(plan, resizer.reestimator.rule, resizer.applies) : 0);
  const warnings = adaptationWarnings(model);
  return (truth) => new TwoArmTrial({ ...partsOf(plan, truth, deciding, warnings), bounds, resizer });
}
