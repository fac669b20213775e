// A truth as the data that it gives. Refusals point into the truth.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { invalid } from '../../refusal.ts';
import { endpointSimulation } from '../endpoints/index.ts';
import type { TrialData } from './data.ts';
import type { TrialPlan } from './trial-plan.ts';

function checkFields(spec: EndpointSpec, truth: TwoArmTruth): void {
  const fitting: readonly string[] = endpointSimulation(spec).truthFields;
  const stray = Object.keys(truth).find((field) => field !== 'effect' && !fitting.includes(field));
  if (stray === undefined) return;
  throw invalid(
    `/${stray}`,
    `${stray} does not apply to this ${spec.type} endpoint, whose truth takes effect, ${fitting.join(', ')}.`,
  );
}

/** The truth with `effect` turned into the endpoint's own field. */
function withEffectResolved(spec: EndpointSpec, { effect, ...truth }: TwoArmTruth): TwoArmTruth {
  if (effect === undefined) return truth;
  const { truthFields, withEffect } = endpointSimulation(spec);
  const [field] = truthFields;
  if (truth[field] !== undefined || truth.hazardRatios) {
    throw invalid(
      '/effect',
      `Both effect and ${truth.hazardRatios ? 'hazardRatios' : field} were given. Give one.`,
    );
  }
  if (withEffect) return withEffect(truth, effect);
  checkEffect(endpointOf(spec), effect, '/effect');
  return { ...truth, [field]: effect };
}

export function dataOf(plan: TrialPlan, given: TwoArmTruth): TrialData {
  const spec = plan.model.design.spec.endpoint;
  checkFields(spec, given);
  return endpointSimulation(spec).data(plan, withEffectResolved(spec, given));
}
