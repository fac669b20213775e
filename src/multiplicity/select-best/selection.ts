// Thall, Simon and Ellenberg (1988): the arm with the largest first-stage z goes on with the control, and is
// tested on its pooled data. Information is 1 after the first stage, so a first-stage z is also the score.

import { dunnettTail } from '../../multi-arm/dunnett.ts';
import { sum } from '../../numerics/arrays.ts';
import { density, lowerTail } from '../../numerics/normal.ts';
import { integrate } from '../../numerics/quadrature.ts';
import { chanceAbove, solveAbove } from '../../sequential/exits.ts';
import { DEEPEST_SD, layGrid, reachFor, weigh } from '../../sequential/grid.ts';
import { type Paths, startPaths } from '../../sequential/paths.ts';

export interface FirstStage {
  treatments: number;
  /** The trial stops if the largest z is below this; −Infinity for never. */
  futilityZ: number;
}

/** The means of the first-stage z: of one arm, and of all the others. */
export interface FirstStageMeans {
  lead: number;
  others: number;
}

export const NO_EFFECTS: FirstStageMeans = { lead: 0, others: 0 };

/** The finest feature of the selected z's density, in standard deviations. */
const SELECTION_SD = 0.7;

/** Deep enough for any alpha. */
const USUAL_DEPTH = 6.5;

/**
 * The trials that select the lead arm and go on, fine enough for a second stage of `ratio` times the first or more.
 * Given its z, the other arms have mean others + (z − lead)/2, variance 3/4 and correlation 1/3.
 */
export function selectedPaths(
  { treatments, futilityZ }: FirstStage,
  { lead, others }: FirstStageMeans,
  ratio: number,
  depth = USUAL_DEPTH,
): Paths {
  const range = { lower: Math.max(futilityZ, lead - reachFor(0)), upper: lead + reachFor(depth) };
  const grid = layGrid([range], Math.min(SELECTION_SD, Math.sqrt(ratio)), depth);
  const loadings = Array(treatments - 1).fill(Math.sqrt(1 / 3));
  const leads = (z: number): number =>
    treatments === 1 ? 1 : 1 - dunnettTail(((z + lead) / 2 - others) / Math.sqrt(0.75), loadings);
  const masses = weigh(
    grid,
    grid.nodes.map((z) => density(z - lead) * leads(z)),
  );
  return { ...startPaths(lead), information: 1, grid, masses };
}

/** The chance that the lead arm is selected and goes on. */
export function selectionChance(first: FirstStage, means: FirstStageMeans): number {
  return sum(selectedPaths(first, means, 1).masses);
}

/** The chance of a second stage: the lead arm goes on, or one of the others does. */
export function continuationChance(
  { treatments, futilityZ }: FirstStage,
  { lead, others }: FirstStageMeans,
): number {
  if (futilityZ === -Infinity) return 1;
  // Zᵢ = meanᵢ + (Eᵢ + U)/√2, and given the control's U the arms are independent.
  const below = (mean: number, u: number): number => lowerTail((futilityZ - mean) * Math.SQRT2 - u);
  const stops = (u: number): number => density(u) * below(lead, u) * below(others, u) ** (treatments - 1);
  return Math.max(0, 1 - integrate(stops, -8, 8, 32, 4));
}

/** The pooled z that holds the familywise error at α; −Infinity if no more than α of the trials go on. */
export function criticalPooledZ(
  first: FirstStage,
  ratio: number,
  alpha: number,
  underNull = selectedPaths(first, NO_EFFECTS, ratio),
): number {
  return solveAbove(underNull, 1 + ratio, alpha / first.treatments);
}

export function pooledZ(first: number, second: number, ratio: number): number {
  return (first + Math.sqrt(ratio) * second) / Math.sqrt(1 + ratio);
}

/** The chance under the null of going on and reaching this pooled z. */
export function selectionAdjustedP(first: FirstStage, ratio: number, z: number): number {
  const paths = selectedPaths(first, NO_EFFECTS, ratio, Math.min(Math.max(z, USUAL_DEPTH), DEEPEST_SD));
  return Math.min(1, first.treatments * chanceAbove(paths, 1 + ratio, z));
}
