// Results as a report prints them: a p-value, or a hazard ratio with its interval or its log-rank z.
import type { OutcomeLook } from '../../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EffectScale } from '../../endpoints/endpoint.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { invalid, quoted } from '../../refusal.ts';
import { type LookStatistic, waldStatistic } from './look-statistic.ts';

/** Below this |z| the printed digits of a hazard ratio say too little of its standard error. */
const SMALLEST_INFORMATIVE_Z = 0.5;

/** Half a unit in the second decimal, to which hazard ratios are usually printed. */
const PRINTED_ERROR = 0.005;

/** An estimate this many standard errors off the middle of its interval is not from a Wald interval. */
const NOTABLE_ASYMMETRY = 0.15;

export function zOfReportedP({ p = Number.NaN, pSides, favours }: OutcomeLook, at: string): number {
  if (pSides === undefined) {
    throw invalid(`${at}/pSides`, 'pSides is missing. Say whether p is one-sided (1) or two-sided (2).');
  }
  if (pSides === 2 && !favours) {
    throw invalid(
      `${at}/favours`,
      'favours is missing, and a two-sided p has no direction. Give treatment or control: the arm that the data favour.',
    );
  }
  if (pSides === 1 && p === 1) {
    throw invalid(`${at}/p`, 'p is 1, and a one-sided p of exactly 1 has no z. Send more digits, or z.');
  }
  const z = upperQuantile(p / pSides) + 0;
  if (favours === 'treatment' && z < 0) {
    throw invalid(
      `${at}/favours`,
      `favours is treatment, but a one-sided p of ${p} favours the control. Check which tail p is for, and whether it is two-sided.`,
    );
  }
  return favours === 'control' ? 0 - Math.abs(z) : z;
}

/** The logarithm of a hazard ratio, with the standard error that the width of its interval gives. */
export function estimateOfInterval(
  look: OutcomeLook,
  at: string,
): { estimate: number; standardError: number; warnings: Warning[] } {
  const { hazardRatio, lower, upper, level = 0.95 } = look;
  if (hazardRatio === undefined || lower === undefined || upper === undefined) {
    const absent = (['hazardRatio', 'lower', 'upper'] as const).find((name) => look[name] === undefined);
    throw invalid(`${at}/${absent}`, `${absent} is missing. hazardRatio, lower and upper go together.`);
  }
  if (!(lower < hazardRatio && hazardRatio < upper)) {
    throw invalid(
      `${at}/${lower < hazardRatio ? 'upper' : 'lower'}`,
      `The interval is from ${lower} to ${upper}, but hazardRatio, ${hazardRatio}, must lie inside it. Give all three as ratios of treatment to control.`,
    );
  }
  const estimate = Math.log(hazardRatio);
  const standardError = Math.log(upper / lower) / (2 * upperQuantile((1 - level) / 2));
  const middle = Math.sqrt(lower * upper);
  const byRounding = PRINTED_ERROR * (1 / hazardRatio + 0.5 / lower + 0.5 / upper);
  const lopsided = Math.abs(Math.log(middle) - estimate) > byRounding + NOTABLE_ASYMMETRY * standardError;
  const message = `the interval is centred on ${quoted(middle)}, not on the hazard ratio of ${hazardRatio}, so its width may not give the standard error. Check the three figures, or send the log-rank z.`;
  return { estimate, standardError, warnings: lopsided ? [{ code: 'interval-asymmetric', message }] : [] };
}

/** z decides and the hazard ratio is the estimate. The standard error θ̂ / z makes the limits agree with both. */
export function withLogRankZ(
  scale: EffectScale,
  hazardRatio: number,
  z: number,
  at: string,
): Partial<LookStatistic> {
  const theta = scale.toTheta(hazardRatio);
  const informative = Math.abs(z) >= SMALLEST_INFORMATIVE_Z;
  if (theta * z < 0 || (theta === 0 && informative)) {
    const side = theta === 0 ? 'neither arm' : `the ${theta > 0 ? 'treatment' : 'control'}`;
    throw invalid(
      `${at}/z`,
      `z is ${z}, but against a null of ${quoted(scale.nullEffect)} a hazardRatio of ${hazardRatio} favours ${side}, so they disagree in sign. Here a positive z favours the treatment, while most programs print a negative log-rank z for it. Also check that the ratio is treatment over control.`,
    );
  }
  return informative ? { ...waldStatistic(scale, theta, theta / z), information: (z / theta) ** 2 } : {};
}
