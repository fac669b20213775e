// Time to an event: by a formula for the events, or by the mean and variance of the test itself.

import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { invalid } from '../../refusal.ts';
import { type Endpoint, effectScale, sharesOfArms } from '../endpoint.ts';
import { checkSingleDrift, withSingleDrift } from '../single-drift.ts';
import { SurvivalCalendar } from './calendar.ts';
import { constantRatio, proportionalEffects } from './effects.ts';
import { formulaDrift, informationPerEvent } from './formulas.ts';
import { normaliseSurvival } from './normalise.ts';
import { checkOneArm, oneSampleTest } from './one-arm.ts';
import { type ScoreEndpoint, type SurvivalBasics, scoreEndpoint } from './score-endpoint.ts';
import { timelineOf } from './timeline.ts';

/** A calendar says nothing of a later stage, whose events then follow a formula that needs none. */
function withoutDates(spec: SurvivalEndpoint, hazardRatio: number): SurvivalEndpoint {
  const { type, arms, allocationRatio, nullEffect } = spec;
  const method = spec.method === 'freedman' || spec.method === 'hsieh-freedman' ? spec.method : 'schoenfeld';
  return { type, hazardRatio, arms, allocationRatio, nullEffect, method, dropoutHazard: 0 };
}

/** `populationAt` is there when the endpoint has subjects and dates. */
export function survivalEndpoint(given: SurvivalEndpoint): Endpoint & Partial<ScoreEndpoint> {
  const spec = normaliseSurvival(given);
  const { allocationRatio: r, nullEffect } = spec;
  const oneArm = spec.arms === 1;
  if (oneArm) checkOneArm(spec);
  const shares = sharesOfArms(spec);
  // With another test, even proportional hazards give no single drift.
  const hazardRatio = spec.test ? undefined : constantRatio(spec);
  const scale = hazardRatio && effectScale('hazard ratio', true, hazardRatio, nullEffect, 'hazardRatio');
  const timeline = timelineOf(spec, shares);
  const basics: SurvivalBasics = {
    unit: 'events',
    arms: oneArm ? 1 : 2,
    shares,
    // The ratio of the arms' events lies between r and r × the null hazard ratio. The lesser is the safe one.
    varianceRatio: r * Math.min(1, nullEffect),
    stagewise(): SurvivalEndpoint {
      if (!hazardRatio) checkSingleDrift(survivalEndpoint(spec), 'A trial in stages');
      return withoutDates(spec, hazardRatio ?? Number.NaN);
    },
    smallSize: 10,
    dropoutHazard: spec.dropoutHazard,
    population: timeline?.population,
  };
  if (timeline && spec.method === 'score') return scoreEndpoint(spec, timeline, basics);
  if (!scale) {
    throw invalid(
      '/endpoint/method',
      `method is ${spec.method}, a formula for the log-rank test with one hazard ratio. Leave method out.`,
    );
  }
  const populationAt = timeline && proportionalEffects(timeline.population, scale.designEffect);
  const calendar = timeline && populationAt && new SurvivalCalendar(timeline, populationAt);
  const endpoint = withSingleDrift(informationPerEvent(spec), {
    ...basics,
    scale,
    fixedDrift: formulaDrift(spec, scale, calendar && { calendar, population: timeline.population }),
    effectRange: { lower: 0, upper: Infinity },
    calendar,
  });
  return Object.assign(endpoint, { populationAt }, oneArm ? oneSampleTest(scale) : {});
}
