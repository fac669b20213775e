// One arm against a reference distribution, by the one-sample log-rank test (Breslow 1975): O events are seen where
// the reference expects E, the sum of its cumulative hazard over the subjects' follow-up.
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { upperTail } from '../../numerics/normal.ts';
import { invalid } from '../../refusal.ts';
import { type EffectScale, type Endpoint, sharesOfArms } from '../endpoint.ts';
import type { HazardCurve } from './hazard-curve.ts';
import { populationOf } from './population.ts';

/** (O − ψ₀E) / √(ψ₀E), positive for benefit. */
export function oneSampleZ(
  { direction, nullEffect }: EffectScale,
  observed: number,
  expected: number,
): number {
  return (direction * (observed - nullEffect * expected)) / Math.sqrt(nullEffect * expected);
}

/** The ψE at which that statistic is z. */
export function expectedAtZ({ direction }: EffectScale, observed: number, z: number): number {
  return ((Math.sqrt(z * z + 4 * observed) - direction * z) / 2) ** 2;
}

export function referenceCurve(spec: SurvivalEndpoint): HazardCurve {
  return populationOf(spec, sharesOfArms(spec)).strata[0].control;
}

export function checkOneArm(spec: SurvivalEndpoint): void {
  const field = (['test', 'strata', 'hazardRatios', 'treatmentDropoutHazard'] as const).find(
    (name) => spec[name] !== undefined,
  );
  if (!field && spec.method === 'schoenfeld') return;
  throw invalid(
    `/endpoint/${field ?? 'method'}`,
    `${field ?? `method: ${spec.method}`} needs two arms. With arms: 1 the test is the one-sample log-rank test, with one hazardRatio against one reference. Leave it out.`,
  );
}

/** What differs from a Wald test of the log hazard ratio, whose information is one for each event. */
export function oneSampleTest(scale: EffectScale): Pick<Endpoint, 'effectAtZ' | 'zAtEffect' | 'exactChance'> {
  return {
    effectAtZ: (z, events) => (scale.nullEffect * events) / expectedAtZ(scale, events, z),
    zAtEffect: (effect, events) => oneSampleZ(scale, events, events / effect),
    // At the Dth event, ψE is a gamma variate of shape D, whose cube root is near normal (Wilson and Hilferty 1931).
    exactChance(events, effect, z): number {
      const bound = (expectedAtZ(scale, events, z) * effect) / scale.nullEffect;
      const deviate = 3 * Math.sqrt(events) * (Math.cbrt(bound / events) - 1 + 1 / (9 * events));
      return upperTail(-scale.direction * deviate);
    },
  };
}
