// The test of a difference in means, or of one mean, from each arm's summary.
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { NormalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { welchDegrees } from '../../endpoints/normal.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { type ArmComparison, type ArmSummaries, thetaOfEstimate, waldStatistic } from './look-statistic.ts';

/** With fewer degrees of freedom, a z test on an estimated variance rejects noticeably too often. */
const FEW_DEGREES = 60;

interface Sample {
  n: number;
  mean: number;
  variance: number;
}

function sampleOf(arm: ArmSummary, knownSd: number | undefined, at: string): Sample {
  if (arm.mean === undefined || arm.events !== undefined) {
    throw invalid(at, 'This design has a normal endpoint, so each arm gives n, mean and sd, and no events.');
  }
  const sd = arm.sd ?? knownSd;
  if (sd === undefined) {
    throw invalid(
      `${at}/sd`,
      'sd is missing. Give it for every arm; only a z test can leave it out, for all arms, and use the design’s.',
    );
  }
  if (arm.sd !== undefined && arm.n < 2) {
    throw noAnswer(`${at}/n`, 'An arm has 1 subject, and a standard deviation needs at least 2.');
  }
  return { n: arm.n, mean: arm.mean, variance: sd * sd };
}

/** For a z test whose variance was estimated. */
export function knownVarianceWarnings(degrees: number): Warning[] {
  const message = `the design’s z test treats a variance with ${Math.round(degrees)} degrees of freedom as known, which overstates the evidence. A design with test: t allows for it.`;
  return degrees < FEW_DEGREES ? [{ code: 'variance-estimated', message }] : [];
}

/** Variances are pooled unless the design gives the arms different ones; then the test is Welch's. */
export function compareMeans(
  spec: NormalEndpoint,
  { scale, shares }: Endpoint,
  arms: ArmSummaries,
  at: string,
): ArmComparison {
  const known = spec.test === 'z' && arms.treatment.sd === undefined && arms.control?.sd === undefined;
  const treatment = sampleOf(
    arms.treatment,
    known ? (spec.treatmentSd ?? spec.sd) : undefined,
    `${at}/treatment`,
  );
  const control = arms.control && sampleOf(arms.control, known ? spec.sd : undefined, `${at}/control`);
  const samples = control ? [treatment, control] : [treatment];

  let degrees = sum(samples.map(({ n }) => n - 1));
  if (control && spec.treatmentSd !== undefined) {
    degrees = welchDegrees(
      { control: control.n, treatment: treatment.n },
      { control: control.variance, treatment: treatment.variance },
    );
  } else if (!known) {
    const pooled = sum(samples.map(({ n, variance }) => (n - 1) * variance)) / degrees;
    for (const sample of samples) sample.variance = pooled;
  }
  const standardError = Math.sqrt(sum(samples.map(({ n, variance }) => variance / n)));
  if (!(standardError > 1e-15)) {
    throw noAnswer(at, 'The responses do not vary within the arms, so no test exists. sd must be above 0.');
  }

  const warnings = spec.test === 'z' && !known ? knownVarianceWarnings(degrees) : [];
  const theta = thetaOfEstimate(scale, treatment.mean - (control?.mean ?? 0));
  return {
    statistic: waldStatistic(scale, theta, standardError, spec.test === 't' ? degrees : undefined),
    sizePerInformation:
      treatment.variance / shares.treatment + (control ? control.variance / shares.control : 0),
    warnings,
  };
}
