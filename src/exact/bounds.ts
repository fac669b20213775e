// Bounds on counts. Spending takes at each look the boldest count that keeps the error so far within what may be spent.
import type { BinomialModel } from './model.ts';
import {
  AT_START,
  atLeast,
  atMost,
  type CountLook,
  type CountPaths,
  continuing,
  grown,
  NO_FUTILITY,
} from './paths.ts';

/** A bound is given in successes, or found from the cumulative error that it may reach. */
export type CountRule = { successes: number } | { allowed: number };

export interface LookRules {
  size: number;
  efficacy: CountRule;
  futility: CountRule;
  /** At a final look every trial that does not reject stops for futility. */
  final: boolean;
}

/** An error that equals its allowance but for rounding is within it. */
export const ROUNDING = 1 + 1e-12;

export const NEVER = { efficacy: { successes: Infinity }, futility: { successes: NO_FUTILITY } };

function fewestToReject({ size, chances }: CountPaths, room: number): number {
  let successes = size + 1;
  for (let tail = 0; successes > 0 && room > 0; successes--) {
    tail += chances[successes - 1];
    if (tail > room) break;
  }
  return successes > size ? Infinity : successes;
}

function mostToGiveUp({ size, chances }: CountPaths, room: number): number {
  let successes = NO_FUTILITY;
  for (let tail = 0; successes < size && room > 0; successes++) {
    tail += chances[successes + 1];
    if (tail > room) break;
  }
  return successes;
}

/** α is spent under the null, counting on futility only if it binds. β is spent under the design effect. */
export function solveCounts(
  model: BinomialModel,
  rules: readonly LookRules[],
  binding: boolean,
): CountLook[] {
  const spendsBeta = rules.some((rule) => 'allowed' in rule.futility && !rule.final);
  let [ifNull, ifAlternative] = [AT_START, AT_START];
  let [alpha, beta] = [0, 0];
  return rules.map((rule) => {
    const { size } = rule;
    ifNull = grown(ifNull, size, model.underNull);
    if (spendsBeta) ifAlternative = grown(ifAlternative, size, model.underAlternative);
    const efficacy =
      'successes' in rule.efficacy
        ? rule.efficacy.successes
        : fewestToReject(ifNull, rule.efficacy.allowed * ROUNDING - alpha);
    const own = (given: CountRule): number =>
      'successes' in given ? given.successes : mostToGiveUp(ifAlternative, given.allowed * ROUNDING - beta);
    const look = { size, efficacy, futility: Math.min(rule.final ? size : own(rule.futility), efficacy - 1) };
    alpha += atLeast(ifNull, efficacy);
    beta += atMost(ifAlternative, look.futility);
    ifNull = continuing(ifNull, { efficacy, futility: binding ? look.futility : NO_FUTILITY });
    if (spendsBeta) ifAlternative = continuing(ifAlternative, look);
    return look;
  });
}
