// A z value on the other scales, by its own look's information.

import type { Bound } from '../../../schemas/design/design.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { upperTail } from '../../numerics/normal.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import type { Sides } from '../../sequential/boundary.ts';

/** An endpoint at a maximum size, in the endpoint's unit. */
export interface BoundScales {
  endpoint: Endpoint;
  maxSize: number;
}

/** The size of the look that has this share of the maximum information. */
export function sizeAtFraction({ endpoint, maxSize }: BoundScales, fraction: number): number {
  if (endpoint.singleDrift || fraction === 1) return fraction * maxSize;
  return endpoint.sizeAt(fraction * endpoint.informationAt(maxSize), maxSize);
}

export function fractionAtSize({ endpoint, maxSize }: BoundScales, size: number): number {
  if (endpoint.singleDrift) return size / maxSize;
  return endpoint.informationAt(size, maxSize) / endpoint.informationAt(maxSize);
}

export function informationAt({ endpoint, maxSize }: BoundScales, fraction: number): number {
  return endpoint.singleDrift
    ? endpoint.informationAt(fraction * maxSize)
    : fraction * endpoint.informationAt(maxSize);
}

/** Undefined unless the statistic is t. */
export function degreesAt({ endpoint, maxSize }: BoundScales, fraction: number): number | undefined {
  const degrees = endpoint.degrees?.(fraction * maxSize);
  if (degrees !== undefined && degrees < 1 - 1e-9) {
    throw noAnswer(
      '/looks',
      `A look with ${quoted(fraction * maxSize)} subjects leaves no degree of freedom for a t test. Make the first look later.`,
    );
  }
  return degrees;
}

export function nominalP(z: number, sides: Sides): number {
  return sides === 1 ? upperTail(z) : 2 * upperTail(Math.abs(z));
}

/** The look's size, refused if it leaves a t test no degree of freedom. */
function testableSize(scales: BoundScales, fraction: number): number {
  degreesAt(scales, fraction);
  return sizeAtFraction(scales, fraction);
}

/** The estimate whose statistic has the nominal level of z; null if no estimate reaches it. */
export function effectAtZ(scales: BoundScales, z: number, fraction: number): number | null {
  return scales.endpoint.effectAtZ(z, testableSize(scales, fraction), scales.maxSize);
}

export function zAtEffect(scales: BoundScales, effect: number, fraction: number): number {
  return scales.endpoint.zAtEffect(effect, testableSize(scales, fraction), scales.maxSize);
}

/** A bound on the scales that every kind of design shows. */
export function boundOnScales(
  scales: BoundScales,
  sides: Sides,
  z: number,
  fraction: number,
): Pick<Bound, 'z' | 'p' | 'effect' | 'score'> {
  return {
    z,
    p: nominalP(z, sides),
    effect: effectAtZ(scales, z, fraction),
    score: z * Math.sqrt(informationAt(scales, fraction)),
  };
}
