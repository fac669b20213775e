// Brookmeyer and Crowley's (1982) interval for a median, from Greenwood's variance on the log-log scale.
import { type KaplanMeier, medianSurvival } from './kaplan-meier.ts';

/** Where each pointwise limit of the curve, at the normal quantile `z`, falls to one half; undefined if it never does. */
export function medianInterval(curve: KaplanMeier, z: number): { lower?: number; upper?: number } {
  const [lower, upper] = [z, -z].map((quantile) => {
    const steps = curve.steps
      .filter(({ survival }) => survival > 0)
      .map((step) => {
        const { survival, variance } = step;
        const error = Math.sqrt(variance) / (survival * -Math.log(survival));
        return { ...step, survival: survival ** Math.exp(quantile * error) };
      });
    return medianSurvival({ ...curve, steps });
  });
  // A curve that drops to 0 at once has no limits there, but its median is no earlier.
  return { lower: lower ?? medianSurvival(curve), upper };
}
