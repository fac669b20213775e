// The size of the next stage of a real trial with several hypotheses, or the conditional power of a stated one.

import type { ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import type { NextStageAnswer, NextStageRequest } from '../../../schemas/adaptive/next-stage.ts';
import type { Warning } from '../../../schemas/common.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { invalid, noAnswer, repointed } from '../../refusal.ts';
import type { CombinationTest } from '../combination/combination.ts';
import { trendEffect, unitDrift } from '../reestimation/assumptions.ts';
import { LARGEST_STAGE, Reestimator } from '../reestimation/reestimator.ts';
import { limitWarnings, smallestStage, varianceWarnings, wholeStage } from '../reestimation/size-answer.ts';
import { readSizeRule } from '../reestimation/size-rule.ts';
import { activeAt, type StagesByHypothesis } from './by-hypothesis.ts';
import { ClosedTest } from './closed-test.ts';
import { interimOf } from './interim.ts';
import type { IntersectionTest } from './intersections.ts';
import { hasSingleStep } from './single-step.ts';
import { stageAhead } from './stage-ahead.ts';

function continuing({ hypotheses }: ClosedTestRequest, next: NextStageRequest, open: number): number[] {
  return next.hypotheses.map((name, j) => {
    const i = hypotheses.findIndex((hypothesis) => hypothesis.name === name);
    const at = `/nextStage/hypotheses/${j}`;
    if (i < 0 || next.hypotheses.indexOf(name) < j)
      throw invalid(
        at,
        `${name} is not the name of a hypothesis, or is given twice. Name each one that goes on, once.`,
      );
    if ((open >> i) & 1) return i;
    throw noAnswer(at, `${name} has been dropped or decided, so another stage cannot change its verdict.`);
  });
}

export function nextStage(
  request: ClosedTestRequest,
  test: CombinationTest,
  intersection: IntersectionTest,
  results: StagesByHypothesis,
  warnings: Warning[],
): NextStageAnswer | undefined {
  const { nextStage: next, hypotheses } = request;
  if (!next) return undefined;
  if (!request.endpoint)
    throw invalid('/endpoint', 'endpoint is missing, but nextStage needs its effect and variance.');
  const { size: stated, targetPower, assuming, minStageSize = 0, maxStageSize } = next;
  if ((stated === undefined) === (targetPower === undefined) || (stated && (minStageSize || maxStageSize)))
    throw invalid(
      '/nextStage',
      'Give either size, for its conditional power, or targetPower with any floor and cap.',
    );
  const stage = hypotheses[0].stages.length;
  const closed = new ClosedTest(test, intersection, hypotheses.length);
  let open = 0;
  for (let k = 0; k < stage; k++) {
    const active = activeAt(results, k);
    open =
      active &
      ~closed.step(
        k,
        results.map((own) => own[k]?.z ?? 0),
        active,
      ) &
      ~closed.lost();
  }
  const chosen = continuing(request, next, open);
  if (chosen.length > 1 && !hasSingleStep(request))
    throw noAnswer(
      '/nextStage/hypotheses',
      `With ${request.intersection}, conditional power is found only for one hypothesis that goes on alone.`,
    );

  const { spec, singleStep } = stageAhead(request, results, chosen, endpointOf(request.endpoint).stagewise());
  const endpoint = endpointOf(spec);
  const going = chosen.reduce((set, i) => set | (1 << i), 0);
  const floor = Math.max(minStageSize, Math.min(smallestStage(endpoint), maxStageSize ?? Infinity));
  const fields = { targetPower: targetPower ?? 0.5, assuming, minStageSize: floor, maxStageSize };
  const reestimator = new Reestimator(
    test,
    repointed(
      (at) => `/nextStage${at}`,
      () => readSizeRule(fields),
    ),
    Number.NaN,
  );
  const arms = chosen.map((i) => {
    const trend = (): number =>
      repointed(
        (at) => `/hypotheses/${i}${at}`,
        () => trendEffect(results[i], endpoint),
      );
    const effect = assuming === 'trend' ? trend() : endpoint.scale.designEffect;
    const interim = interimOf(closed, singleStep, i, { stage, going, drift: unitDrift(spec, effect) });
    return { name: hypotheses[i].name, effect, interim, size: stated ?? reestimator.nextSize(interim) };
  });
  const sizing = arms.reduce((a, b) => (b.size < a.size === (next.powerFor === 'best') ? b : a));
  const { size } = sizing;
  if (size > LARGEST_STAGE)
    throw noAnswer(
      '/nextStage/maxStageSize',
      `No size gives ${sizing.name} the targetPower. Give maxStageSize to see what a capped stage would do.`,
    );
  if (!stated) warnings.push(...limitWarnings(reestimator, sizing.interim, size));
  warnings.push(...varianceWarnings(results[chosen[0]], endpoint));
  const { control, treatment } = wholeStage(size, maxStageSize ?? Infinity, endpoint) ?? {};
  return {
    size,
    rounded: treatment === undefined ? undefined : { control, treatment },
    lowerBound: chosen.length > 1,
    hypotheses: arms.map(({ name, effect, interim }) => ({
      name,
      effect,
      conditionalPower: reestimator.conditionalPower(interim, size),
    })),
  };
}
