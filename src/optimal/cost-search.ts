// The two costs at which the Bayes rule has a stated α and β. That rule then has the least expected size
// of all rules with those error rates, since any that did better would also have a lower Bayes risk.
import { upperQuantile } from '../numerics/normal.ts';
import { findRootPair, type Pair, type PairRoot } from '../numerics/root-pair.ts';
import { findRoot } from '../numerics/roots.ts';
import { noAnswer, type Refusal } from '../refusal.ts';
import type { Costs } from './losses.ts';

export interface ErrorRates {
  alpha: number;
  beta: number;
}

export interface CostTarget extends ErrorRates {
  /** The mean of z at the maximum information; it must exceed z(α) + z(β). */
  drift: number;
  /** A refusal that says more than the general one. */
  failure?: () => Refusal;
}

/** Pass `root` back as `near` to start a similar search from it. */
export interface CostSolution<Rule> {
  rule: Rule;
  root: PairRoot;
}

/** Accepted error in z(α) and z(β): by the fast search, and by the bracketed one behind it. */
const FAST_RESIDUAL = 3e-10;
const RESIDUAL = 2e-8;

/** The costs' logarithms stay within this, so that their products with likelihood ratios are doubles. */
const LARGEST_LOG_COST = 300;

/** What a fixed design pays in size for each error: −∂n/∂α = 2n / ((z(α) + z(β)) φ(z(α))). */
function fixedDesignCosts(zAlpha: number, zBeta: number): Pair {
  const common = Math.log(4 / (zAlpha + zBeta));
  return [common + 0.5 * zAlpha * zAlpha, common + 0.5 * zBeta * zBeta];
}

/** `ruleAt` solves the Bayes problem, with sizes of the order of 1, and gives its rule's error rates. */
export function searchCosts<Rule extends ErrorRates>(
  ruleAt: (costs: Costs) => Rule,
  target: CostTarget,
  near?: PairRoot,
): CostSolution<Rule> {
  const [zAlpha, zBeta] = [upperQuantile(target.alpha), upperQuantile(target.beta)];
  const start = near ?? { at: fixedDesignCosts(zAlpha, zBeta) };
  let rule!: Rule;
  const excess = ([logTypeOne, logTypeTwo]: Pair): Pair => {
    rule = ruleAt({ logTypeOne, logTypeTwo });
    return [upperQuantile(rule.alpha) - zAlpha, upperQuantile(rule.beta) - zBeta];
  };

  // The drift that early stopping wastes falls as a power of the costs, so its logarithm is nearly linear.
  const slack = target.drift - zAlpha - zBeta;
  const straightened = (costs: Pair): Pair => {
    const [one, two] = excess(costs);
    return [one - two, -slack * Math.log1p(-(one + two) / slack)];
  };
  const root = findRootPair(straightened, start, { residual: FAST_RESIDUAL, longestStep: 3 });
  if (root) return { rule, root };

  // The Bayes risk is concave in the costs: α falls with λ₀, and with α held β falls with λ₁.
  const limits = {
    sought: 'the costs',
    slope: 0.3,
    lower: -LARGEST_LOG_COST,
    upper: LARGEST_LOG_COST,
    residual: RESIDUAL,
    failure:
      target.failure ??
      (() => noAnswer('', 'The search for the costs that give alpha and the power did not converge.')),
  };
  let at = start.at;
  let misses!: Pair;
  const holdingAlpha = (logTypeTwo: number): number => {
    const alphaExcess = (logTypeOne: number): number => {
      at = [logTypeOne, logTypeTwo];
      misses = excess(at);
      return misses[0];
    };
    findRoot(alphaExcess, { ...limits, start: at[0] + logTypeTwo - at[1] });
    return Math.abs(misses[1]) < FAST_RESIDUAL ? 0 : misses[1];
  };
  findRoot(holdingAlpha, { ...limits, start: at[1] });
  return { rule, root: { at } };
}
