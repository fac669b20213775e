// The answer for a select-the-best trial: its design, given or searched for, and its decision.

import type { Warning } from '../../../schemas/common.ts';
import type { SelectBest, SelectBestRequest } from '../../../schemas/multiplicity/select-best.ts';
import { checkPower } from '../../design/planning/normalise.ts';
import { lowPowerWarnings } from '../../design/slips.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import { decide } from './decide.ts';
import {
  averageSize,
  expectedSize,
  meansAt,
  powerOfPlan,
  type Setting,
  type StagePlan,
  standardError,
} from './plan.ts';
import { bestPlan, smallestSecond } from './search.ts';
import { continuationChance, criticalPooledZ, NO_EFFECTS } from './selection.ts';

/** The grid grows as the second stage shrinks beside the first. */
const SMALLEST_GIVEN_RATIO = 1e-4;

/** Subjects an arm below which the normal approximation is doubtful. */
const SMALL_ARM = 5;

function settingOf(request: SelectBestRequest): Setting | undefined {
  const { effect, otherEffect } = request;
  if (effect === undefined) return undefined;
  if (otherEffect < effect) return { ...request, effect };
  throw invalid('/otherEffect', `otherEffect is ${otherEffect}, but it must be less than effect, ${effect}.`);
}

function planOf(request: SelectBestRequest, setting: Setting | undefined): StagePlan {
  const { perArm, futilityEstimate, sd, stages } = request;
  if (perArm) {
    const [first, second] = perArm;
    if (second < SMALLEST_GIVEN_RATIO * first) {
      throw invalid(
        '/perArm/1',
        `The second stage has ${second} an arm, but needs at least ${SMALLEST_GIVEN_RATIO} of the first's ${first}.`,
      );
    }
    return { first, second, futilityZ: (futilityEstimate ?? -Infinity) / standardError(sd, first) };
  }
  if (stages?.length) {
    throw invalid(
      '/perArm',
      'perArm is missing. Outcomes are analysed with the stage sizes of the protocol, such as [100, 500].',
    );
  }
  if (!setting) {
    throw invalid(
      '/effect',
      'Neither perArm nor effect was given. Give perArm, or effect to search for the stage sizes.',
    );
  }
  checkPower(setting);
  return bestPlan(setting, futilityEstimate);
}

function planWarnings({ first, second }: StagePlan, searched: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (Math.min(first, second) < SMALL_ARM) {
    const message = `A stage has ${Math.min(first, second)} subjects an arm, where the normal approximation is doubtful. Check the error rates by simulation.`;
    warnings.push({ code: 'small-sample', message });
  }
  if (searched && second <= Math.ceil(smallestSecond(first))) {
    const message =
      'The first stage that the selection needs gives the power by itself, so the second is as small as the search allows. Consider a one-look multi-arm design.';
    warnings.push({ code: 'second-stage-not-needed', message });
  }
  return warnings;
}

export function selectBest(request: SelectBestRequest): SelectBest {
  const { treatments, sd, alpha } = request;
  const setting = settingOf(request);
  const plan = planOf(request, setting);
  const { first, second, futilityZ } = plan;
  const stage = { treatments, futilityZ };
  const continueNull = continuationChance(stage, NO_EFFECTS);
  if (continueNull <= 1.0001 * alpha) {
    throw noAnswer(
      '/futilityEstimate',
      `futilityEstimate is ${request.futilityEstimate}, which lets only ${quoted(continueNull)} of trials go on when no treatment works: too few to spend alpha (${alpha}). Lower it.`,
    );
  }
  const criticalZ = criticalPooledZ(stage, second / first, alpha);
  const means = setting && meansAt(setting, first);
  const stops = futilityZ > -Infinity;
  const outcome = decide(request, plan, criticalZ);
  return {
    alpha,
    treatments,
    perArm: [first, second],
    futilityEstimate: stops ? (request.futilityEstimate ?? futilityZ * standardError(sd, first)) : null,
    futilityZ: stops ? futilityZ : null,
    criticalZ,
    criticalEstimate: criticalZ * standardError(sd, first + second),
    power: setting && powerOfPlan(setting, plan),
    continueNull,
    continueAlternative: means && continuationChance(stage, means),
    sampleSize: {
      first: (treatments + 1) * first,
      max: (treatments + 1) * first + 2 * second,
      expectedNull: expectedSize(treatments, plan, NO_EFFECTS),
      expectedAlternative: means && expectedSize(treatments, plan, means),
      expectedAverage: setting && averageSize(setting, plan),
    },
    ...outcome,
    warnings: [
      ...planWarnings(plan, !request.perArm),
      ...lowPowerWarnings(request.power),
      ...outcome.warnings,
    ],
  };
}
