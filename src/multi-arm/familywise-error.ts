// The chance that a look is the first to reject some hypothesis when no treatment works. That is the largest
// familywise error under any effects, since each arm is rejected or dropped by its own z alone.
import { last } from '../numerics/arrays.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { Arm } from './arm.ts';
import { type ArmPath, exits, type Probe, stepInto } from './arm-path.ts';
import { armPathTo, overWholePaths } from './control-paths.ts';
import type { SharedControl } from './lattice.ts';

/** For each point of the last lattice, the chance of leaving by `exit` at the last look. */
export function exitProbes(armPath: ArmPath, theta: number, exit: typeof exits.benefit): Probe[] {
  const k = armPath.lattices.length - 1;
  return last(armPath.lattices).values.map((value) => {
    const { shift, sd } = stepInto(armPath, k, theta, value);
    return (score) => exit(armPath.boundary, k, score + shift, sd);
  });
}

/**
 * aᵐ − bᵐ, for a = whole and b = whole − part, as a sum of positive terms, so that a tiny part keeps its digits.
 * With D(k) = aᵏ − bᵏ, D(2k) = D(k) (aᵏ + bᵏ) and D(k + 1) = a D(k) + bᵏ (a − b).
 */
function powerDifference(whole: number, part: number, m: number): number {
  let difference = part;
  let power = whole - part;
  for (let bit = (1 << (31 - Math.clz32(m))) >> 1; bit > 0; bit >>= 1) {
    difference *= difference + 2 * power;
    power *= power;
    if (m & bit) {
      difference = whole * difference + part * power;
      power *= whole - part;
    }
  }
  return difference;
}

/** The error of look k in each tail. With two sides a look that rejects in both tails counts half in each. */
export function tailError(control: SharedControl, boundary: Boundary, k: number): number {
  if (boundary.efficacy[k] === Infinity) return 0;
  const { treatments } = control;
  const armPath = armPathTo(control, boundary, k, 'error');
  const above = exitProbes(armPath, 0, exits.benefit);
  const below = boundary.sides === 2 ? exitProbes(armPath, 0, exits.harm) : [];
  const arm = new Arm(armPath, 0, [...above, ...below]);
  let error = 0;
  const { weights } = last(armPath.lattices);
  const twoSided = below.length > 0;
  overWholePaths(armPath, [arm], boundary.sides, (weight, first, end) => {
    const means = arm.read(first, end);
    if (twoSided) arm.read(above.length + first, above.length + end);
    const unstopped = 1 - arm.stopped;
    let total = 0;
    for (let n = first; n < end; n++) {
      const some = powerDifference(unstopped, means[n], treatments);
      const withoutHarm = twoSided
        ? powerDifference(unstopped - means[above.length + n], means[n], treatments)
        : some;
      total += weights[n] * (some + withoutHarm);
    }
    error += (weight * total) / 2;
  });
  return error;
}
