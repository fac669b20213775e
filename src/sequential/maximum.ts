// Crossing chances where z is the largest of several statistics, which has no independent increments.
import { sum } from '../numerics/arrays.ts';
import type { LatticeSize } from '../numerics/lattice-rule.ts';
import type { Boundary } from './boundary.ts';
import type { Components, ZDistribution } from './distribution.ts';
import { Arrivals, type Rays, raysTo } from './rays.ts';

/** The fine ones give α to better than 1e-5, for up to five statistics and for more. The rough one gives 5e-4 in power. */
const POINTS = { few: 16381, many: 65521, rough: 4093 } as const;
const FEW_STATISTICS = 5;

function pointsFor(k: number, { mean, tested, rough }: Components): LatticeSize {
  if (rough || mean.some((own) => own.some((value) => value !== 0))) return POINTS.rough;
  return tested.slice(0, k + 1).flat().length <= FEW_STATISTICS ? POINTS.few : POINTS.many;
}

export function componentsOf(distribution: ZDistribution): Components | undefined {
  return 'maximum' in distribution ? distribution.maximum : undefined;
}

export function underNull(components: Components): Components {
  const { mean, sd } = components;
  return { ...components, mean: mean.map((own) => own.map(() => 0)), sd: sd.map((own) => own.map(() => 1)) };
}

/** They live as long as the covariance does, which is one request where it comes from data. */
const knownRays = new WeakMap<Components['covariance'], Map<string, Rays>>();

export function arrivalsAt(
  k: number,
  components: Components,
  bounds: Pick<Boundary, 'efficacy' | 'futility'>,
): Arrivals {
  const { covariance, tested } = components;
  const size = pointsFor(k, components);
  const known = knownRays.get(covariance) ?? new Map<string, Rays>();
  const key = `${size} ${tested.slice(0, k + 1).join(' ')}`;
  const rays = known.get(key) ?? raysTo(k, components, size);
  knownRays.set(covariance, known.set(key, rays));
  return new Arrivals(rays, components, bounds.efficacy, bounds.futility);
}

/** The chance under the null that the largest z at look k is at least `z`, whatever happened before. */
export function nominalMaximumP(components: Components, k: number, z: number): number {
  const { mean, sd, covariance, tested } = underNull(components);
  const alone = { mean: [mean[k]], sd: [sd[k]], covariance: [covariance[k]], tested: [tested[k]] };
  return Math.min(1, arrivalsAt(0, alone, { efficacy: [], futility: [] }).chanceAbove(z));
}

/** The chance of first stopping at each look. The boundary has one side. */
export function maximumStops(
  boundary: Boundary,
  components: Components,
): { benefit: number[]; futility: number[]; undecided: number } {
  const [benefit, futility]: number[][] = [[], []];
  let undecided = 0;
  boundary.efficacy.forEach((z, k, { length }) => {
    const arrivals = arrivalsAt(k, components, boundary);
    benefit.push(arrivals.chanceAbove(z));
    if (k < length - 1 || boundary.futility[k] < z) futility.push(arrivals.chanceBelow(boundary.futility[k]));
    if (k < length - 1) return;
    // Each look has a lattice of its own, so what is left is taken by difference.
    const left = Math.max(0, 1 - sum(benefit) - sum(futility));
    if (futility.length < length) futility.push(left);
    else undecided = left;
  });
  return { benefit, futility, undecided };
}
