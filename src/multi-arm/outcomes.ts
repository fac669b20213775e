// What happens under given effects when the trial stops at the first benefit, or when no arm is left.
import { last } from '../numerics/arrays.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { Arm, type ArmPath, exits } from './arm.ts';
import { armPathTo, overWholePaths } from './control-paths.ts';
import { exitProbes } from './familywise-error.ts';
import type { SharedControl } from './lattice.ts';

/** The drift of one arm, and that of all the others. */
export interface Drifts {
  lead: number;
  others: number;
}

export interface Stopping {
  /** By look: the trial stops because an arm crosses for benefit, or because no arm is left. */
  benefit: number[];
  noArmLeft: number[];
  /** By look: the chance that it takes place, and the expected treatment arms in it (0 if it does not). */
  running: number[];
  arms: number[];
}

/** A small whole power, many times faster than `**`. */
export function raised(base: number, exponent: number): number {
  let result = 1;
  for (let i = 0; i < exponent; i++) result *= base;
  return result;
}

/** One look's benefit and noArmLeft, and the expected arms that go on from it in trials that do. */
function stoppingAt(armPath: ArmPath, { lead, others }: Drifts, final: boolean): [number, number, number] {
  const rest = armPath.control.treatments - 1;
  const points = last(armPath.lattices).values.length;
  const leaving: typeof exits.harm = (...at) => exits.futility(...at) + exits.harm(...at);
  const armOf = (theta: number): Arm =>
    new Arm(armPath, theta, [
      ...exitProbes(armPath, theta, exits.benefit),
      ...exitProbes(armPath, theta, leaving),
    ]);
  const one = armOf(lead);
  const other = lead === others || rest === 0 ? one : armOf(others);
  let [benefit, noArmLeft, going] = [0, 0, 0];
  overWholePaths(armPath, other === one ? [one] : [one, other], final ? 1 : 2, (weight, n) => {
    const oneBelow = 1 - one.stopped - one.read(n);
    const otherBelow = other === one ? oneBelow : 1 - other.stopped - other.read(n);
    benefit +=
      weight * ((1 - one.stopped) * raised(1 - other.stopped, rest) - oneBelow * raised(otherBelow, rest));
    if (final) return;
    const oneOut = one.dropped + one.read(points + n);
    const otherOut = other === one ? oneOut : other.dropped + other.read(points + n);
    noArmLeft += weight * (oneOut * raised(otherOut, rest) - one.dropped * raised(other.dropped, rest));
    going += weight * (oneBelow - oneOut) * raised(otherBelow, rest);
    going += weight * rest * (otherBelow - otherOut) * oneBelow * raised(otherBelow, rest - 1);
  });
  return [Math.max(0, benefit), Math.max(0, noArmLeft), going];
}

/** When the last look `ends` the trial, all that do not reject there count as having no arm left. */
export function stopping(control: SharedControl, boundary: Boundary, drifts: Drifts, ends = true): Stopping {
  const result: Stopping = { benefit: [], noArmLeft: [], running: [], arms: [] };
  let [running, arms] = [1, control.treatments];
  boundary.information.forEach((_, k) => {
    const final = ends && k === boundary.information.length - 1;
    const [benefit, noArmLeft, going] = stoppingAt(
      armPathTo(control, boundary, k, 'outcomes'),
      drifts,
      final,
    );
    result.benefit.push(Math.min(running, benefit));
    result.noArmLeft.push(final ? Math.max(0, running - benefit) : noArmLeft);
    result.running.push(running);
    result.arms.push(arms);
    running = Math.max(0, running - benefit - noArmLeft);
    arms = Math.max(0, going);
  });
  return result;
}
