// From a two-arm request that names a delayed-response design to a trial that can be run under any truth.
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import type { RunningDesign } from '../../delayed/rule.ts';
import { noAnswer } from '../../refusal.ts';
import type { Prepared } from '../simulator.ts';
import { partsOf } from '../two-arm/parts.ts';
import { planTrial } from '../two-arm/plan.ts';
import { checkNoResizing } from '../two-arm/resizing-rule.ts';
import type { TwoArmModel } from '../two-arm/trial-plan.ts';
import { DelayedSchedule } from './schedule.ts';
import { DelayedTrial } from './trial.ts';

function checkAnalysis(model: TwoArmModel): void {
  const { analysis, informationTime, reestimation } = model;
  const departures = [
    ['analysis', analysis !== 'group-sequential' && analysis, 'tests all the data so far'],
    ['informationTime', informationTime !== 'planned' && informationTime, 'is simulated on planned time'],
    ['reestimation', reestimation && 'given', 'keeps its size'],
  ];
  for (const [field, value, reason] of departures) {
    if (!value) continue;
    throw noAnswer(
      `/${field}`,
      `${field} is ${value}, but a delayed-response design ${reason}. Leave it out.`,
    );
  }
  checkNoResizing(model);
}

export function prepareDelayed(model: TwoArmModel, design: RunningDesign): Prepared<TwoArmTruth> {
  checkAnalysis(model);
  const plan = planTrial(model);
  const schedule = new DelayedSchedule(plan, design);
  return (truth) => new DelayedTrial(partsOf(plan, truth), schedule);
}
