// The expected size that a criterion counts, for any bounds. Sizes are fractions of the maximum.
import type { Criterion } from '../../schemas/optimal/optimal.ts';
import { sum } from '../numerics/arrays.ts';
import { findMinimum } from '../numerics/extrema/minimum.ts';
import { invalid } from '../refusal.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { densitiesOver, type SubDensities, trace } from '../sequential/crossing.ts';
import { startPaths } from '../sequential/paths.ts';
import type { Prior } from './losses.ts';

export type AverageCriterion = Exclude<Criterion, { type: 'minimax' }>;

/** Bounds, the drift at the design effect, and the paths under any drift. */
export interface Traced {
  boundary: Boundary;
  drift: number;
  /** The size counted on stopping at each look. */
  sizes: readonly number[];
  densitiesAt(theta: number): SubDensities;
}

/** Where the expected size peaks, as a multiple of the design effect. */
export interface Peak {
  effect: number;
  size: number;
}

/** The peak is sought among drifts up to this far from zero. */
const FARTHEST_PEAK = 60;

/** Weights that sum to 1, rounded so that [1, 2] and [0.1, 0.2] are one request. */
export function normaliseCriterion(criterion: Criterion): Criterion {
  if (criterion.type !== 'weighted') return criterion;
  const { effects, weights = effects.map(() => 1) } = criterion;
  if (weights.length !== effects.length) {
    throw invalid(
      '/minimize/weights',
      `weights has ${weights.length} entries, but needs ${effects.length}: one for each of the effects [${effects.join(', ')}].`,
    );
  }
  const total = sum(weights);
  if (total === 0) throw invalid('/minimize/weights', 'weights are all 0. Make at least one positive.');
  // Weights that have been through here once come back unchanged.
  const divisor = Math.abs(total - 1) < 1e-11 ? 1 : total;
  return { ...criterion, weights: weights.map((weight) => Number((weight / divisor).toPrecision(13))) };
}

export function priorOf(criterion: AverageCriterion, drift: number): Prior {
  if (criterion.type === 'normal-prior') {
    return [{ weight: 1, mean: criterion.mean * drift, sd: criterion.sd * drift }];
  }
  const { effects, weights } = criterion;
  return effects
    .map((effect, i) => ({ weight: weights?.[i] ?? 1 / effects.length, mean: effect * drift, sd: 0 }))
    .filter(({ weight }) => weight > 0);
}

export function traced(boundary: Boundary, drift: number, sizes = boundary.information): Traced {
  return { boundary, drift, sizes, densitiesAt: densitiesOver(boundary, 0, drift) };
}

/**
 * Bounds that are crossed under θ = 0 as the given ones are under θ ~ N(mean, sd²), for then
 * (S − mean·I) / (1 + sd²·I) is a Brownian motion in I / (1 + sd²·I). Two sides must have no inner wedge.
 */
export function underPrior(boundary: Boundary, mean: number, sd: number): Boundary {
  const { sides, information, efficacy } = boundary;
  const standardised = (z: number, k: number): number =>
    (z - mean * Math.sqrt(information[k])) / Math.sqrt(1 + sd * sd * information[k]);
  return {
    sides: 1,
    information: information.map((at) => at / (1 + sd * sd * at)),
    efficacy: efficacy.map(standardised),
    futility: (sides === 2 ? efficacy.map((z) => -z) : boundary.futility).map(standardised),
  };
}

/** Σ (nₖ − nₖ₋₁) P(reaching look k). */
function sizeAlong(densities: SubDensities, sizes: readonly number[]): number {
  return sum(densities.map(({ masses }, k) => (sizes[k] - (sizes[k - 1] ?? 0)) * sum(masses)));
}

export function sizeAt({ drift, sizes, densitiesAt }: Traced, effect: number): number {
  return sizeAlong(densitiesAt(effect * drift), sizes);
}

export function peakSize(test: Traced): Peak {
  // A symmetric convex region is likeliest at its centre (Anderson's inequality).
  if (test.boundary.sides === 2) return { effect: 0, size: sizeAt(test, 0) };
  // Without a futility bound, a harmful enough treatment is always taken to the last look.
  if (test.boundary.futility.slice(0, -1).every((z) => z === -Infinity))
    return { effect: -Infinity, size: 1 };
  const { x, value } = findMinimum((effect) => -sizeAt(test, effect), {
    sought: 'the effect with the largest expected size',
    starts: [0, 0.2, 0.4, 0.6, 0.8, 1],
    step: 0.2,
    lower: -FARTHEST_PEAK / test.drift,
    upper: FARTHEST_PEAK / test.drift,
    tolerance: 1e-5 / test.drift,
  });
  return { effect: x, size: -value };
}

export function expectedSize(test: Traced, criterion: Criterion): number {
  if (criterion.type === 'minimax') return peakSize(test).size;
  const { boundary, drift, densitiesAt } = test;
  const sizes = priorOf(criterion, drift).map(({ weight, mean, sd }) => {
    const densities = sd === 0 ? densitiesAt(mean) : trace(underPrior(boundary, mean, sd), startPaths(0));
    return weight * sizeAlong(densities, test.sizes);
  });
  return sum(sizes);
}
