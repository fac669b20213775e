// What subjects with negative binomial counts add to the information (Mütze and others 2019).
import type { Arms } from '../../../schemas/design/boundaries.ts';
import { integrate } from '../../numerics/quadrature.ts';
import type { AccrualPeriod } from '../endpoint.ts';

/** One arm. A subject is followed until dropping out, for at most `exposure`. */
export interface CountArm {
  rate: number;
  dispersion: number;
  dropoutHazard: number;
  exposure: number;
}

/** After this many mean times to dropping out, nobody is left. */
const ALL_LOST = 40;
const ORDER = 12;

/**
 * An exposure s gives the information h(s) = λs / (1 + φλs) on log λ. This is ∫ h′(s) e^(−δs) weight(s) ds over the
 * first `time` of follow-up. Each panel is three times as far out as the last, since h′ flattens as it falls.
 */
function accumulated(arm: CountArm, time: number, weight: (since: number) => number): number {
  const { rate, dispersion, dropoutHazard } = arm;
  const end = Math.min(time, arm.exposure, ALL_LOST / dropoutHazard);
  const gain = (s: number): number =>
    (rate * Math.exp(-dropoutHazard * s) * weight(s)) / (1 + dispersion * rate * s) ** 2;
  let total = 0;
  for (let from = 0, to = 1 / (dispersion * rate + dropoutHazard); from < end; from = to, to *= 3) {
    total += integrate(gain, from, Math.min(to, end), ORDER);
  }
  return total;
}

/** From one subject who is followed for as long as the trial allows. */
export function fullInformation(arm: CountArm): number {
  if (arm.dropoutHazard === 0) return 1 / (1 / (arm.rate * arm.exposure) + arm.dispersion);
  return accumulated(arm, Infinity, () => 1);
}

/** By calendar `time`, if every subject were in this arm. */
export function informationBy(accrual: readonly AccrualPeriod[], arm: CountArm, time: number): number {
  /** From one subject for each unit of time, entering from `since` ago until now. */
  const fromSteadyEntry = (since: number): number => accumulated(arm, since, (s) => since - s);
  let information = 0;
  let since = time;
  let outer = fromSteadyEntry(since);
  for (const { duration, rate } of accrual) {
    since -= duration;
    const inner = fromSteadyEntry(since);
    information += rate * (outer - inner);
    outer = inner;
  }
  return information;
}

/** On the log rate ratio. `ofArm` is an arm's information for each unit of `sizes`; a reference rate has no variance. */
export function ratioInformation(sizes: Arms, ofArm: (arm: keyof Arms) => number): number {
  const variance = (arm: keyof Arms): number => (sizes[arm] === 0 ? 0 : 1 / (sizes[arm] * ofArm(arm)));
  return 1 / (variance('control') + variance('treatment'));
}
