// The analysis of an adaptive trial with several hypotheses.

import type {
  ClosedHypothesis,
  ClosedTestAnswer,
  ClosedTestRequest,
} from '../../../schemas/adaptive/closed-tests.ts';
import type { Stage } from '../../../schemas/adaptive/stages.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { invalid } from '../../refusal.ts';
import { orWarn } from '../combination/analyse.ts';
import { testFor } from '../combination/describe-test.ts';
import { repeatedPOf } from '../combination/repeated-p.ts';
import { stageSignWarnings } from '../combination/stage-signs.ts';
import { endpointOrDefault, readStages, stageWarnings } from '../stages/read-stages.ts';
import { stated } from './by-hypothesis.ts';
import { checkHypotheses, closedTable } from './closed-table.ts';
import { nextStage } from './next-stage.ts';
import { controlWarnings } from './plan-dunnett.ts';
import { planIntersection } from './plan-intersection.ts';
import { withPooledVariance } from './pooled-variance.ts';
import { selectedEstimates } from './selected-estimate.ts';
import { simultaneousIntervals } from './simultaneous-intervals.ts';
import { singleStepOf } from './single-step.ts';

const CUMULATIVE_LOG_RANK: Warning = {
  code: 'cumulative-log-rank',
  message:
    'Log-rank increments keep the familywise error only if the interim choices used nothing but the log-rank statistics. If progression or another early outcome played a part, test each cohort of subjects as a stage (POST /adaptive/survival-cohorts).',
};

/** The stages of hypothesis i until it was dropped. */
function activeStages(hypotheses: readonly ClosedHypothesis[], i: number): Stage[] {
  const { name, stages } = hypotheses[i];
  const at = `/hypotheses/${i}`;
  const count = hypotheses[0].stages.length;
  if (stages.length !== count) {
    throw invalid(
      `${at}/stages`,
      `stages has ${stages.length} entries, but the first hypothesis has ${count}. Give each the same number, with null from the stage at which it was dropped.`,
    );
  }
  if (stages[0] === null) {
    throw invalid(
      `${at}/stages/0`,
      `${name} is null at stage 1, but every hypothesis takes part in the first stage. Give its result, or leave it out if it never began.`,
    );
  }
  const returned = stages.findIndex((stage, k) => stage !== null && stages[k - 1] === null);
  if (returned >= 0) {
    throw invalid(
      `${at}/stages/${returned}`,
      `${name} has a result at stage ${returned + 1}, but was dropped at stage ${stages.indexOf(null) + 1}. A dropped hypothesis cannot return: use null from then on.`,
    );
  }
  return stages.filter((stage) => stage !== null);
}

/** An arm's own allocation counts where the size of stage k is turned into information. */
function endpointOfArm(
  spec: EndpointSpec | undefined,
  hypothesis: ClosedHypothesis,
  i: number,
  k: number,
): EndpointSpec | undefined {
  const { allocationRatio, stages } = hypothesis;
  if (!spec || allocationRatio === undefined) return spec;
  if (Array.isArray(allocationRatio) && stages[k]?.logRank?.events) {
    throw invalid(
      `/hypotheses/${i}/allocationRatio`,
      'allocationRatio varies by stage, so cumulative events do not give the information. Send logRank.information, or one ratio.',
    );
  }
  if (endpointOf(spec).arms === 1) return spec;
  return endpointAnalysis(spec).forArm?.(stated(hypothesis, 'allocationRatio', i, k)) ?? spec;
}

export function analyseClosed(request: ClosedTestRequest): ClosedTestAnswer {
  const { hypotheses } = request;
  const active = hypotheses.map((_, i) => activeStages(hypotheses, i));
  const count = hypotheses[0].stages.length;
  const reached = Math.max(...active.map((stages) => stages.length));
  if (reached < count) {
    throw invalid(
      `/hypotheses/0/stages/${reached}`,
      `Every hypothesis is null at stage ${reached + 1}. Send only the stages that have taken place.`,
    );
  }
  checkHypotheses(hypotheses, count);
  const { test, warnings } = testFor(request, count, `/hypotheses/0/stages/${count - 1}`);
  const sent = withPooledVariance(request, active);
  const results = hypotheses.map((hypothesis, i) => {
    const spec = request.endpoint;
    const read = readStages(sent[i], spec, `/hypotheses/${i}/stages`, (k) =>
      endpointOfArm(spec, hypothesis, i, k),
    );
    warnings.push(...stageWarnings(read, ` of ${hypothesis.name}`));
    warnings.push(
      ...stageSignWarnings(test, endpointOrDefault(spec).scale, active[i], read, ` of ${hypothesis.name}`),
    );
    return read;
  });
  if (active.some(([first]) => first.logRank)) warnings.push(CUMULATIVE_LOG_RANK);
  const statistics = hypotheses.map(({ name }, i) => ({ name, z: results[i].map(({ z }) => z) }));
  const intersection = planIntersection(request, results);
  const repeatedP = orWarn('repeatedP', warnings, () => repeatedPOf(request.combination, test));
  const table = closedTable(test, intersection, statistics, repeatedP);
  const estimates = simultaneousIntervals(
    request,
    test,
    results,
    singleStepOf(request, intersection),
    table.hypotheses,
    warnings,
  );
  const unbiased = selectedEstimates(request, test, intersection, results);
  return {
    ...table,
    hypotheses: table.hypotheses.map((verdict, i) => ({
      ...verdict,
      ...estimates[i],
      selectionAdjusted: unbiased[i],
    })),
    nextStage: nextStage(request, test, intersection, results, warnings),
    warnings: [...warnings, ...controlWarnings(request), ...table.warnings],
  };
}
