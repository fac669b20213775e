// The request for a trial of the new data alone, at the level of the conditional error (Müller and Schäfer 2001).

import type { Change } from '../../../schemas/adaptive/redesign.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { SequentialSpec } from '../../../schemas/design/design.ts';
import type { DesignRequest } from '../../../schemas/design/design-request.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { Efficacy } from '../../../schemas/design/families.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import { HIGHEST_LEVEL, LOWEST_LEVEL } from '../../design/bounds/levels.ts';
import type { BoundScales } from '../../design/bounds/scales.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { endpointOf, marginsOf } from '../../endpoints/index.ts';
import { invalid, noAnswer, quoted, repointed } from '../../refusal.ts';
import { revisedEndpoint } from '../reestimation/assumptions.ts';

/** Any other field of a spec sets a bound or a hypothesis that the conditional error would not allow for. */
const UNDERSTOOD = new Set(
  'alpha sides power looks efficacy futility endpoint maxInformation maxSampleSize maxEvents rounding minimize inflationFactor'.split(
    ' ',
  ),
);

/** Refuses a design that is more than a one-sided test of one constant effect. `what` begins the sentence. */
export function checkOneSided(spec: SequentialSpec, what: string): void {
  const fields = Object.entries({ ...spec, equivalence: marginsOf(spec.endpoint) });
  const other = fields.find(([field, value]) => value !== undefined && !UNDERSTOOD.has(field));
  if (spec.sides === 2 || other) {
    throw noAnswer(
      '',
      `${what} is for a one-sided test with efficacy and futility bounds alone, but this design has ${other?.[0] ?? 'sides: 2'}.${other ? '' : ' Use the one-sided design at half of alpha.'}`,
    );
  }
  if (endpointOf(spec.endpoint).singleDrift) return;
  throw noAnswer(
    '',
    `${what} needs an effect that is the same throughout the trial, and information in proportion to its size. This design’s endpoint does not meet that.`,
  );
}

/** The original design's size, with the information that the new variance or rate gives it. */
export function withNuisance(
  planned: EndpointSpec,
  { maxSize }: BoundScales,
  nuisance: Change['nuisance'],
): { spec: EndpointSpec; scales: BoundScales } {
  const spec = endpointFor(planned, { nuisance });
  return { spec, scales: { endpoint: endpointOf(spec), maxSize } };
}

function endpointFor(planned: EndpointSpec, { effect, nuisance }: Change): EndpointSpec {
  const stagewise = endpointOf(planned).stagewise();
  const spec = nuisance ? revisedEndpoint(stagewise, nuisance) : stagewise;
  if (effect === undefined) return spec;
  const endpoint = endpointOf(spec);
  const { scale } = endpoint;
  checkEffect(endpoint, effect, '/effect');
  if (scale.toTheta(effect) < 1e-9 * scale.toTheta(scale.designEffect)) {
    throw invalid(
      '/effect',
      `effect is ${effect}, which does not favour the treatment: the null ${scale.name} is ${scale.nullEffect}, and the design’s is ${quoted(scale.designEffect)}.`,
    );
  }
  const changed = endpointAnalysis(spec).withEffect?.(effect);
  if (changed) return changed;
  throw noAnswer(
    '/effect',
    'This endpoint cannot be planned for another effect. Leave effect out, and give a size.',
  );
}

/** A family that is tied to the planned looks cannot be kept. */
function keptFamily({ efficacy }: SequentialSpec): Efficacy {
  if (efficacy.family === 'optimal' || 'cumulative' in efficacy || 'values' in efficacy)
    return { family: 'lan-demets-obrien-fleming' };
  return { ...efficacy, skipLooks: undefined };
}

/** All but the looks. Adds to `warnings`. */
export function remainingRequest(
  spec: SequentialSpec,
  change: Change,
  conditionalError: number,
  warnings: Warning[],
): Omit<DesignRequest, 'looks'> {
  const { targetPower, maxInformation, maxSampleSize, maxEvents, futility } = change;
  const sized = (maxInformation ?? maxSampleSize ?? maxEvents) !== undefined;
  if (sized === (targetPower !== undefined)) {
    throw invalid(
      '/targetPower',
      'Give either targetPower, or the size of the new data as maxSampleSize, maxEvents or maxInformation.',
    );
  }
  if (conditionalError < LOWEST_LEVEL) {
    throw noAnswer(
      '/looks',
      `The conditional error is below ${LOWEST_LEVEL}, so no trial of a usable size could still reject.`,
    );
  }
  const alpha = Math.min(conditionalError, HIGHEST_LEVEL);
  if (alpha < conditionalError) {
    const message = `The conditional error is ${quoted(conditionalError)}, but a design's alpha is at most ${HIGHEST_LEVEL}, so the new design has that level. The type I error still holds.`;
    warnings.push({ code: 'level-capped', message });
  }
  if (targetPower !== undefined && targetPower < alpha + 0.01) {
    throw noAnswer(
      '/targetPower',
      `targetPower is ${targetPower}, but the trial has a chance of ${quoted(alpha)} to reject even under the null. Ask for more, or give a size.`,
    );
  }
  const efficacy = change.efficacy ?? keptFamily(spec);
  const endpoint = endpointFor(spec.endpoint, change);
  const power = targetPower ?? Math.max(spec.power, 0.6);
  return { alpha, sides: 1, power, efficacy, futility, endpoint, maxInformation, maxSampleSize, maxEvents };
}

/** Plans the new design, with its refusals pointed at the fields of the redesign. */
export function planningAnew<Result>(work: () => Result): Result {
  return repointed(
    (pointer) =>
      pointer
        .replace(/^\/looks/, '/newLooks')
        .replace(/^\/power/, '/targetPower')
        .replace(/^\/endpoint.*/, '/effect'),
    work,
  );
}

export function noLooksRemain(look: number): Error {
  return noAnswer(
    `/looks/${look - 1}`,
    `The trial ended at look ${look}, or has no planned look left after it, so there is no conditional error to spend. A redesign is made at a look where the trial can go on.`,
  );
}
