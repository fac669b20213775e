// Likely slips in the outcomes that are sent. Every route that reads a statistic checks it here.
import type { Warning } from '../../schemas/common.ts';
import type { EffectScale } from '../endpoints/endpoint.ts';
import { quoted } from '../refusal.ts';
import { thetaOfEstimate } from './statistics/look-statistic.ts';

/** Twice the log likelihood ratio, about 4.5 to 1, from which a missing logarithm is worth ruling out. */
const SUSPECT_DEVIANCE = 3;

/**
 * Warns of an estimate that lies far nearer to the effects planned for if it is a ratio, not a logarithm.
 * The message is the end of a sentence.
 */
export function ratioWarnings(scale: EffectScale, estimate: number, standardError: number): Warning[] {
  if (!scale.ratio || estimate <= 0) return [];
  /** Squared standard errors outside the range from the null to the design effect. */
  const deviance = (logRatio: number): number => {
    const theta = thetaOfEstimate(scale, logRatio);
    return (Math.max(0, -theta, theta - scale.toTheta(scale.designEffect)) / standardError) ** 2;
  };
  if (deviance(estimate) - deviance(Math.log(estimate)) < SUSPECT_DEVIANCE) return [];
  const message = `estimate was read as a logarithm, so the ${scale.name} is ${quoted(Math.exp(estimate))}. If ${quoted(estimate)} is the ratio itself, send its natural logarithm.`;
  return [{ code: 'ratio-not-logged', message }];
}

/**
 * For a z that was sent alone. Where lower is better, most programs print a negative z for a benefit.
 * `isFutile` says whether the trial stops for futility with z multiplied by `sign`; `subject` names the statistic.
 */
export function signWarnings(
  scale: EffectScale,
  subject: string,
  isFutile: (sign: 1 | -1) => boolean,
): Warning[] {
  if (scale.direction > 0 || !isFutile(1) || isFutile(-1)) return [];
  const message = `${subject} stops for futility, and with the other sign it would not. Here a positive z favours the treatment, which means a lower ${scale.name}; most programs print a negative z for that. Check the sign.`;
  return [{ code: 'check-sign', message }];
}
