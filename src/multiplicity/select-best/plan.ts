// A select-the-best trial in subjects and differences, and what it does.
import type { SelectBestRequest } from '../../../schemas/multiplicity/select-best.ts';
import { chanceAbove } from '../../sequential/exits.ts';
import {
  continuationChance,
  criticalPooledZ,
  type FirstStage,
  type FirstStageMeans,
  NO_EFFECTS,
  selectedPaths,
} from './selection.ts';

export type Setting = Pick<SelectBestRequest, 'treatments' | 'sd' | 'alpha' | 'otherEffect' | 'power'> & {
  effect: number;
};

export interface StagePlan {
  /** Subjects in each arm in each stage. */
  first: number;
  second: number;
  futilityZ: number;
}

/** A mean of z this far out is as good as infinite, and keeps the grids within a double's digits. */
const LARGEST_MEAN = 1e4;

/** Of a difference between two arms of this size. */
export function standardError(sd: number, perArm: number): number {
  return sd * Math.sqrt(2 / perArm);
}

export function meansAt({ sd, effect, otherEffect }: Setting, first: number): FirstStageMeans {
  const error = standardError(sd, first);
  const lead = Math.min(effect / error, LARGEST_MEAN);
  return { lead, others: lead - (effect - otherEffect) / error };
}

/** Power at the least favourable configuration, for any second stage of at least `smallest` subjects an arm. */
export function powerCurve(
  setting: Setting,
  first: number,
  futilityZ: number,
  smallest: number,
): (second: number) => number {
  const stage: FirstStage = { treatments: setting.treatments, futilityZ };
  const underNull = selectedPaths(stage, NO_EFFECTS, smallest / first);
  const underAlternative = selectedPaths(stage, meansAt(setting, first), smallest / first);
  return (second) => {
    const critical = criticalPooledZ(stage, second / first, setting.alpha, underNull);
    return Math.min(1, chanceAbove(underAlternative, 1 + second / first, critical));
  };
}

export function powerOfPlan(setting: Setting, { first, second, futilityZ }: StagePlan): number {
  return powerCurve(setting, first, futilityZ, second)(second);
}

export function expectedSize(
  treatments: number,
  { first, second, futilityZ }: StagePlan,
  means: FirstStageMeans,
): number {
  return (treatments + 1) * first + 2 * second * continuationChance({ treatments, futilityZ }, means);
}

/** Thall, Simon and Ellenberg's objective: the mean over the null and the least favourable configuration. */
export function averageSize(setting: Setting, plan: StagePlan): number {
  const { treatments } = setting;
  return (
    (expectedSize(treatments, plan, NO_EFFECTS) +
      expectedSize(treatments, plan, meansAt(setting, plan.first))) /
    2
  );
}
