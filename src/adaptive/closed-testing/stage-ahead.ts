// The allocation and the intersection test of a stage that has not taken place yet.
import type { ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import { last } from '../../numerics/arrays.ts';
import { noAnswer } from '../../refusal.ts';
import type { StagesByHypothesis } from './by-hypothesis.ts';
import { planIntersection } from './plan-intersection.ts';
import { type SingleStep, singleStepOf } from './single-step.ts';

/** The entry for a stage, or else the latest one. */
function entryFor(given: number | number[] | undefined, stage: number): number | undefined {
  return Array.isArray(given) ? (given[stage] ?? last(given)) : given;
}

/** `chosen` are the hypotheses that go on, and `planned` is the endpoint of one comparison. */
export function stageAhead(
  request: ClosedTestRequest,
  results: StagesByHypothesis,
  chosen: readonly number[],
  planned: EndpointSpec,
): { spec: EndpointSpec; singleStep: SingleStep } {
  const stage = request.hypotheses[0].stages.length;
  const hypotheses = request.hypotheses.map(({ name, stages, weights, allocationRatio }) => ({
    name,
    stages: stages.slice(-1),
    weights: weights && [weights[stage] ?? last(weights)],
    allocationRatio: entryFor(allocationRatio, stage),
  }));
  const specs = chosen.map(
    (i) => endpointAnalysis(planned).forArm?.(hypotheses[i].allocationRatio) ?? planned,
  );
  if (new Set(specs.map((spec) => JSON.stringify(spec))).size > 1) {
    throw noAnswer(
      '/nextStage/hypotheses',
      'The arms that go on differ in allocationRatio, so they have no common size. Give them one ratio for the next stage.',
    );
  }
  const weightless = chosen.filter((i) => hypotheses[i].weights?.[0] === 0);
  if (weightless.length > 0 && weightless.length < chosen.length) {
    throw noAnswer(
      `/hypotheses/${weightless[0]}/weights`,
      `${hypotheses[weightless[0]].name} has the weight 0 in the next stage, so its power rests on the others and cannot be found. Give it a weight for that stage, or simulate the trial.`,
    );
  }
  const ahead = { ...request, hypotheses };
  const latest = results.map((own) => own.slice(stage - 1));
  const singleStep = singleStepOf(ahead, planIntersection(ahead, latest));
  return { spec: specs[0], singleStep: (_, members, i, z) => singleStep(0, members, i, z) };
}
