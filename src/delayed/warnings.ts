// What a statistician should know about a valid rule.
import type { Warning } from '../../schemas/common.ts';
import type { DelayedSpec } from '../../schemas/delayed/request.ts';
import { skips } from '../design/bounds/families.ts';
import { boundWarnings } from '../design/bounds/health.ts';
import { criticalZ } from '../design/planning/sizing.ts';
import { quoted } from '../refusal.ts';
import type { DescribedRule } from './describe-looks.ts';
import { type DelayedRule, recruitmentBoundary } from './rule.ts';
import { sequentialSpec } from './spec.ts';

/** Of the stops for efficacy under the design effect, more than this share being reversed is worth a word. */
const FREQUENT_REVERSALS = 0.1;

/** `open` is the number of looks, from the first, at which recruitment could stop. */
export function ruleWarnings(
  spec: DelayedSpec,
  rule: DelayedRule,
  { looks }: DescribedRule,
  open: number,
): Warning[] {
  // A low efficacy bound stops recruitment but does not reject.
  const warnings = boundWarnings(
    sequentialSpec(spec),
    recruitmentBoundary(rule.looks.slice(0, open)),
    open,
  ).filter(({ code }) => code !== 'negative-efficacy-bound');
  const { futility } = spec;
  const interims = looks.slice(0, open);
  const usedUp = interims.find(
    (look, k) =>
      futility && !skips(futility, k) && !look.futility && (look.efficacy?.reversalAlternative ?? 0) > 0,
  );
  if (usedUp) {
    warnings.push({
      code: 'beta-used-by-reversals',
      message: `At look ${usedUp.look} the stops for efficacy that the pipeline reverses use all the type II error allowed so far, so it has no futility bound.`,
    });
  }
  const unsure = interims.find(
    ({ efficacy }) =>
      efficacy && efficacy.reversalAlternative > FREQUENT_REVERSALS * efficacy.stopAlternative,
  );
  if (unsure) {
    warnings.push({
      code: 'frequent-reversals',
      message: `Under the design effect, more than ${100 * FREQUENT_REVERSALS}% of the trials that stop for efficacy at look ${unsure.look} fail at the decision analysis.`,
    });
  }
  const fixedSample = criticalZ(spec);
  const lenient = looks.find((look) => look.decisionZ < fixedSample - 1e-6);
  if (lenient) {
    const remedy = spec.minimize ? ' holdDecisionBounds: true keeps it there or above.' : '';
    warnings.push({
      code: 'decision-below-fixed-sample',
      message: `The decision bound at look ${lenient.look} is ${quoted(lenient.decisionZ)}, below the fixed-sample ${quoted(fixedSample)}: the test could reject with a nominal p above alpha.${remedy}`,
    });
  }
  return warnings;
}
