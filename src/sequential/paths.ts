// The trials still running after a look: the sub-density of the score S = Z√I as nodes and masses.
// S has independent N(θ ΔI, ΔI) increments. With information as a fraction of its maximum, θ is the drift.
import { last, zeros } from '../numerics/arrays.ts';
import { scoreIntervals } from './boundary.ts';
import { convolve } from './convolve.ts';
import { finestSd, type Grid, type Interval, layGrid, pointGrid, reachFor, weigh } from './grid.ts';

/** A known state of the trial, from which paths set out. */
export interface Start {
  information: number;
  score: number;
}

export interface Paths {
  start: Start;
  theta: number;
  information: number;
  grid: Grid;
  masses: Float64Array;
}

/** What the paths must remain accurate for. */
export interface Coverage {
  /** The deepest tail, in standard deviations, in which a later probability is wanted. */
  depth: number;
  /** How far θ may later be moved either way by `reweigh`. */
  thetaSpread: number;
}

const ORIGIN: Start = { information: 0, score: 0 };

export function startPaths(theta: number, start: Start = ORIGIN): Paths {
  const grid = pointGrid(start.score);
  return { start, theta, information: start.information, grid, masses: zeros(2).fill(0.5) };
}

/** The paths whose z lies in `region` at `information`, sampled finely enough to reach `nextInformation`. */
export function advance(
  paths: Paths,
  information: number,
  region: readonly Interval[],
  nextInformation: number,
  coverage: Coverage,
): Paths {
  if (region[0].lower === -Infinity && region[0].upper === Infinity) return paths;
  const { start, theta } = paths;
  const increment = information - paths.information;
  const sd = Math.sqrt(increment);
  const elapsed = information - start.information;
  const reach = reachFor(coverage.depth);
  const mean = start.score + theta * elapsed;
  const radius = reach * Math.sqrt(elapsed) + coverage.thetaSpread * elapsed;
  const intervals = scoreIntervals(region, information, mean - radius, mean + radius);
  const before = paths.grid.nodes;
  const fansOut = last(intervals).upper - intervals[0].lower > 2 * (before[before.length - 1] - before[0]);
  const grid = layGrid(
    intervals,
    finestSd(sd, Math.sqrt(nextInformation - information), fansOut),
    coverage.depth,
  );
  const step = { shift: theta * increment, sd, reach: reach + coverage.thetaSpread * sd };
  const masses = weigh(grid, convolve(paths.grid, paths.masses, grid, step));
  return { start, theta, information, grid, masses };
}

/** The same paths under another θ, by the likelihood ratio exp((θ′ − θ)(S − (θ′ + θ) I / 2)). */
export function reweigh(paths: Paths, theta: number): Paths {
  if (theta === paths.theta) return paths;
  const { start, information, grid } = paths;
  const change = theta - paths.theta;
  const pivot = start.score + 0.5 * (theta + paths.theta) * (information - start.information);
  const masses = zeros(paths.masses.length);
  for (let i = 0; i < masses.length; i++) {
    masses[i] = paths.masses[i] * Math.exp(change * (grid.nodes[i] - pivot));
  }
  return { start, theta, information, grid, masses };
}
