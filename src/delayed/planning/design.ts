// From a normalised spec to a finished design for a delayed response.
import type { DelayedPlan } from '../../../schemas/delayed/design.ts';
import type { DelayedSpec } from '../../../schemas/delayed/request.ts';
import { checkUsable } from '../../design/planning/design.ts';
import { givenSize } from '../../design/planning/sizing.ts';
import { solveDesign } from '../../design/planning/solve.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { checkSpendable } from '../monitoring/observed-rule.ts';
import { asCrossing } from '../outcomes.ts';
import { type DelayedRule, recruitmentBoundary } from '../rule.ts';
import { ordinarySpec } from '../spec.ts';
import { spendingBounds } from '../spending-bounds.ts';
import { describeDelayed, type SolvedDelayed } from './describe.ts';
import { solveOptimal } from './optimal.ts';
import { checkPipelines, plannedLooks } from './pipelines.ts';

function solveSpending(spec: DelayedSpec, endpoint: Endpoint): SolvedDelayed {
  const ordinary = ordinarySpec(spec);
  let rule!: DelayedRule;
  const solved = solveDesign(ordinary, endpoint, (drift, { maxSize }) => {
    const found = spendingBounds(spec, plannedLooks(spec, maxSize), drift, rule);
    rule = found.rule;
    return {
      boundary: recruitmentBoundary(rule.looks),
      drift,
      underAlternative: asCrossing(found.underAlternative),
    };
  });
  checkPipelines(spec, solved.maxSize);
  checkUsable(ordinary, solved.boundary, givenSize(spec, endpoint) !== undefined);
  checkSpendable(spec, rule, () => '/efficacy');
  return { ...solved, rule };
}

export function planDelayed(spec: DelayedSpec): DelayedPlan {
  const endpoint = endpointOf(spec.endpoint);
  const solved = spec.minimize ? solveOptimal(spec, spec.minimize, endpoint) : solveSpending(spec, endpoint);
  return describeDelayed(spec, endpoint, solved);
}
