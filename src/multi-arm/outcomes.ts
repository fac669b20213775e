// What happens under given effects when the trial stops at the first benefit, or when no arm is left.
import { last } from '../numerics/arrays.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { Arm } from './arm.ts';
import { type ArmPath, exits } from './arm-path.ts';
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

/** A small whole power, many times faster than `**`. Up to 7, which is all the other arms, it needs no loop. */
export function raised(base: number, exponent: number): number {
  const square = base * base;
  const low = (exponent & 1 ? base : 1) * (exponent & 2 ? square : 1) * (exponent & 4 ? square * square : 1);
  return exponent < 8 ? low : base ** exponent;
}

/** One look's benefit and noArmLeft, and the expected arms that go on from it in trials that do. */
function stoppingAt(armPath: ArmPath, { lead, others }: Drifts, final: boolean): [number, number, number] {
  const rest = armPath.control.treatments - 1;
  const { weights } = last(armPath.lattices);
  const points = weights.length;
  const leaving: typeof exits.harm = (...at) => exits.futility(...at) + exits.harm(...at);
  const armOf = (theta: number): Arm =>
    new Arm(armPath, theta, [
      ...exitProbes(armPath, theta, exits.benefit),
      ...(final ? [] : exitProbes(armPath, theta, leaving)),
    ]);
  const one = armOf(lead);
  const other = lead === others || rest === 0 ? one : armOf(others);
  let [benefit, noArmLeft, going] = [0, 0, 0];
  const read = (arm: Arm, first: number, end: number): Float64Array => {
    if (!final) arm.read(points + first, points + end);
    return arm.read(first, end);
  };
  overWholePaths(armPath, other === one ? [one] : [one, other], final ? 1 : 2, (weight, first, end) => {
    const ones = read(one, first, end);
    const others = other === one ? ones : read(other, first, end);
    const noneStopped = (1 - one.stopped) * raised(1 - other.stopped, rest);
    const allDropped = one.dropped * raised(other.dropped, rest);
    let crossing = 0;
    let emptying = 0;
    let goingOn = 0;
    for (let n = first; n < end; n++) {
      const oneBelow = 1 - one.stopped - ones[n];
      const otherBelow = 1 - other.stopped - others[n];
      const restBelow = raised(otherBelow, rest);
      crossing += weights[n] * (noneStopped - oneBelow * restBelow);
      if (final) continue;
      const oneOut = one.dropped + ones[points + n];
      const otherOut = other.dropped + others[points + n];
      emptying += weights[n] * (oneOut * raised(otherOut, rest) - allDropped);
      goingOn += weights[n] * (oneBelow - oneOut) * restBelow;
      goingOn += weights[n] * rest * (otherBelow - otherOut) * oneBelow * raised(otherBelow, rest - 1);
    }
    benefit += weight * crossing;
    noArmLeft += weight * emptying;
    going += weight * goingOn;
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
