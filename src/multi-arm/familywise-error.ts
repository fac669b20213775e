// The chance that a look is the first to reject some hypothesis when no treatment works. That is the largest
// familywise error under any effects, since each arm is rejected or dropped by its own z alone.
import { last } from '../numerics/arrays.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { Arm, type ArmPath, exits, type Probe, stepInto } from './arm.ts';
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

/** wholeᵐ − (whole − part)ᵐ as a sum of positive terms, so that a tiny part keeps its digits. */
function powerDifference(whole: number, part: number, m: number): number {
  let difference = part;
  let power = 1;
  for (let i = 1; i < m; i++) {
    power *= whole - part;
    difference = whole * difference + part * power;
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
  overWholePaths(armPath, [arm], boundary.sides, (weight, n) => {
    const benefit = arm.read(n);
    const some = powerDifference(1 - arm.stopped, benefit, treatments);
    const withoutHarm =
      below.length > 0
        ? powerDifference(1 - arm.stopped - arm.read(above.length + n), benefit, treatments)
        : some;
    error += (weight * (some + withoutHarm)) / 2;
  });
  return error;
}
