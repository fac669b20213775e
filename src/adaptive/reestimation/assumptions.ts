// What a re-estimation takes to be true: the variance or rate, the effect, and the mean of z that they give.

import type { Nuisance } from '../../../schemas/adaptive/sample-size.ts';
import type { Stage } from '../../../schemas/adaptive/stages.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { NuisanceEstimate } from '../../analysis/endpoints/entry.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import { isMeasured, pooledTheta } from '../combination/estimation.ts';
import type { StageResult } from '../stages/stage-statistic.ts';

/** What each estimate is for, in the words of a refusal. */
const ESTIMATES: Record<NuisanceEstimate, string> = {
  sd: 'a normal endpoint',
  blindedSd: 'a normal endpoint',
  controlRate: 'two arms of a binary or count endpoint',
  blindedRate: 'two arms of a binary or count endpoint',
  blindedCounts: 'a count endpoint',
};

/** The variance within arms and stages, or the rate on control, if every stage gives its arms' summaries. */
export function observedNuisance(stages: readonly Stage[], spec: EndpointSpec): Nuisance | undefined {
  const treated = stages.flatMap(({ treatment }) => treatment ?? []);
  const controls = stages.flatMap(({ control }) => control ?? []);
  if (stages.length === 0 || treated.length < stages.length) return undefined;
  return endpointAnalysis(spec).nuisance?.observed(controls, treated);
}

/** `trendOnly` is for a rule that takes no more from the design effect than its direction. */
export function revisedEndpoint(spec: EndpointSpec, nuisance: Nuisance, trendOnly = false): EndpointSpec {
  const given = (Object.keys(ESTIMATES) as NuisanceEstimate[]).filter((name) => nuisance[name] !== undefined);
  if (given.length !== 1) {
    throw invalid(
      '/nuisance',
      `nuisance gives exactly one of ${Object.keys(ESTIMATES).join(', ')}, but this has ${given.join(' and ') || 'none'}.`,
    );
  }
  const [name] = given;
  const parameter = endpointAnalysis(spec).nuisance;
  if (!parameter?.estimates.includes(name)) {
    throw invalid(
      `/nuisance/${name}`,
      `${name} is for ${ESTIMATES[name]}, but this one is ${spec.type}${endpointOf(spec).arms === 1 ? ', with one arm' : ''}.`,
    );
  }
  if (nuisance.treatmentSd !== undefined && (name !== 'sd' || endpointOf(spec).arms === 1)) {
    throw invalid('/nuisance/treatmentSd', 'treatmentSd goes with sd, and two arms. Leave it out.');
  }
  if (
    nuisance.dispersion !== undefined &&
    (name === 'blindedCounts' || !('dispersion' in parameter.assumed))
  ) {
    throw invalid(
      '/nuisance/dispersion',
      'dispersion goes with controlRate or blindedRate, for counts. Leave it out.',
    );
  }
  return parameter.revised(name, nuisance, trendOnly);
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
  const { largeSample, forPower } = endpointAnalysis(spec);
  const same = forPower?.(effect) ?? { spec: largeSample?.() ?? spec, effect };
  return endpointOf(same.spec).fixedDrift(1, same.effect, 0);
}

/** Past this a stage's power is 0 or 1 to many digits, and t quantiles overflow. */
const DEEPEST_Z = 20;

/** For a last stage whose power has a better formula than Φ(drift √size − z): a t test, or a score test of rates. */
export function exactShift(
  spec: EndpointSpec,
  effect: number,
): ((size: number, z: number) => number) | undefined {
  const { refinesPower, forPower } = endpointAnalysis(spec);
  if (!refinesPower) return undefined;
  const same = forPower?.(effect) ?? { spec, effect };
  const endpoint = endpointOf(same.spec);
  const drift = unitDrift(spec, effect);
  return (size, z) =>
    Math.abs(z) < DEEPEST_Z && size > 0 ? endpoint.fixedDrift(size, same.effect, z) : drift * Math.sqrt(size);
}
