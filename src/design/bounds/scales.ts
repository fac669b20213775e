// A z value on the other scales, by its own look's information.

import type { Endpoint } from '../../endpoints/endpoint.ts';
import { upperTail } from '../../numerics/normal.ts';
import { tFromZ, zFromT } from '../../numerics/student.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import type { Sides } from '../../sequential/boundary.ts';

/** An endpoint at a maximum size, in the endpoint's unit. */
export interface BoundScales {
  endpoint: Endpoint;
  maxSize: number;
}

export function informationAt({ endpoint, maxSize }: BoundScales, fraction: number): number {
  return fraction * maxSize * endpoint.informationPerUnit;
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

/** The estimate whose statistic has the nominal level of z. */
export function effectAtZ(scales: BoundScales, z: number, fraction: number): number {
  const degrees = degreesAt(scales, fraction);
  const statistic = degrees === undefined ? z : tFromZ(z, degrees);
  return scales.endpoint.scale.toEffect(statistic / Math.sqrt(informationAt(scales, fraction)));
}

export function zAtEffect(scales: BoundScales, effect: number, fraction: number): number {
  const degrees = degreesAt(scales, fraction);
  const statistic = scales.endpoint.scale.toTheta(effect) * Math.sqrt(informationAt(scales, fraction));
  return degrees === undefined ? statistic : zFromT(statistic, degrees);
}
