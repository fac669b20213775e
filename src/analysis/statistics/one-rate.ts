// The design's test of one rate against a fixed reference, from the arm's counts.
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { rateScales } from '../../endpoints/rate-scales.ts';
import { rateTest } from '../../endpoints/rate-test.ts';
import { noAnswer } from '../../refusal.ts';
import { type ArmComparison, waldStatistic } from './look-statistic.ts';
import { cellWarnings, eventsOf } from './rates.ts';

/** Wilson (1927): the rate against which the score test of `rate` gives z. */
function wilsonLimit(rate: number, n: number, z: number): number {
  const centre = rate + (z * z) / (2 * n);
  const limit = (centre - z * Math.sqrt((rate * (1 - rate) + (z * z) / (4 * n)) / n)) / (1 + (z * z) / n);
  return Math.min(1, Math.max(0, limit));
}

export function testOneRate(
  spec: BinaryEndpoint,
  { scale }: Endpoint,
  arm: ArmSummary,
  at: string,
): ArmComparison {
  const { effectOf, treatmentRate, unitVariance } = rateScales[spec.scale];
  const { n } = arm;
  const events = eventsOf(arm, `${at}/treatment`);
  const [control, rate] = [spec.controlRate, events / n];
  const wald = spec.test === 'wald';
  if (wald && (events === 0 || events === n)) {
    throw noAnswer(
      at,
      `With events in ${events} of ${n}, Wald’s test has no standard error. A design with test: score can analyse such counts.`,
    );
  }
  const sizePerInformation = unitVariance(wald ? rate : treatmentRate(control, scale.nullEffect));
  const standardError = Math.sqrt(sizePerInformation / n);
  const z = rateTest(spec, scale)({ control, treatment: rate }, { control: 0, treatment: n });
  const oneStep = !Number.isFinite(scale.toTheta(effectOf({ control, treatment: rate })));
  const effectAt = (other: number): number =>
    effectOf({ control, treatment: wilsonLimit(rate, n, scale.direction * other) });
  return {
    statistic:
      wald || oneStep
        ? waldStatistic(scale, z * standardError, standardError)
        : { z, standardError, effectAt },
    sizePerInformation,
    warnings: cellWarnings(Math.min(events, n - events), oneStep),
  };
}
