// Repeated intervals that cover all effects together (Posch and others 2005). Each stage's p-value for an effect is
// adjusted for every hypothesis of that stage, so a limit is wrong only if the test of all the true effects rejects.
import type { ClosedTestRequest, ClosedVerdict } from '../../../schemas/adaptive/closed-tests.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { orWarn, unaidedTest } from '../combination/analyse.ts';
import type { CombinationTest } from '../combination/combination.ts';
import { isMeasured, type Limits, pooledTheta, repeatedInterval } from '../combination/estimation.ts';
import { endpointOrDefault } from '../stages/read-stages.ts';
import { activeAt, type StagesByHypothesis } from './by-hypothesis.ts';
import type { SingleStep } from './single-step.ts';

export function simultaneousIntervals(
  request: ClosedTestRequest,
  test: CombinationTest,
  results: StagesByHypothesis,
  singleStep: SingleStep,
  verdicts: readonly Pick<ClosedVerdict, 'rejected'>[],
  warnings: Warning[],
): Pick<ClosedVerdict, 'effect' | 'simultaneousInterval'>[] {
  const { scale } = endpointOrDefault(request.endpoint);
  const estimable = results.some((stages) => stages.every(isMeasured));
  const unaided = estimable && orWarn('simultaneousInterval', warnings, () => unaidedTest(request, test));
  return results.map((stages, i) => {
    if (!stages.every(isMeasured)) return {};
    const effect = scale.toEffect(pooledTheta(stages));
    const stage = unaided ? 1 + stages.findLastIndex((_, k) => unaided.criticalScore(k) < Infinity) : 0;
    const weightless = request.intersection === 'weighted-bonferroni' && hasNoWeight(request, i, stage);
    if (!unaided || stage === 0 || weightless) return { effect };
    const limits = orWarn(`simultaneousInterval of ${request.hypotheses[i].name}`, warnings, () =>
      repeatedInterval(unaided, stages.slice(0, stage), scale, (k, z) =>
        singleStep(k, activeAt(results, k), i, z),
      ),
    );
    if (!limits) return { effect };
    return {
      effect,
      simultaneousInterval: { ...(verdicts[i].rejected ? limits : reachingNull(limits, scale)), stage },
    };
  });
}

/** An interval must not claim a benefit that the closed test does not. Widening it keeps its coverage. */
function reachingNull({ lower, upper }: Limits, { direction, nullEffect }: EffectScale): Limits {
  return direction > 0
    ? { lower: Math.min(lower, nullEffect), upper }
    : { lower, upper: Math.max(upper, nullEffect) };
}

function hasNoWeight({ hypotheses }: ClosedTestRequest, i: number, stages: number): boolean {
  return hypotheses[i].weights?.slice(0, stages).includes(0) ?? false;
}
