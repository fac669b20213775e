// Two ways to bring a look that would spend too much α down to its allowance.
import { findRoot } from '../../numerics/roots.ts';
import type { Paths } from '../../sequential/paths.ts';
import { SMALLEST_SPEND } from '../../sequential/solve.ts';
import { rejecting, stopsAt } from '../outcomes.ts';
import type { RuleLook } from '../rule.ts';
import { efficacyBound } from '../spending-bounds.ts';

/** A spend this little above its allowance, relatively, is the same but for rounding. */
const SAME_SPEND = 1e-9;

/** The look with its decision bound raised, if need be, until it spends no more α than `allowed`. */
export function raiseDecision(
  nullPaths: Paths,
  look: RuleLook,
  afterFutility: boolean,
  allowed: number,
): RuleLook {
  const margin = (decision: number): number =>
    Math.log(
      Math.max(allowed, SMALLEST_SPEND) / rejecting(stopsAt(nullPaths, { ...look, decision }, afterFutility)),
    );
  if (margin(look.decision) >= -SAME_SPEND) return look;
  const search = { sought: 'the decision bound', start: look.decision, lower: look.decision };
  return { ...look, decision: findRoot(margin, search) };
}

/**
 * The same for a look still to be taken, at which either bound may lead to rejection. Raising the decision
 * bound would stop trials for efficacy only to fail them, so the efficacy bound rises instead, unless most
 * of the allowance goes on rejections after a stop for futility.
 */
export function raiseBound(nullPaths: Paths, look: RuleLook, allowed: number): RuleLook {
  const { efficacy, futility } = stopsAt(nullPaths, look, true);
  if (efficacy.reject + futility.reject <= allowed * (1 + SAME_SPEND)) return look;
  const left = allowed - futility.reject;
  if (left < Math.max(futility.reject, SMALLEST_SPEND)) return raiseDecision(nullPaths, look, true, allowed);
  return { ...look, efficacy: efficacyBound(nullPaths, look, look.decision, left, look.efficacy) };
}
