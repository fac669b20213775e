import type { Arms } from '../../schemas/design/boundaries.ts';
import type { NormalEndpoint } from '../../schemas/design/endpoints.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { noncentralLowerTail, tFromZ } from '../numerics/student.ts';
import { invalid } from '../refusal.ts';
import { type EffectScale, type Endpoint, effectScale, sharesOfArms } from './endpoint.ts';
import { withSingleDrift } from './single-drift.ts';

/** Past this noncentrality the tail underflows, and the drift goes on in proportion. */
const LARGEST_SHIFT = 25;

/** z(α) + z(power) of a t test, with the power from the noncentral t in its smaller tail. */
function studentDrift(shift: number, degrees: number, zAlpha: number): number {
  if (degrees < 1) return -Infinity;
  if (Math.abs(shift) > LARGEST_SHIFT) {
    return (
      (studentDrift(Math.sign(shift) * LARGEST_SHIFT, degrees, zAlpha) * Math.abs(shift)) / LARGEST_SHIFT
    );
  }
  const critical = tFromZ(zAlpha, degrees);
  return shift > critical
    ? zAlpha + upperQuantile(noncentralLowerTail(critical, degrees, shift))
    : zAlpha - upperQuantile(noncentralLowerTail(-critical, degrees, -shift));
}

/** Satterthwaite's degrees of freedom for two means with their own variances. */
export function welchDegrees(arms: Arms, variances: Arms): number {
  if (Math.min(arms.control, arms.treatment) <= 1) return 0;
  const control = variances.control / arms.control;
  const treatment = variances.treatment / arms.treatment;
  return (
    (control + treatment) ** 2 / (control ** 2 / (arms.control - 1) + treatment ** 2 / (arms.treatment - 1))
  );
}

function correlationCaveat({ test, treatmentSd }: NormalEndpoint): string | undefined {
  if (test === 't') return 't statistics are compared with these bounds by their nominal levels.';
  return treatmentSd === undefined
    ? undefined
    : 'The correlation between the arms rests on the two standard deviations given.';
}

export function normalEndpoint(spec: NormalEndpoint): Endpoint {
  const name = spec.arms === 1 ? 'mean' : 'difference in means';
  return meansEndpoint(spec, effectScale(name, false, spec.difference, spec.nullEffect, 'difference'));
}

/** The effects are those of `scale`, and the spec gives the rest. */
export function meansEndpoint(spec: NormalEndpoint, scale: EffectScale): Endpoint {
  const oneArm = spec.arms === 1;
  if (oneArm && spec.treatmentSd !== undefined) {
    throw invalid('/endpoint/treatmentSd', 'treatmentSd needs two arms. With arms: 1, give sd alone.');
  }
  const shares = sharesOfArms(spec);
  const variances = { control: spec.sd ** 2, treatment: (spec.treatmentSd ?? spec.sd) ** 2 };
  const informationOfArms = (arms: Arms): number =>
    1 / (variances.control / arms.control + variances.treatment / arms.treatment);
  const informationPerUnit = oneArm ? 1 / variances.control : informationOfArms(shares);
  const degrees = (size: number): number =>
    variances.control === variances.treatment
      ? size - spec.arms
      : welchDegrees({ control: size * shares.control, treatment: size * shares.treatment }, variances);

  return withSingleDrift(informationPerUnit, {
    scale,
    unit: 'sampleSize',
    arms: spec.arms,
    shares,
    varianceRatio: spec.allocationRatio * (spec.sd / (spec.treatmentSd ?? spec.sd)) ** 2,
    correlationCaveat: correlationCaveat(spec),
    stagewise: () => spec,
    fixedDrift(size, effect, zAlpha): number {
      const shift = scale.toTheta(effect) * Math.sqrt(size * informationPerUnit);
      return spec.test === 'z' ? shift : studentDrift(shift, degrees(size), zAlpha);
    },
    effectRange: { lower: -Infinity, upper: Infinity },
    informationOfArms: oneArm ? undefined : informationOfArms,
    degrees: spec.test === 't' ? degrees : undefined,
    smallSize: 5 * spec.arms,
  });
}
