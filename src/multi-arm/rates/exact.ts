// A multi-arm design for rates at its rounded sizes: its exact chances, and the check of its approximate ones.
import type { Warning } from '../../../schemas/common.ts';
import type { MultiArmPlan } from '../../../schemas/multi-arm/design.ts';
import { bindingPart } from '../../design/bounds/describe.ts';
import {
  CHECK_NEGLIGIBLE,
  CHECK_WORK,
  type Discrepancy,
  materialDiscrepancies,
  poorApproximationWarnings,
  SEE_EXACT,
  stopDiscrepancies,
} from '../../design/rates/approximation.ts';
import { checkExactWork } from '../../design/rates/exact.ts';
import { wholeTrial } from '../../design/rates/whole-trial.ts';
import { scalesOf } from '../../design/stored.ts';
import { increments, sum } from '../../numerics/arrays.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { familywiseBounds } from '../familywise-bounds.ts';
import { sharedControl } from '../shared-control.ts';
import { armsWork, type ExactStopping, enumerateArms, type SeveralArms } from './enumerate.ts';

/** The paths left out come to less than 1e-6 of any chance. */
const NEGLIGIBLE = 1e-11;

type Design = Pick<MultiArmPlan, 'spec' | 'drift' | 'looks' | 'information' | 'inflationFactor' | 'rounded'>;

/** With the bounds that monitoring gives at the rounded sizes. */
export function wholeArmsTrial(
  design: Design,
  negligible = NEGLIGIBLE,
): { boundary: Boundary; armsAt(lead: number, others: number): SeveralArms } {
  const { boundary, trialAt } = wholeTrial(design, negligible, familywiseBounds(sharedControl(design.spec)));
  const { direction } = scalesOf(design).endpoint.scale;
  const { treatments } = design.spec;
  return {
    boundary,
    armsAt: (lead, others) => ({
      ...trialAt(lead),
      otherRate: trialAt(others).rates.treatment,
      treatments,
      direction,
    }),
  };
}

/** Under each effect of the lead arm, with the expected share of a comparison's information and subjects in all. */
export function exactOutcomes(
  design: Design,
  effects: readonly number[],
  otherEffect: number,
  limit: number,
): { outcome: ExactStopping; comparison: number; subjects: number }[] {
  const { boundary, armsAt } = wholeArmsTrial(design);
  const trials = effects.map((effect) => armsAt(effect, otherEffect));
  checkExactWork(sum(trials.map(armsWork)), limit, effects.length);
  return trials.map((trial) => {
    const outcome = enumerateArms(trial, boundary);
    const expected = (totals: readonly number[], counts: readonly number[]): number =>
      sum(increments(totals).map((step, k) => step * counts[k]));
    const [control, treatment] = (['control', 'treatment'] as const).map((arm) =>
      trial.sizes.map((size) => size[arm]),
    );
    return {
      outcome,
      comparison: expected(boundary.information, outcome.running),
      subjects: expected(control, outcome.running) + expected(treatment, outcome.arms),
    };
  });
}

function wholeFigures(plan: MultiArmPlan): Discrepancy[] | undefined {
  const { spec, looks } = plan;
  const { nullEffect, designEffect } = scalesOf(plan).endpoint.scale;
  const { boundary, armsAt } = wholeArmsTrial(plan, CHECK_NEGLIGIBLE / 10);
  const [ifNull, ifAlternative] = [armsAt(nullEffect, nullEffect), armsAt(designEffect, spec.otherEffect)];
  if (2 * armsWork(ifNull) + armsWork(ifAlternative) > CHECK_WORK) return undefined;
  const [underNull, underAlternative] = [ifNull, ifAlternative].map((trial) =>
    enumerateArms(trial, boundary),
  );
  const counted = spec.futility ? enumerateArms(ifNull, bindingPart(spec, boundary)) : underNull;
  const stops = ({ benefit, noArmLeft }: ExactStopping): Record<'efficacy' | 'futility', number[]> => ({
    efficacy: benefit,
    futility: noArmLeft,
  });
  const tail = spec.sides === 2 ? ' on the side of benefit' : '';
  const early = [
    ...stopDiscrepancies(looks, 'stopNull', stops(underNull)),
    ...stopDiscrepancies(looks, 'stopAlternative', stops(underAlternative)),
  ];
  return [
    {
      kind: 'alpha',
      what: `the familywise error${tail}`,
      stated: spec.alpha / spec.sides,
      exact: counted.powers.any,
    },
    {
      kind: 'power',
      what: 'the power',
      stated: plan.rounded?.power ?? plan.power,
      exact: underAlternative.powers[spec.powerFor],
    },
    ...early,
  ];
}

export function ratesWarnings(plan: MultiArmPlan): Warning[] {
  const found = materialDiscrepancies(plan, scalesOf(plan).endpoint, () => wholeFigures(plan));
  const warnings = poorApproximationWarnings(found, SEE_EXACT);
  const code = 'familywise-error-approximate';
  const exceeds = found.some(({ kind, stated, exact }) => kind === 'alpha' && exact > stated);
  if (!exceeds || plan.warnings.some((warning) => warning.code === code)) return warnings;
  const message = `With these rates and arms the bounds do not hold the familywise error at ${plan.alpha}. More equal arms or more subjects bring it nearer; otherwise lower alpha until the exact error is acceptable. A simulation with analysis: design-bounds shows it too.`;
  return [{ code, message }, ...warnings];
}
