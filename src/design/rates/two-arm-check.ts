// The check of the normal approximation in a design with two arms and ordinary bounds.
import type { Warning } from '../../../schemas/common.ts';
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { rejections } from '../../sequential/crossing.ts';
import { bindingPart } from '../bounds/describe.ts';
import {
  CHECK_NEGLIGIBLE,
  CHECK_WORK,
  type Discrepancy,
  materialDiscrepancies,
  poorApproximationWarnings,
  SEE_EXACT,
  stopDiscrepancies,
} from './approximation.ts';
import { enumerateCrossing, enumerationWork } from './enumerate.ts';
import { wholeTrial } from './whole-trial.ts';

function wholeTwoArms(design: SequentialDesign, { scale }: Endpoint): Discrepancy[] | undefined {
  const { boundary, trialAt } = wholeTrial(design, CHECK_NEGLIGIBLE);
  const [ifNull, ifAlternative] = [scale.nullEffect, scale.designEffect].map(trialAt);
  if (2 * enumerationWork(ifNull) + enumerationWork(ifAlternative) > CHECK_WORK) return undefined;
  const [underNull, underAlternative] = [ifNull, ifAlternative].map((trial) =>
    enumerateCrossing(trial, boundary),
  );
  const counted =
    design.spec.futility || design.spec.harm
      ? enumerateCrossing(ifNull, bindingPart(design.spec, boundary))
      : underNull;
  const stops = (outcome: typeof underNull): Record<'efficacy' | 'futility', number[]> => ({
    efficacy: rejections(outcome),
    futility: outcome.futility,
  });
  return [
    { kind: 'alpha', what: 'the type I error', stated: design.alpha, exact: sum(rejections(counted)) },
    {
      kind: 'power',
      what: 'the power',
      stated: design.rounded?.power ?? design.power,
      exact: sum(underAlternative.benefit),
    },
    ...stopDiscrepancies(design.looks, 'stopNull', stops(underNull)),
    ...stopDiscrepancies(design.looks, 'stopAlternative', stops(underAlternative)),
  ];
}

export function twoArmApproximationWarnings(design: SequentialDesign, endpoint: Endpoint): Warning[] {
  return poorApproximationWarnings(
    materialDiscrepancies(design, endpoint, () => wholeTwoArms(design, endpoint)),
    endpoint.arms === 1
      ? `${SEE_EXACT} POST /designs/exact finds bounds on the counts that keep alpha exactly.`
      : SEE_EXACT,
  );
}
