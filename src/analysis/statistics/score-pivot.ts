// A stage's score test of rates against any effect. Its variance moves with the effect tested, so its z is not
// linear in θ as a Wald statistic is (Farrington and Manning 1990).

import type { BinaryEndpoint } from '../../../schemas/design/endpoints.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { rateScales } from '../../endpoints/rate-scales.ts';
import { scoreZ } from '../../endpoints/rate-test.ts';
import type { ArmSummaries } from './look-statistic.ts';

/** The test exists between these effects. Beyond them its z runs on so steeply that any limit lies at the end. */
const RATIO_RANGE = [1e-9, 1e9];
const DIFFERENCE_RANGE = [-1 + 1e-6, 1 - 1e-6];
const RATE_RANGE = [1e-9, 1 - 1e-9];
const SLOPE_BEYOND = 1e7;

/** Undefined for a ratio that is 0 or infinite, which has one-step limits. */
export function scorePivot(
  spec: BinaryEndpoint,
  scale: EffectScale,
  { control, treatment }: Partial<ArmSummaries>,
): ((theta: number) => number) | undefined {
  if (spec.test !== 'score' || treatment?.events === undefined) return undefined;
  const reference = spec.arms === 1 ? spec.controlRate : undefined;
  const controlRate = control?.events === undefined ? reference : control.events / control.n;
  if (controlRate === undefined) return undefined;
  const data = {
    rateScale: rateScales[spec.scale],
    rates: { control: controlRate, treatment: treatment.events / treatment.n },
    sizes: { control: control?.n ?? 0, treatment: treatment.n },
  };
  if (!Number.isFinite(scale.toTheta(data.rateScale.effectOf(data.rates)))) return undefined;
  const fromReference =
    reference && RATE_RANGE.map((rate) => data.rateScale.effectOf({ control: reference, treatment: rate }));
  const ends = (fromReference || (scale.ratio ? RATIO_RANGE : DIFFERENCE_RANGE)).map(scale.toTheta);
  return (theta) => {
    const within = Math.max(Math.min(...ends), Math.min(Math.max(...ends), theta));
    return scale.direction * scoreZ(data, scale.toEffect(within)) - (theta - within) * SLOPE_BEYOND;
  };
}
