// Power, reversals and the expected number recruited over a range of true effects.

import type { DelayedCharacteristics, DelayedPlan } from '../../../schemas/delayed/design.ts';
import { curveEffects } from '../../design/planning/characteristics.ts';
import { scheduleOf } from '../../design/planning/schedule.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import { limitDrift } from '../../design/probabilities.ts';
import { scalesOf } from '../../design/stored.ts';
import { sequentialDrift } from '../../endpoints/single-drift.ts';
import { noAnswer } from '../../refusal.ts';
import { expectedAtStop } from '../../sequential/crossing.ts';
import { asCrossing, rejectionChance, reversalChance, stopping, stopsOf } from '../outcomes.ts';
import { plannedRule } from '../rule.ts';
import { asOrdinary } from '../spec.ts';

export function delayedCharacteristics(
  design: DelayedPlan,
  request: { effects?: readonly number[]; method?: string },
): DelayedCharacteristics {
  if (request.method === 'exact') {
    throw noAnswer(
      '/method',
      'method is exact, but the exact sums do not follow a pipeline to its decision analysis. Leave method out, or simulate the design, which draws binomial data.',
    );
  }
  const { endpoint, maxSize } = scalesOf(asOrdinary(design));
  const rule = plannedRule(design);
  const observed = rule.looks.map((look) => look.information * maxSize);
  const decided = rule.looks.map((look) => look.decidedAt * maxSize);
  const recruitment = endpoint.calendar?.recruit(maxSize);
  const zAlpha = criticalZ(design.spec);

  const scenarios = curveEffects(endpoint, request.effects).map((effect) => {
    const drift = limitDrift(sequentialDrift(endpoint, maxSize, design.inflationFactor, effect, zAlpha));
    const stops = stopsOf(rule, drift);
    const outcome = asCrossing(stops);
    const size = expectedAtStop(outcome, decided);
    const entered =
      recruitment && expectedAtStop(outcome, scheduleOf(recruitment, observed, effect).subjects);
    return {
      effect,
      drift,
      power: rejectionChance(stops),
      efficacy: stops.map((look) => stopping(look.efficacy)),
      futility: stops.map((look, k) => (design.looks[k].futility ? stopping(look.futility) : 0)),
      rejections: outcome.benefit.map((chance) => Math.min(1, chance)),
      reversal: reversalChance(stops),
      expectedInformation: endpoint.informationAt(size),
      expectedSampleSize: endpoint.unit === 'sampleSize' ? size : entered,
      expectedEvents: endpoint.unit === 'events' ? size : undefined,
    };
  });
  return { scenarios };
}
