// The chance that running paths lie beyond a z value at the next look, and the z value for a given chance.
import { sum } from '../numerics/arrays.ts';
import { DENSITY_AT_ZERO, millsRatio, TAIL_END, upperQuantile } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { noAnswer } from '../refusal.ts';
import type { Paths } from './paths.ts';

/** +1 for the upper tail, −1 for the lower. */
type Side = 1 | -1;

/** P(x) = Σ massᵢ (1 − Φ(x − side·sᵢ/sd)), with −P′ and P″. */
interface TailSum {
  chance: number;
  density: number;
  bend: number;
}

const STEP_LIMIT = 100;

/** A Halley step this short leaves an error of about its cube. */
const LAST_STEP = 5e-5;

function tailSum(paths: Paths, side: Side, sd: number, x: number): TailSum {
  const { masses } = paths;
  const { nodes } = paths.grid;
  const scale = side / sd;
  let certain = 0;
  let chance = 0;
  let density = 0;
  let bend = 0;
  for (let i = 0; i < masses.length; i++) {
    const gap = x - scale * nodes[i];
    if (gap < 0) certain += masses[i];
    if (gap < -9 || gap > TAIL_END) continue;
    const height = masses[i] * Math.exp(-0.5 * gap * gap);
    chance += gap < 0 ? -height * millsRatio(-gap) : height * millsRatio(gap);
    density += height;
    bend += height * gap;
  }
  return {
    chance: certain + DENSITY_AT_ZERO * chance,
    density: DENSITY_AT_ZERO * density,
    bend: DENSITY_AT_ZERO * bend,
  };
}

function chanceBeyond(paths: Paths, information: number, z: number, side: Side): number {
  if (side * z === Infinity) return 0;
  const increment = information - paths.information;
  const sd = Math.sqrt(increment);
  const x = (side * (z * Math.sqrt(information) - paths.theta * increment)) / sd;
  return tailSum(paths, side, sd, x).chance;
}

/** P(still running, and Z ≥ z at `information`). */
export function chanceAbove(paths: Paths, information: number, z: number): number {
  return chanceBeyond(paths, information, z, 1);
}

/** P(still running, and Z ≤ z at `information`). */
export function chanceBelow(paths: Paths, information: number, z: number): number {
  return chanceBeyond(paths, information, z, -1);
}

/** P(still running, and lower < Z < upper), from the tail in which the difference does not cancel. */
export function chanceBetween(paths: Paths, information: number, lower: number, upper: number): number {
  if (!(upper > lower)) return 0;
  if (lower === -Infinity) return chanceBelow(paths, information, upper);
  const { start, theta } = paths;
  const mean = (start.score + theta * (information - start.information)) / Math.sqrt(information);
  const chance =
    lower + upper > 2 * mean
      ? chanceAbove(paths, information, lower) - chanceAbove(paths, information, upper)
      : chanceBelow(paths, information, upper) - chanceBelow(paths, information, lower);
  return Math.max(0, chance);
}

/** Halley's method on log P inside a bracket: P lies between its values with all mass on either end node. */
function solveBeyond(paths: Paths, information: number, target: number, side: Side, guess: number): number {
  const running = sum(paths.masses);
  if (target <= 0) return side * Infinity;
  if (target >= running) return -side * Infinity;
  const { nodes } = paths.grid;
  const increment = information - paths.information;
  const sd = Math.sqrt(increment);
  const root = Math.sqrt(information);
  const toZ = (x: number): number => (side * x * sd + paths.theta * increment) / root;
  const quantile = upperQuantile(target / running);
  let lower = quantile + (side * nodes[side === 1 ? 0 : nodes.length - 1]) / sd;
  let upper = quantile + (side * nodes[side === 1 ? nodes.length - 1 : 0]) / sd;
  if (lower === upper) return toZ(lower);

  let x = (side * (guess * root - paths.theta * increment)) / sd;
  if (!(x > lower && x < upper)) x = x <= lower ? (lower + upper) / 2 : upper;
  for (let count = 0; count < STEP_LIMIT; count++) {
    const { chance, density, bend } = tailSum(paths, side, sd, x);
    if (chance > target) lower = x;
    else upper = x;
    const hazard = density / chance;
    const newton = Math.log(chance / target) / hazard;
    const correction = 0.5 * newton * (bend / density - hazard);
    const step = Math.abs(correction) < 0.5 ? newton / (1 - correction) : newton;
    if (Math.abs(step) < LAST_STEP && Math.abs(correction) < LAST_STEP) return toZ(x + step);
    x = x + step > lower && x + step < upper ? x + step : (lower + upper) / 2;
  }
  throw noAnswer('', `The search for a bound did not converge in ${STEP_LIMIT} steps.`);
}

/** The z with `chanceAbove` equal to `target`; −Infinity when less than that is still running. */
export function solveAbove(paths: Paths, information: number, target: number, guess = Number.NaN): number {
  return solveBeyond(paths, information, target, 1, guess);
}

/** The z with `chanceBelow` equal to `target`; +Infinity when less than that is still running. */
export function solveBelow(paths: Paths, information: number, target: number, guess = Number.NaN): number {
  return solveBeyond(paths, information, target, -1, guess);
}

/**
 * The z in (0, `widest`] with P(still running, |Z| ≤ z) = `target`, or `widest` if that holds less.
 * The paths are those of (Z − mean) / sd.
 */
export function solveWedge(
  paths: Paths,
  information: number,
  target: number,
  widest: number,
  mean = 0,
  sd = 1,
): number {
  if (target <= 0) return -Infinity;
  if (chanceBetween(paths, information, (-widest - mean) / sd, (widest - mean) / sd) <= target) return widest;
  const below = (z: number): number => chanceBelow(paths, information, (z - mean) / sd);
  // In this form the equation stays smooth at z = 0 and keeps tiny targets exact.
  const half = findRoot((z) => Math.log(below(z) / (target + below(-z))), {
    sought: 'the inner wedge',
    start: Math.max(0, Math.min(mean + sd * solveBelow(paths, information, target), widest)),
    slope: 2,
    lower: 0,
    upper: widest,
    tolerance: 1e-13,
  });
  return half > 0 ? half : -Infinity;
}
