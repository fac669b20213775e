import type { Arms } from '../../schemas/design/boundaries.ts';
import type { CanonicalEndpoint } from '../../schemas/design/endpoints.ts';
import { invalid } from '../refusal.ts';
import { type EffectScale, type Endpoint, effectScale, sharesOfArms } from './endpoint.ts';
import { withSingleDrift } from './single-drift.ts';

function scaleOf({ theta, nullEffect = 0 }: CanonicalEndpoint): EffectScale {
  return effectScale('treatment effect', false, theta, nullEffect, 'theta');
}

/** `fixedDrift` is z(α) + z(power), where the request has them. A fixed size is kept as the information that it implies. */
export function normaliseCanonical(spec: CanonicalEndpoint, fixedDrift?: number): CanonicalEndpoint {
  const { fixedSampleSize, nullEffect, arms, allocationRatio } = spec;
  const plain = {
    ...spec,
    nullEffect: nullEffect || undefined,
    arms: arms === 2 ? undefined : arms,
    allocationRatio: allocationRatio === 1 ? undefined : allocationRatio,
  };
  if (fixedSampleSize === undefined || fixedDrift === undefined) return plain;
  if (spec.informationPerSubject !== undefined) {
    throw invalid(
      '/endpoint/fixedSampleSize',
      'Both fixedSampleSize and informationPerSubject were given. Give one.',
    );
  }
  const information = (fixedDrift / scaleOf(spec).toTheta(spec.theta)) ** 2;
  return { ...plain, fixedSampleSize: undefined, informationPerSubject: information / fixedSampleSize };
}

function checkSubjects({
  fixedSampleSize,
  informationPerSubject,
  arms,
  allocationRatio = 1,
}: CanonicalEndpoint): void {
  if (fixedSampleSize !== undefined) {
    throw invalid(
      '/endpoint/fixedSampleSize',
      'fixedSampleSize has a meaning only beside the alpha and power of one test. Here, give informationPerSubject: a design made with fixedSampleSize has it in its spec.',
    );
  }
  if (informationPerSubject !== undefined || (arms !== 1 && allocationRatio === 1)) return;
  const field = arms === 1 ? 'arms' : 'allocationRatio';
  throw invalid(
    `/endpoint/${field}`,
    `${field} divides subjects between the arms, but this endpoint is sized in information. Give fixedSampleSize, or leave it out.`,
  );
}

export function canonicalEndpoint(spec: CanonicalEndpoint): Endpoint {
  checkSubjects(spec);
  const scale = scaleOf(spec);
  const { informationPerSubject, arms = 2, allocationRatio = 1 } = spec;
  const perUnit = informationPerSubject ?? 1;
  const shares = sharesOfArms({ arms, allocationRatio });
  /** As if a subject varied alike in both arms. */
  const informationOfArms = ({ control, treatment }: Arms): number =>
    perUnit / (shares.control * shares.treatment * (1 / control + 1 / treatment));
  return withSingleDrift(perUnit, {
    scale,
    unit: informationPerSubject === undefined ? 'information' : 'sampleSize',
    arms,
    shares,
    varianceRatio: allocationRatio,
    stagewise: () => spec,
    fixedDrift: (size, effect) => scale.toTheta(effect) * Math.sqrt(size * perUnit),
    effectRange: { lower: -Infinity, upper: Infinity },
    informationOfArms: informationPerSubject !== undefined && arms === 2 ? informationOfArms : undefined,
    smallSize: 0,
  });
}
