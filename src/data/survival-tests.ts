// A design's own survival test on the subjects at one cutoff: a weighted log-rank test, or a difference in curves.
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { SurvivalTest } from '../../schemas/design/survival-fields.ts';
import { CurveDifference } from '../analysis/statistics/curve-difference.ts';
import type { StratifiedData } from '../analysis/statistics/log-rank.ts';
import {
  type ArmComparison,
  type LookStatistic,
  waldStatistic,
} from '../analysis/statistics/look-statistic.ts';
import { TimeOrder } from '../analysis/statistics/time-order.ts';
import { WeightedLogRank } from '../analysis/statistics/weighted-log-rank.ts';
import type { EffectScale } from '../endpoints/endpoint.ts';
import { type CurveTest, curveTestOf, type WeightedTests, weightsOf } from '../endpoints/survival/weights.ts';
import { invalid, noAnswer, quoted } from '../refusal.ts';

export interface OwnComparison extends ArmComparison, Pick<LookStatistic, 'components'> {
  /** Where it is not one over the variance of the estimate. */
  information?: number;
  covariance?: number[][];
}

export function checkOwnTest({ name }: SurvivalTest, query: RowQuery): void {
  const other = (['covariates', 'model'] as const).find((parameter) => query[parameter] !== undefined);
  if (!other) return;
  throw invalid(
    `/${other}`,
    `${other} asks for another analysis, but the design’s bounds are for its ${name} test. Leave it out; strata are allowed.`,
  );
}

function overStrata<Test extends CurveDifference | WeightedLogRank>(data: StratifiedData, test: Test): Test {
  const sorter = new TimeOrder(data.time.length);
  data.strataEnds.forEach((end, s) => {
    test.add(data, sorter.sort(data.time, data.strataEnds[s - 1] ?? 0, end));
  });
  return test;
}

function byWeights(data: StratifiedData, tests: WeightedTests, scale: EffectScale, k: number): OwnComparison {
  const test = overStrata(data, new WeightedLogRank(tests, scale.nullEffect));
  const { excess, covariance, weighed } = test;
  if (covariance.some((row, m) => !(row[m] > 0))) {
    throw noAnswer(
      `/looks/${k}`,
      `At look ${k + 1} no event with a weight above 0 has subjects of both arms at risk in its stratum, so the test has no information. Look later, or check the strata.`,
    );
  }
  const several = covariance.length > 1;
  return {
    statistic: waldStatistic(
      scale,
      (scale.direction * excess[0]) / weighed,
      Math.sqrt(covariance[0][0]) / weighed,
    ),
    information: covariance[0][0],
    components: several ? test.zValues().map((z) => -scale.direction * z) : undefined,
    covariance: several ? covariance : undefined,
    warnings: [],
  };
}

function byCurves(data: StratifiedData, test: CurveTest, scale: EffectScale, k: number): OwnComparison {
  const difference = overStrata(data, new CurveDifference(test));
  if (difference.shortfall !== undefined) {
    throw noAnswer(
      `/looks/${k}`,
      `The design compares the curves at time ${test.time}, but at look ${k + 1} an arm${data.strataEnds.length > 1 ? ' of one stratum' : ''} has been followed only to ${quoted(difference.shortfall)}. Look later, or check that the times are in the design’s unit.`,
    );
  }
  const { estimate, variance } = difference.result();
  if (!(variance > 0)) {
    throw noAnswer(
      `/looks/${k}`,
      `At look ${k + 1} the curves have no variance at time ${test.time}: in each arm, nobody or everybody has had the event by then. Check that the times are in the design’s unit.`,
    );
  }
  return { statistic: waldStatistic(scale, scale.toTheta(estimate), Math.sqrt(variance)), warnings: [] };
}

/** Undefined for the log-rank test. `k` is the look's index. */
export function byOwnTest(
  data: StratifiedData,
  test: SurvivalTest | undefined,
  scale: EffectScale,
  k: number,
): OwnComparison | undefined {
  const [compared, weighted] = [curveTestOf(test), test && weightsOf(test)];
  return compared ? byCurves(data, compared, scale, k) : weighted && byWeights(data, weighted, scale, k);
}
