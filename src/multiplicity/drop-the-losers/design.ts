// The critical value and size of a drop-the-losers trial. The last z is √(1 − λ²) S / √T + λU, where S is the winner's
// own sum at the time T, and U the control's part. The error is largest when no arm has an effect.

import type { DropTheLosers, DropTheLosersRequest } from '../../../schemas/multiplicity/drop-the-losers.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { checkPower } from '../../design/planning/normalise.ts';
import { fixedSize } from '../../design/planning/sizing.ts';
import { roundUp } from '../../design/planning/whole-arms.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { endpointOf, normaliseEndpoint } from '../../endpoints/index.ts';
import { checkSingleDrift } from '../../endpoints/single-drift.ts';
import { approximationWarnings } from '../../multi-arm/describe.ts';
import { loadingOf } from '../../multi-arm/dunnett.ts';
import { checkNoDates } from '../../multi-arm/normalise.ts';
import { last, runningSum, sum } from '../../numerics/arrays.ts';
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { skewWarnings } from './skew.ts';
import { type Means, type Winner, winnerOfOne, winnerOfTwo } from './winner.ts';

const LARGEST_STAGE_RATIO = 10;

/** A mean of z this far out is as good as infinite. */
const LARGEST_MEAN = 100;

function checkStages({ arms, stageSizes }: DropTheLosersRequest): void {
  const odd = arms.findIndex(
    (count, k) => (k > 0 && count >= arms[k - 1]) || (k === arms.length - 1 && count !== 1),
  );
  if (odd >= 0)
    throw invalid(
      `/arms/${odd}`,
      `arms has ${arms[odd]} at stage ${odd + 1}. The numbers fall at every stage and end at 1, as in [4, 2, 1].`,
    );
  if (!stageSizes) return;
  if (
    stageSizes.length === arms.length &&
    Math.max(...stageSizes) <= LARGEST_STAGE_RATIO * Math.min(...stageSizes)
  )
    return;
  throw invalid(
    '/stageSizes',
    `stageSizes needs ${arms.length} entries, one for each stage, and none more than ${LARGEST_STAGE_RATIO} times another.`,
  );
}

function checkedEndpoint(request: DropTheLosersRequest): Endpoint {
  const endpoint = endpointOf(normaliseEndpoint(request.endpoint));
  checkSingleDrift(endpoint, 'A drop-the-losers design');
  checkNoDates(endpoint, 'A drop-the-losers design');
  const { scale, arms, varianceRatio } = endpoint;
  if (arms === 1 || varianceRatio > LARGEST_STAGE_RATIO || varianceRatio < 1 / LARGEST_STAGE_RATIO)
    throw invalid(
      '/endpoint',
      `The endpoint must compare an arm with a control whose variance is within ${LARGEST_STAGE_RATIO} times its own.`,
    );
  const { otherEffect = scale.nullEffect } = request;
  checkEffect(endpoint, otherEffect, '/otherEffect');
  if (scale.toTheta(otherEffect) < scale.toTheta(scale.designEffect)) return endpoint;
  throw invalid(
    '/otherEffect',
    `otherEffect is ${otherEffect}, but it must be worse than the design effect, or no size would single out that arm.`,
  );
}

export function dropTheLosers(request: DropTheLosersRequest): DropTheLosers {
  const { arms, alpha, stageSizes = arms.map(() => 1) } = request;
  checkStages(request);
  checkPower(request);
  const endpoint = checkedEndpoint(request);
  const { scale, shares, unit } = endpoint;
  const times = runningSum(stageSizes).map((total) => total / stageSizes[0]);
  const [selected, end] = times.slice(-2);
  const loading = loadingOf(endpoint.varianceRatio);
  const own = Math.sqrt((1 - loading ** 2) / end);
  const winnerUnder = (means: Means): Winner =>
    arms.length === 2 ? winnerOfOne(arms[0], means) : winnerOfTwo(arms[0], arms[1], selected, means);
  const rejects = ({ sums, masses }: Winner, lead: number, z: number): number => {
    const sd = Math.sqrt(loading ** 2 + own ** 2 * (end - selected));
    return sum(
      masses.map((mass, i) => mass * upperTail((z - own * (sums[i] + lead * (end - selected))) / sd)),
    );
  };

  const underNull = winnerUnder({ lead: 0, others: 0 });
  const zAlpha = upperQuantile(alpha);
  const criticalZ = findRoot((z) => upperQuantile(arms[0] * rejects(underNull, 0, z)) - zAlpha, {
    sought: 'the critical value',
    start: zAlpha + 0.3,
  });
  const chancesAt = (size: number): { power: number; selection: number } => {
    const meanOf = (effect: number): number => {
      const drift = scale.toTheta(effect) === 0 ? 0 : endpoint.fixedDrift(size, effect, criticalZ);
      return Math.max(-LARGEST_MEAN, Math.min(LARGEST_MEAN, drift)) / (own * end);
    };
    const means = {
      lead: meanOf(scale.designEffect),
      others: meanOf(request.otherEffect ?? scale.nullEffect),
    };
    const winner = winnerUnder(means);
    return {
      power: Math.min(1, rejects(winner, means.lead, criticalZ)),
      selection: Math.min(1, sum(winner.masses)),
    };
  };
  const solveSize = (): number => {
    const zPower = -upperQuantile(request.power);
    const smallest = fixedSize(endpoint, criticalZ + Math.max(0, zPower), criticalZ);
    const failure = (): ReturnType<typeof noAnswer> =>
      noAnswer(
        '/otherEffect',
        'No size gives this power. Lower it, or set otherEffect further from the design effect.',
      );
    const gap = (root: number): number => -upperQuantile(chancesAt(smallest * root * root).power) - zPower;
    return (
      smallest *
      findRoot(gap, {
        sought: 'the size',
        start: 1.1,
        slope: 3,
        lower: 0,
        upper: 30,
        tolerance: 1e-9,
        residual: 1e-4,
        failure,
      }) **
        2
    );
  };
  const size = request.size ?? solveSize();
  const counted = unit === 'sampleSize';
  const stages = arms.map((count, k) => {
    const added = (size * stageSizes[k]) / (stageSizes[0] * last(times));
    const whole = counted
      ? { control: roundUp(added * shares.control), treatment: roundUp(added * shares.treatment) }
      : {};
    return { stage: k + 1, arms: count, size: added, ...whole };
  });
  const caveats = approximationWarnings({ endpoint: request.endpoint, treatments: arms[0] });
  return {
    alpha,
    criticalZ,
    ...chancesAt(size),
    size,
    totalSampleSize: counted
      ? sum(stages.map((stage) => stage.size * (shares.control + stage.arms * shares.treatment)))
      : undefined,
    stages,
    roundedSampleSize: counted
      ? sum(stages.map(({ control = 0, treatment = 0, arms }) => control + arms * treatment))
      : undefined,
    warnings: caveats.length > 0 ? caveats : skewWarnings(endpoint, size, criticalZ),
  };
}
