// With unequal arms a difference of rates is skewed, and the normal critical value does not hold its level.
import type { Warning } from '../../../schemas/common.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';

/** By Edgeworth's series, a skewness γ changes the tail beyond z by the share γz³/6. */
const LARGEST_CHANGE = 0.2;

/** `size` is that of the last comparison. */
export function skewWarnings({ binomial, scale, shares }: Endpoint, size: number, z: number): Warning[] {
  if (!binomial) return [];
  const rate = binomial.ratesAt(scale.nullEffect).control;
  const [a, b] = [1 / (size * shares.treatment), 1 / (size * shares.control)];
  const skewness = ((1 - 2 * rate) * (a - b)) / Math.sqrt(rate * (1 - rate) * (a + b));
  if (Math.abs(skewness * z ** 3) / 6 <= LARGEST_CHANGE) return [];
  const message =
    'With these rates and unequal arms the test statistic is skewed, so the familywise error can be well above alpha. More equal arms or more subjects bring it nearer. Check it by simulation.';
  return [{ code: 'familywise-error-approximate', message }];
}
