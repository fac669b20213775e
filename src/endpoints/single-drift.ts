// Endpoints whose information is in proportion to their size, so that one drift gives the mean of z at every look.
import { last } from '../numerics/arrays.ts';
import { tFromZ, zFromT } from '../numerics/student.ts';
import { invalid } from '../refusal.ts';
import type { Endpoint } from './endpoint.ts';

type Derived = 'singleDrift' | 'informationAt' | 'sizeAt' | 'zDistribution' | 'effectAtZ' | 'zAtEffect';

/**
 * The mean of z at the last look of a design with this maximum size, under a true effect. The maximum is a
 * one-look size times the inflation factor R, so the drift is √R × the one-look drift at size / R.
 */
export function sequentialDrift(
  { fixedDrift }: Pick<Endpoint, 'fixedDrift'>,
  size: number,
  inflationFactor: number,
  effect: number,
  zAlpha: number,
): number {
  return Math.sqrt(inflationFactor) * fixedDrift(size / inflationFactor, effect, zAlpha);
}

/** Completes an endpoint whose test is its estimate over a standard error: z, or t where it has `degrees`. */
export function withSingleDrift(informationPerUnit: number, own: Omit<Endpoint, Derived>): Endpoint {
  const { scale, degrees } = own;
  const derived: Pick<Endpoint, Derived> = {
    singleDrift: true,
    informationAt: (size) => size * informationPerUnit,
    sizeAt: (information) => information / informationPerUnit,
    zDistribution({ fractions, maxSize, inflationFactor, zAlpha }, effect): { drift: number } {
      const end = last(fractions);
      return { drift: sequentialDrift(own, end * maxSize, inflationFactor, effect, zAlpha) / Math.sqrt(end) };
    },
    effectAtZ: (z, size) =>
      scale.toEffect((degrees ? tFromZ(z, degrees(size)) : z) / Math.sqrt(size * informationPerUnit)),
    zAtEffect(effect, size): number {
      const statistic = scale.toTheta(effect) * Math.sqrt(size * informationPerUnit);
      return degrees ? zFromT(statistic, degrees(size)) : statistic;
    },
  };
  return Object.assign(own, derived);
}

/** Refuses an endpoint whose z has a distribution of its own at each look. `method` begins the sentence. */
export function checkSingleDrift(endpoint: Endpoint, method: string, pointer = '/endpoint'): void {
  if (endpoint.singleDrift) return;
  throw invalid(
    pointer,
    `${method} needs an effect that is the same throughout the trial, and information in proportion to its size. With this endpoint the mean of z has no single drift, so it cannot be used here.${endpoint.sizedPlan?.singleDriftAdvice ?? ''}`,
  );
}
