// Power, stopping and expected size of an exact design over a range of true effects.
import type { ExactPlan } from '../../schemas/exact/design.ts';
import type { ExactCharacteristics, ExactCharacteristicsRequest } from '../../schemas/exact/monitoring.ts';
import { curveEffects } from '../design/planning/characteristics.ts';
import { sum } from '../numerics/arrays.ts';
import { expectedAtStop } from '../sequential/crossing.ts';
import { countLookOf } from './describe.ts';
import { modelOf } from './model.ts';
import { countCrossing } from './paths.ts';

export function exactCharacteristics(
  design: ExactPlan,
  { effects }: ExactCharacteristicsRequest,
): ExactCharacteristics {
  const model = modelOf(design.spec.endpoint);
  const looks = design.looks.map((look) => countLookOf(model, look));
  const sizes = looks.map(({ size }) => size);
  const scenarios = curveEffects(model, effects).map((effect) => {
    const rate = model.rateAt(effect);
    const outcome = countCrossing(looks, model.mirrored(rate, 1));
    return {
      effect,
      rate,
      power: Math.min(1, sum(outcome.benefit)),
      efficacy: outcome.benefit,
      futility: outcome.futility,
      [model.unit === 'events' ? 'expectedEvents' : 'expectedSampleSize']: expectedAtStop(outcome, sizes),
    };
  });
  return { scenarios, warnings: [] };
}
