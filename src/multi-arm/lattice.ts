// The control arm's increments as a lattice. The integrands are entire and fall like a normal curve, so the
// trapezoid rule converges geometrically: a step h on a curve of precision κ leaves an error of 2 exp(−2π²/(κh²)).
import { density } from '../numerics/normal.ts';

/** Arm i's score is λU + √(1 − λ²) Eᵢ + θᵢt, with U and the Eᵢ independent Brownian motions. */
export interface SharedControl {
  treatments: number;
  /** λ. Its square is the correlation between two arms. */
  loading: number;
  /** Integrals are taken to about e^(−accuracy) of themselves. The work grows with its fifth power. */
  accuracy: number;
  /** Is told the cost of each integral, in multiplications, beforehand, and may refuse it. */
  charge(work: number): void;
}

export const FINE = 15;
export const ROUGH = 8;

/** One increment of U, in standard deviations, at centre + n × step for n from −half to half. */
export interface Lattice {
  step: number;
  half: number;
  values: number[];
  weights: number[];
}

export function ownShare({ loading }: SharedControl): number {
  return Math.sqrt(1 - loading * loading);
}

export function stepFor({ accuracy }: SharedControl, precision: number): number {
  return Math.PI * Math.sqrt(2 / (accuracy * precision));
}

/** Only lattice points within this squared distance of the centre count. */
export function squaredRadius({ accuracy }: SharedControl, dimensions: number): number {
  return 2 * accuracy + 2 * dimensions;
}

/**
 * How much sharper the largest of the arms is than one arm's increment, when that increment is `share` of
 * the information so far. The exponents are fitted to finer lattices, and a test holds them to that.
 */
export function sharpness({ treatments }: SharedControl, share: number): number {
  return treatments ** 0.6 * Math.sqrt(share);
}

export function layLattice(control: SharedControl, share: number, centre: number, radius: number): Lattice {
  const step = stepFor(control, 1 + (control.loading / ownShare(control)) ** 2 * sharpness(control, share));
  const half = Math.floor(radius / step);
  const values = Array.from({ length: 2 * half + 1 }, (_, n) => centre + (n - half) * step);
  return { step, half, values, weights: values.map((value) => step * density(value)) };
}

/** The largest |n| that stays within the squared distance `room`. */
export function halfWithin({ step, half }: Lattice, room: number): number {
  return Math.min(half, Math.floor(Math.sqrt(Math.max(0, room)) / step));
}

/** About how many points of these lattices lie in the ball. */
export function pointsWithin(lattices: readonly Lattice[], radius: number): number {
  // The unit ball's volume in d dimensions is 2π/d times that in d − 2.
  const volume = (d: number): number => (d < 2 ? d + 1 : ((2 * Math.PI) / d) * volume(d - 2));
  return lattices.reduce((count, { step }) => (count * radius) / step, volume(lattices.length));
}
