// A new size for the last stage of a simulated closed test.
import type { StageResizing } from '../../../schemas/adaptive/next-stage.ts';
import type { ClosedTest } from '../../adaptive/closed-testing/closed-test.ts';
import { interimOf } from '../../adaptive/closed-testing/interim.ts';
import { firstOf } from '../../adaptive/closed-testing/intersections.ts';
import { singleStepBy } from '../../adaptive/closed-testing/single-step.ts';
import { Reestimator } from '../../adaptive/reestimation/reestimator.ts';
import { readSizeRule } from '../../adaptive/reestimation/size-rule.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { invalid, under } from '../../refusal.ts';

/** `informationOf` is that of a hypothesis for each unit of the stage's size, and `estimates` are of θ. */
export type LastStageSize = (
  going: number,
  estimates: Float64Array,
  informationOf: (i: number) => number,
) => number;

export function lastStageSize(closed: ClosedTest, rule: StageResizing, { scale }: Endpoint): LastStageSize {
  const stage = closed.combination.stages - 1;
  if (stage === 0)
    throw invalid(
      '/reestimation',
      'reestimation needs an interim look, and the design has one look. Leave it out.',
    );
  const reestimator = new Reestimator(
    closed.combination,
    under('/reestimation', () => readSizeRule(rule)),
    Number.NaN,
  );
  const singleStep = singleStepBy(closed.intersection, Math.log2(closed.all + 1));
  return (going, estimates, informationOf) => {
    let size = Infinity;
    for (let rest = going; rest !== 0; rest &= rest - 1) {
      const i = firstOf(rest);
      const theta = rule.assuming === 'trend' ? estimates[i] : scale.toTheta(scale.designEffect);
      const drift = theta * Math.sqrt(informationOf(i));
      size = Math.min(size, reestimator.nextSize(interimOf(closed, singleStep, i, { stage, going, drift })));
    }
    return size;
  };
}

/** About how many microseconds it takes, when at most `going` hypotheses go on. */
export function lastStageCost(going: number): number {
  return going === 1 ? 1 : going * (3 + 2 ** going);
}
