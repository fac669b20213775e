// What a re-estimation takes to be true: the variance or rate, the effect, and the mean of z that they give.

import type { Nuisance } from '../../../schemas/adaptive/sample-size.ts';
import type { Stage } from '../../../schemas/adaptive/stages.ts';
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import { isMeasured, pooledTheta } from '../combination/estimation.ts';
import type { StageResult } from '../stages/stage-statistic.ts';
import { withAnyBenefit, withControlRate, withPooledRate } from './nuisance.ts';

const SMALLEST_SD = 1e-9;

const ESTIMATES = {
  sd: 'normal',
  blindedSd: 'normal',
  controlRate: 'binary',
  blindedRate: 'binary',
} as const;

/** The variance within arms and stages, or the rate on control, if every stage gives its arms' summaries. */
export function observedNuisance(stages: readonly Stage[], spec: EndpointSpec): Nuisance | undefined {
  const treated = stages.flatMap(({ treatment }) => treatment ?? []);
  const controls = stages.flatMap(({ control }) => control ?? []);
  if (stages.length === 0 || treated.length < stages.length) return undefined;
  if (spec.type === 'binary') {
    return { controlRate: sum(controls.map(({ events = 0 }) => events)) / sum(controls.map(({ n }) => n)) };
  }
  if (spec.type !== 'normal' || treated.some(({ sd }) => sd === undefined)) return undefined;
  const pooled = (arms: readonly ArmSummary[]): number =>
    Math.max(
      SMALLEST_SD,
      Math.sqrt(sum(arms.map(({ n, sd = 0 }) => (n - 1) * sd * sd)) / sum(arms.map(({ n }) => n - 1))),
    );
  return spec.treatmentSd === undefined
    ? { sd: pooled([...controls, ...treated]) }
    : { sd: pooled(controls), treatmentSd: pooled(treated) };
}

/**
 * The blinded standard deviation is used as it is: the effect inflates it a little, on the safe side.
 * `trendOnly` is for a rule that takes no more from the design effect than its direction.
 */
export function revisedEndpoint(spec: EndpointSpec, nuisance: Nuisance, trendOnly = false): EndpointSpec {
  const given = (Object.keys(ESTIMATES) as (keyof typeof ESTIMATES)[]).filter(
    (name) => nuisance[name] !== undefined,
  );
  if (given.length !== 1) {
    throw invalid(
      '/nuisance',
      `nuisance gives exactly one of ${Object.keys(ESTIMATES).join(', ')}, but this has ${given.join(' and ') || 'none'}.`,
    );
  }
  const [name] = given;
  const value = nuisance[name] ?? Number.NaN;
  const { treatmentSd } = nuisance;
  if (spec.type !== ESTIMATES[name]) {
    throw invalid(
      `/nuisance/${name}`,
      `${name} is for a ${ESTIMATES[name]} endpoint, but this one is ${spec.type}.`,
    );
  }
  if (treatmentSd !== undefined && (name !== 'sd' || (spec.type === 'normal' && spec.arms === 1))) {
    throw invalid('/nuisance/treatmentSd', 'treatmentSd goes with sd, and two arms. Leave it out.');
  }
  if (spec.type === 'normal') return { ...spec, sd: value, treatmentSd };
  const revised =
    name === 'blindedRate'
      ? withPooledRate(spec, value)
      : (withControlRate(spec, value) ?? (trendOnly ? withAnyBenefit(spec, value) : undefined));
  if (revised) return revised;
  throw noAnswer(
    `/nuisance/${name}`,
    `${name} is ${value}, and with it the design effect would need a rate outside 0 to 1. Give the endpoint an effect that is still possible, or a ratio as its scale.`,
  );
}

/** The effect that the stages so far estimate, on the endpoint's scale. */
export function trendEffect(stages: readonly StageResult[], { scale, effectRange, unit }: Endpoint): number {
  const measured = stages.filter(isMeasured);
  if (measured.length < stages.length) {
    const k = stages.findIndex((stage) => !isMeasured(stage));
    throw invalid(
      `/stages/${k}`,
      `The trend needs an estimate from stage ${k + 1}. Send estimate and standardError, or add ${unit} to a statistic whose p is below 1.`,
    );
  }
  const effect = scale.toEffect(pooledTheta(measured));
  if (effect > effectRange.lower && effect < effectRange.upper) return effect;
  throw noAnswer(
    '/stages',
    `The stages estimate a ${scale.name} of ${quoted(effect)}, which is not possible with the endpoint's other figures. Check their units, give the observed control rate in nuisance, or, if an arm's rate is 0 or 1, assume the design effect.`,
  );
}

/** The mean of z over the square root of the size, in a large stage. */
export function unitDrift(spec: EndpointSpec, effect: number): number {
  return endpointOf(spec.type === 'normal' ? { ...spec, test: 'z' } : spec).fixedDrift(1, effect, 0);
}

/** Past this a stage's power is 0 or 1 to many digits, and t quantiles overflow. */
const DEEPEST_Z = 20;

/** For a last stage whose power has a better formula than Φ(drift √size − z): a t test, or a score test of rates. */
export function exactShift(
  spec: EndpointSpec,
  effect: number,
): ((size: number, z: number) => number) | undefined {
  if (!('test' in spec) || spec.test === 'z' || spec.test === 'wald') return undefined;
  const endpoint = endpointOf(spec);
  const drift = unitDrift(spec, effect);
  return (size, z) =>
    Math.abs(z) < DEEPEST_Z && size > 0 ? endpoint.fixedDrift(size, effect, z) : drift * Math.sqrt(size);
}
