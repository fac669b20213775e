// The chance that one arm is rejected, or is rejected and is the best, when the trial stops.
import { last, sum } from '../numerics/arrays.ts';
import { density, lowerTail, upperTail } from '../numerics/normal.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { Arm } from './arm.ts';
import { type ArmPath, exits, stepInto } from './arm-path.ts';
import { armPathTo, overControlPaths } from './control-paths.ts';
import { ownShare, type SharedControl, sharpness, stepFor } from './lattice.ts';
import { type Drifts, raised, stopping } from './outcomes.ts';

/** The lead arm crosses at the last look and no arm has before. The control's last increment merges with its own. */
function leadCrosses(armPath: ArmPath, { lead, others }: Drifts): number {
  const { boundary, increments, control } = armPath;
  const increment = last(increments);
  const one = new Arm(armPath, lead, [
    (score) => exits.benefit(boundary, increments.length - 1, score + lead * increment, Math.sqrt(increment)),
  ]);
  const other = new Arm(armPath, others, []);
  let chance = 0;
  overControlPaths(armPath, [one, other], 1, (weight) => {
    chance += weight * one.read(0, 1)[0] * raised(1 - other.stopped, control.treatments - 1);
  });
  return chance;
}

/** Where the lead arm's score, less the control's last increment, can lie when it crosses; and the step between. */
function winningScores(armPath: ArmPath, lead: number): { scores: number[]; step: number } {
  const { control, boundary, increments } = armPath;
  const [time, increment] = [last(boundary.information), last(increments)];
  const reach = Math.sqrt(2 * control.accuracy);
  const own = ownShare(control) * Math.sqrt(increment);
  const shared = control.loading * Math.sqrt(increment);
  const step = stepFor(control, 1 / shared ** 2 + (1 + sharpness(control, increment / time)) / own ** 2);
  const before = (boundary.efficacy.at(-2) ?? 0) * Math.sqrt(time - increment);
  const lowest = Math.max(
    last(boundary.efficacy) * Math.sqrt(time) - reach * shared,
    lead * time - reach * Math.sqrt(time),
  );
  const highest = Math.min(before + lead * increment + reach * own, lead * time + reach * Math.sqrt(time));
  const length = Math.max(0, Math.ceil((highest - lowest) / step) + 1);
  return { scores: Array.from({ length }, (_, n) => lowest + n * step), step };
}

/**
 * The same, and it has the largest z. The control's last increment is common to all arms, so with x the lead
 * arm's score without it, this is ∫ f(x) P(another arm is out, or below x)ᵐ⁻¹ P(the increment lifts x to the bound) dx.
 */
function leadWins(armPath: ArmPath, { lead, others }: Drifts): number {
  const { control, boundary, increments } = armPath;
  const k = increments.length - 1;
  const { scores, step } = winningScores(armPath, lead);
  const { shift, sd } = stepInto(armPath, k, lead, 0);
  const bound = boundary.efficacy[k] * Math.sqrt(boundary.information[k]);
  const lifted = scores.map(
    (x) => step * lowerTail((x - bound) / (control.loading * Math.sqrt(increments[k]))),
  );
  const one = new Arm(
    armPath,
    lead,
    scores.map((x) => (score) => density((x - score - shift) / sd) / sd),
  );
  const other = new Arm(
    armPath,
    others,
    scores.map((x) => (score) => upperTail((x - score - others * increments[k]) / sd)),
  );
  const rest = control.treatments - 1;
  let chance = 0;
  overControlPaths(armPath, [one, other], scores.length, (weight) => {
    const unstopped = 1 - other.stopped;
    const densities = one.read(0, scores.length);
    const above = other.read(0, scores.length);
    let total = 0;
    for (let n = 0; n < scores.length; n++)
      total += lifted[n] * densities[n] * raised(unstopped - above[n], rest);
    chance += weight * total;
  });
  return chance;
}

export function powerOf(
  control: SharedControl,
  boundary: Boundary,
  drifts: Drifts,
  counted: 'best' | 'arm' | 'any',
): number {
  if (counted === 'any') return Math.min(1, sum(stopping(control, boundary, drifts).benefit));
  const atLook = counted === 'best' && control.treatments > 1 ? leadWins : leadCrosses;
  const chances = boundary.efficacy.map((z, k) =>
    z === Infinity ? 0 : atLook(armPathTo(control, boundary, k, 'outcomes'), drifts),
  );
  return Math.min(1, sum(chances));
}
