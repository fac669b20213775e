// The looks that one arm goes through, and its steps and exits given the control's path.
import { lowerTail, upperTail } from '../numerics/normal.ts';
import type { Boundary } from '../sequential/boundary.ts';
import type { Step } from '../sequential/convolve.ts';
import { type Lattice, ownShare, type SharedControl } from './lattice.ts';

/** The looks up to the one whose chances are wanted, with the control's lattice for each. */
export interface ArmPath {
  control: SharedControl;
  boundary: Boundary;
  increments: number[];
  lattices: Lattice[];
  /** The scores about which the chances gather. Zeros, unless a far tail is wanted. */
  route: readonly number[];
  /** Whether crossing the lower bound of a two-sided test counts as `stopped`; if not, the arm is `dropped`. */
  harmStops: boolean;
}

/** A function of an arm's score at the look before the last. */
export type Probe = (score: number) => number;

/** The chances that a score of this mean and sd ends at or above the efficacy bound, in harm, or futile. */
export const exits = {
  benefit: ({ information, efficacy }: Boundary, k: number, mean: number, sd: number): number =>
    upperTail((efficacy[k] * Math.sqrt(information[k]) - mean) / sd),
  harm: (boundary: Boundary, k: number, mean: number, sd: number): number =>
    boundary.sides === 2 ? exits.benefit(boundary, k, -mean, sd) : 0,
  futility: ({ sides, information, futility }: Boundary, k: number, mean: number, sd: number): number => {
    const bound = futility[k] * Math.sqrt(information[k]);
    const below = lowerTail((bound - mean) / sd);
    return sides === 1 ? below : Math.max(0, below - lowerTail((-bound - mean) / sd));
  },
};

/** The step into look k when the control's increment is `value` standard deviations. */
export function stepInto({ control, increments }: ArmPath, k: number, theta: number, value: number): Step {
  const root = Math.sqrt(increments[k]);
  return {
    shift: theta * increments[k] + control.loading * root * value,
    sd: ownShare(control) * root,
    reach: Infinity,
  };
}
