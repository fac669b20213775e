// The design's test of two rates, from each arm's counts.
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { rateScales, rateVariance, restrictedRates, SMALLEST_CELL } from '../../endpoints/rate-scales.ts';
import { scoreZ } from '../../endpoints/rate-test.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { type ArmComparison, type Statistic, waldStatistic } from './look-statistic.ts';
import { scoreEffectAt } from './rate-tests.ts';

export function eventsOf({ n, events, mean, sd }: ArmSummary, at: string): number {
  if (events === undefined || mean !== undefined || sd !== undefined) {
    throw invalid(
      at,
      'This design has a binary endpoint, so each arm gives n and events, and no mean or sd.',
    );
  }
  if (events > n)
    throw invalid(`${at}/events`, `events is ${events}, but it must be at most n, which is ${n}.`);
  return events;
}

export function cellWarnings(smallest: number, oneStep: boolean): Warning[] {
  if (smallest >= SMALLEST_CELL) return [];
  const doubt = 'so the normal approximation is doubtful.';
  if (smallest > 0) {
    const message = `an arm has fewer than ${SMALLEST_CELL} subjects with the event, or without it, ${doubt}`;
    return [{ code: 'few-events', message }];
  }
  const note = oneStep
    ? ' The ratio is 0 or infinite, so its estimates and limits are one-step values from the score statistic.'
    : '';
  return [{ code: 'extreme-rate', message: `an arm has a rate of 0 or 1, ${doubt}${note}` }];
}

export function compareRates(
  spec: BinaryEndpoint,
  { scale, shares }: Endpoint,
  { control, treatment }: { control: ArmSummary; treatment: ArmSummary },
  at: string,
): ArmComparison {
  const rateScale = rateScales[spec.scale];
  const events = [eventsOf(control, `${at}/control`), eventsOf(treatment, `${at}/treatment`)];
  const sizes = { control: control.n, treatment: treatment.n };
  const rates = { control: events[0] / control.n, treatment: events[1] / treatment.n };
  const data = { rateScale, rates, sizes };
  const standardising =
    spec.test === 'wald' ? rates : restrictedRates(rateScale, rates, sizes, scale.nullEffect);
  const standardError = Math.sqrt(rateVariance(rateScale, standardising, sizes));
  const estimate = rateScale.effectOf(rates);
  if (Number.isNaN(estimate) || !(standardError > 0 && standardError < Infinity)) {
    const advice =
      spec.test === 'wald' && rates.control !== rates.treatment
        ? 'A design with test: score can analyse such counts.'
        : 'An interim look can wait until both outcomes have occurred. A final look or a stage of a combination test cannot be left out: send the statistic that the protocol gives such data, such as z: 0 for a look or p: 1 for a stage.';
    throw noAnswer(
      at,
      `With events in ${events[0]} of ${control.n} on control and ${events[1]} of ${treatment.n} on treatment, the ${rateScale.name} has no standard error: the rates are 0 or 1. ${advice}`,
    );
  }

  const oneStep = !Number.isFinite(scale.toTheta(estimate));
  const scoreStatistic = (): Statistic => {
    const z = scale.direction * scoreZ(data, scale.nullEffect);
    return oneStep
      ? waldStatistic(scale, z * standardError, standardError)
      : { z, standardError, effectAt: (other) => scoreEffectAt(data, scale, standardError, other) };
  };
  return {
    statistic:
      spec.test === 'wald' ? waldStatistic(scale, scale.toTheta(estimate), standardError) : scoreStatistic(),
    sizePerInformation: rateVariance(rateScale, standardising, shares),
    warnings: cellWarnings(Math.min(...events, control.n - events[0], treatment.n - events[1]), oneStep),
  };
}
