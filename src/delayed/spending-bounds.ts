// Error spending with a delayed response (Jennison 2022, 2.2). With cₖ = z(α) at every interim look,
//   bₖ: P₀(running, Zₖ ≥ bₖ, Z̃ₖ ≥ cₖ) is the α increment;
//   aₖ: P_δ(running, and Zₖ ≤ aₖ or else Zₖ ≥ bₖ with Z̃ₖ < cₖ) is the β increment.
// A stop at aₖ never rejects, so the null paths may ignore that bound.
import type { DelayedSpec } from '../../schemas/delayed/request.ts';
import { type AnyBound, skips, spendingOf } from '../design/bounds/families.ts';
import { spendingRules } from '../design/bounds/spending-rules.ts';
import { spendsAfter } from '../design/monitoring/issued.ts';
import { criticalZ } from '../design/planning/sizing.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { deepestAhead } from '../sequential/crossing.ts';
import { chanceAbove, solveAbove, solveBelow } from '../sequential/exits.ts';
import { advance, type Paths, startPaths } from '../sequential/paths.ts';
import { SMALLEST_SPEND } from '../sequential/solve.ts';
import type { Spending } from '../sequential/spending.ts';
import { afterEfficacy, afterFutility, type Stops, verdicts } from './outcomes.ts';
import { type DelayedRule, finalLook, type RuleLook, type Timepoint } from './rule.ts';

export interface SpendingLook extends Timepoint {
  /** The spending time: 1 at a final analysis. */
  time: number;
  /** Whether recruitment is complete, so that nothing is left to stop. */
  closed?: boolean;
  /** Its bounds, if a trial's record has them. They stand, and later looks spend the α that they have left. */
  issued?: RuleLook;
}

export interface SolvedRule {
  rule: DelayedRule;
  underAlternative: Stops[];
}

/** What each look spends of `total`. A skipped or closed look passes its share on. */
export function spendsAt(
  looks: readonly SpendingLook[],
  spending: Spending,
  total: number,
  skipped: (k: number) => boolean = () => false,
): number[] {
  const times = looks.map((look) => look.time);
  const rules = spendingRules(spending, total, times, (k) => times[k] < 1 && (looks[k].closed || skipped(k)));
  return rules.map(({ spend }) => (spend >= SMALLEST_SPEND ? spend : 0));
}

/** bₖ; −Infinity when stopping every trial would still spend too little. */
export function efficacyBound(
  paths: Paths,
  at: Timepoint,
  decision: number,
  spend: number,
  guess?: number,
): number {
  if (spend === 0) return Infinity;
  if (chanceAbove(paths, at.decidedAt, decision) <= spend) return -Infinity;
  const shortfall = (lower: number): number =>
    Math.log(spend / verdicts(paths, at, { lower, upper: Infinity }, decision).reject);
  // Without reversals the bound would be the ordinary one; they only lower it.
  const start =
    guess !== undefined && Number.isFinite(guess) ? guess : solveAbove(paths, at.information, spend);
  return findRoot(shortfall, { sought: 'an efficacy bound', start, slope: Math.max(1, start) });
}

/** For each look, how deep in a tail the later spends lie. */
function depthsAhead(spends: readonly number[], least: number): number[] {
  return deepestAhead(spends.map((spend) => Math.max(least, spend > 0 ? upperQuantile(spend) : 0)));
}

/** The bounds of an error-spending design at these looks. `guess` is a nearby solution. */
export function spendingBounds(
  spec: DelayedSpec,
  looks: readonly SpendingLook[],
  drift: number,
  guess?: DelayedRule,
): SolvedRule {
  const planned = spec.looks.map((look) => look.observed);
  const spendsOf = (bound: AnyBound | undefined, total: number): number[] => {
    const spending = bound && spendingOf(bound, planned);
    return spending ? spendsAt(looks, spending, total, (k) => skips(bound, k)) : looks.map(() => 0);
  };
  const [plannedAlphas, betas] = [
    spendsOf(spec.efficacy, spec.alpha),
    spendsOf(spec.futility, 1 - spec.power),
  ];
  let alphas = plannedAlphas;
  let issuedAlpha = 0;
  const decision = criticalZ(spec);
  const [nullDepths, depths] = [depthsAhead(alphas, 0), depthsAhead(betas, Math.abs(drift - decision))];
  let [nullPaths, paths] = [startPaths(0), startPaths(drift)];
  const solved: RuleLook[] = [];
  const underAlternative: Stops[] = [];
  // Reversals may use more than a look's share of β; later looks then make up for it.
  let betaLeft = 0;

  for (const [k, { information, decidedAt, time, issued }] of looks.entries()) {
    const at = { information, decidedAt };
    const look =
      issued ??
      (time === 1
        ? finalLook(information, solveAbove(nullPaths, information, alphas[k]))
        : {
            ...at,
            efficacy: efficacyBound(nullPaths, at, decision, alphas[k], guess?.looks[k].efficacy),
            futility: -Infinity,
            decision,
          });
    if (issued) {
      issuedAlpha += afterEfficacy(nullPaths, issued).reject;
      alphas = spendsAfter(plannedAlphas, k + 1, issuedAlpha) ?? plannedAlphas;
    }
    const efficacy = afterEfficacy(paths, look);
    betaLeft += betas[k] - efficacy.accept;
    if (time < 1 && betas[k] > 0 && betaLeft >= SMALLEST_SPEND) {
      const near = guess?.looks[k].futility ?? drift * Math.sqrt(information) - upperQuantile(betaLeft);
      if (!issued) look.futility = Math.min(look.efficacy, solveBelow(paths, information, betaLeft, near));
      betaLeft = 0;
    }
    solved.push(look);
    underAlternative.push({ efficacy, futility: afterFutility(paths, look, false) });
    if (k === looks.length - 1) break;

    const onward = (from: Paths, lower: number, depth: number): Paths =>
      advance(from, information, [{ lower, upper: look.efficacy }], looks[k + 1].information, {
        depth,
        thetaSpread: 0,
      });
    paths = onward(paths, look.futility, depths[k]);
    nullPaths = onward(nullPaths, spec.futility?.binding ? look.futility : -Infinity, nullDepths[k]);
  }
  return { rule: { looks: solved, rejectsAfterFutility: false }, underAlternative };
}
