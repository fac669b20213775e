// Conditional power for the largest of several z. Each score goes on from its own value, with independent increments.
import { byLook } from '../../design/bounds/alternative.ts';
import { sum } from '../../numerics/arrays.ts';
import { componentsOf, maximumStops } from '../../sequential/maximum.ts';
import { type Interim, type Outlook, usualOutlook } from './outlook.ts';

/** Undefined unless the look has the z of every component. */
export function maximumOutlook(interim: Interim): Outlook | undefined {
  const { scales, fraction, statistic } = interim;
  const { components: now } = statistic;
  if (!now) return undefined;
  const powerAt: Outlook['powerAt'] = (later, effect) => {
    const assumed = effect === 'trend' ? scales.endpoint.scale.nullEffect : effect;
    const whole = componentsOf(byLook(scales, assumed).at([fraction, ...later.information]));
    if (!whole) return Number.NaN;
    const [before, ...ahead] = whole.covariance;
    const rootShare = (k: number, m: number): number => Math.sqrt(before[m][m] / ahead[k][m][m]);
    const meanAt = (k: number, m: number): number =>
      effect === 'trend'
        ? now[m] / rootShare(k, m)
        : whole.mean[k + 1][m] + (now[m] - whole.mean[0][m]) * rootShare(k, m);
    const { benefit } = maximumStops(later, {
      mean: ahead.map((_, k) => now.map((__, m) => meanAt(k, m))),
      sd: ahead.map((_, k) => now.map((__, m) => Math.sqrt(1 - rootShare(k, m) ** 2))),
      covariance: ahead.map((matrix) => matrix.map((row, i) => row.map((entry, j) => entry - before[i][j]))),
      tested: whole.tested.slice(1),
    });
    return Math.min(1, sum(benefit));
  };
  return { ...usualOutlook(interim), powerAt };
}
