// The stage sizes and futility bound with the least expected size. α fixes the critical value and the power
// fixes the second stage, which leaves the first stage and the futility bound to search over.

import { findMinimum } from '../../numerics/extrema/minimum.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer, quoted, type Refusal } from '../../refusal.ts';
import {
  averageSize,
  meansAt,
  powerCurve,
  powerOfPlan,
  type Setting,
  type StagePlan,
  standardError,
} from './plan.ts';
import { continuationChance, NO_EFFECTS, selectionChance } from './selection.ts';

const LARGEST_ARM = 1e8;

/** The second stage is at least this share of the first. */
const SMALLEST_RATIO = 0.01;

/** A futility bound this low stops nothing. */
const LOWEST_FUTILITY = -6;

/** Whole first stages tried on each side of the continuous optimum. */
const NEIGHBOURS = 3;

export function smallestSecond(first: number): number {
  return Math.max(1, SMALLEST_RATIO * first);
}

/** Subjects an arm for one comparison in one stage. */
function pairSize({ sd, effect, alpha, power }: Setting): number {
  return 2 * ((sd * (upperQuantile(alpha) - upperQuantile(power))) / effect) ** 2;
}

/** Whether some second stage gives the power, and enough trials go on to spend α. */
function feasible(setting: Setting, first: number, futilityZ: number): boolean {
  const stage = { treatments: setting.treatments, futilityZ };
  return (
    selectionChance(stage, meansAt(setting, first)) > setting.power + 1e-8 &&
    continuationChance(stage, NO_EFFECTS) > 1.001 * setting.alpha
  );
}

/** The plan with the smallest second stage that gives the power; undefined if there is none. */
function completed(setting: Setting, first: number, futilityZ: number): StagePlan | undefined {
  if (!feasible(setting, first, futilityZ)) return undefined;
  // A small second stage needs a finer grid, so it is tried only when a larger one is more than enough.
  for (const least of [Math.max(1, first / 2), smallestSecond(first)]) {
    const powerAt = powerCurve(setting, first, futilityZ, least);
    if (powerAt(least) >= setting.power) continue;
    const excess = (logSize: number): number =>
      upperQuantile(setting.power) - upperQuantile(powerAt(Math.exp(logSize)));
    const start = Math.log(Math.max(pairSize(setting), 2 * least));
    const logSize = findRoot(excess, {
      sought: 'the second stage',
      start,
      lower: Math.log(least),
      tolerance: 1e-9,
    });
    return { first, second: Math.exp(logSize), futilityZ };
  }
  return { first, second: smallestSecond(first), futilityZ };
}

function costOf(setting: Setting, plan: StagePlan | undefined): number {
  return plan ? averageSize(setting, plan) : Infinity;
}

function withBestFutility(setting: Setting, first: number): StagePlan | undefined {
  if (!feasible(setting, first, LOWEST_FUTILITY)) return undefined;
  const { x } = findMinimum((futilityZ) => costOf(setting, completed(setting, first, futilityZ)), {
    sought: 'the best futility bound',
    starts: [LOWEST_FUTILITY, -1, 0.5, 1.5],
    step: 0.5,
    lower: LOWEST_FUTILITY,
    upper: 8,
    tolerance: 1e-3,
  });
  return completed(setting, first, x);
}

/** With whole stages the power that is to spare goes into the highest futility bound that keeps it. */
function withHighestFutility(
  setting: Setting,
  { first, futilityZ: start }: StagePlan,
  second: number,
): StagePlan | undefined {
  const shortfall = (futilityZ: number): number =>
    feasible(setting, first, futilityZ)
      ? setting.power + 1e-9 - powerOfPlan(setting, { first, second, futilityZ })
      : Infinity;
  if (second < smallestSecond(first) || shortfall(LOWEST_FUTILITY) > 0) return undefined;
  const search = {
    sought: 'the futility bound',
    start,
    slope: 0.05,
    lower: LOWEST_FUTILITY,
    tolerance: 1e-9,
    residual: Infinity,
  };
  const futilityZ = findRoot(shortfall, search);
  // At the edge of what is feasible the search may end just outside it.
  return { first, second, futilityZ: shortfall(futilityZ) > 1e-9 ? futilityZ - 1e-7 : futilityZ };
}

/** Below this first stage the best arm is not selected often enough, whatever follows. */
function smallestFirst(
  setting: Setting,
  futilityAt: (first: number) => number,
  failure: () => Refusal,
): number {
  const excess = (logSize: number): number => {
    const first = Math.exp(logSize);
    return (
      selectionChance(
        { treatments: setting.treatments, futilityZ: futilityAt(first) },
        meansAt(setting, first),
      ) - setting.power
    );
  };
  if (excess(0) >= 0) return 1;
  if (excess(Math.log(LARGEST_ARM)) <= 0) throw failure();
  return Math.exp(
    findRoot(excess, {
      sought: 'the smallest first stage',
      start: 1,
      lower: 0,
      upper: Math.log(LARGEST_ARM),
    }),
  );
}

/** Whole stage sizes. `futilityEstimate`, if given, is held; otherwise the futility bound is searched for too. */
export function bestPlan(setting: Setting, futilityEstimate?: number): StagePlan {
  const free = futilityEstimate === undefined;
  if (pairSize(setting) > LARGEST_ARM) {
    throw noAnswer(
      '/effect',
      `This effect needs about ${quoted(pairSize(setting))} subjects an arm, and the limit is ${LARGEST_ARM}. Check that effect and sd are in the same units.`,
    );
  }
  const failure = (): Refusal =>
    noAnswer(
      free ? '/otherEffect' : '/futilityEstimate',
      `No first stage of up to ${LARGEST_ARM} an arm selects the best arm often enough for a power of ${setting.power} and still leaves alpha to spend. ${free ? 'Set otherEffect further below effect.' : 'Lower futilityEstimate, or leave it out to search for it.'}`,
    );
  const futilityAt = (first: number): number =>
    free ? LOWEST_FUTILITY : futilityEstimate / standardError(setting.sd, first);
  const planAt = (first: number): StagePlan | undefined =>
    free ? withBestFutility(setting, first) : completed(setting, first, futilityAt(first));

  const least = Math.log(smallestFirst(setting, futilityAt, failure));
  const base = Math.max(least, Math.log(pairSize(setting) / 30));
  const { x } = findMinimum((logSize) => costOf(setting, planAt(Math.exp(logSize))), {
    sought: 'the best first stage',
    starts: [0.01, 0.2, 0.7, 1.5, 2.5].map((offset) => base + offset),
    step: 0.5,
    lower: least,
    upper: Math.log(LARGEST_ARM) + 3,
    tolerance: 1e-3,
  });

  const whole: StagePlan[] = [];
  const nearest = Math.round(Math.exp(x));
  for (let first = Math.max(1, nearest - NEIGHBOURS); first <= nearest + NEIGHBOURS; first++) {
    const plan = planAt(first);
    if (!plan) continue;
    const up = Math.ceil(plan.second);
    whole.push({ ...plan, second: up });
    if (free)
      whole.push(...[up - 1, up].flatMap((second) => withHighestFutility(setting, plan, second) ?? []));
  }
  const valid = whole.filter((plan) => powerOfPlan(setting, plan) >= setting.power - 1e-9);
  if (valid.length === 0) throw failure();
  return valid.reduce((best, plan) => (costOf(setting, plan) < costOf(setting, best) ? plan : best));
}
