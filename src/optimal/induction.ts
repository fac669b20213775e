// Backward induction for a Bayes stopping problem (Eales and Jennison 1992; Barber and Jennison 2002).
// Every cost is weighted by its likelihood ratio to one reference θ, so one normal kernel serves them all.
// The gain from going on at look k, in place of stopping, is
//   Gₖ(s) = riskₖ(s) − samplingₖ(s) − E[riskₖ₊₁ | s] + ∫ max(0, Gₖ₊₁(y)) φ(y | s) dy.
// The expectation is the caller's closed form, and the integral runs over the continuation region alone.
import { last, zeros } from '../numerics/arrays.ts';
import { findMinimum } from '../numerics/extrema/minimum.ts';
import { DENSITY_AT_ZERO } from '../numerics/normal.ts';
import { findRoot } from '../numerics/roots.ts';
import { convolve, type Step } from '../sequential/convolve.ts';
import { type Grid, type Interval, layGrid, pointGrid, reachFor, weigh } from '../sequential/grid.ts';

/** What it costs to stop at one look, or to pass it. */
export interface Stage {
  information: number;
  /** The expected cost of a wrong decision on stopping at this look, from a score at this or an earlier one. */
  risk(information: number, score: number): number;
  /** The cost of the data that going on to the next look commits to. Unused at the last look. */
  sampling(score: number): number;
  /** The score at which the decision is most in doubt. */
  turningPoint: number;
  /** The standard deviation over which the risk bends there; 0 for a kink. */
  bend: number;
  /**
   * The same look deciding at another score. With it, a region that misses the turning point is widened
   * until stopping above it rejects and stopping below it accepts.
   */
  decidingAt?(score: number): Stage;
}

/** The next look's gains times their quadrature weights. */
interface Ahead {
  grid: Grid;
  gains: Float64Array;
}

/** A gain below this share of the risk is rounding error. Stopping there keeps every bound well defined. */
const INDIFFERENCE = 1e-11;

/** Bounds lie where the gain is a normal tail; it keeps its relative accuracy this deep. */
const DEPTH = 5;

/** A bend sharper than this share of the increments is integrated as a kink. */
const SHARPEST_BEND = 1 / 8;

function gainAhead({ grid: { nodes }, gains }: Ahead, { shift, sd, reach }: Step, score: number): number {
  let total = 0;
  for (let i = 0; i < nodes.length; i++) {
    const gap = (score - nodes[i] - shift) / sd;
    if (gap < reach && gap > -reach) total += gains[i] * Math.exp(-0.5 * gap * gap);
  }
  return (DENSITY_AT_ZERO * total) / sd;
}

/** Positive at the scores where going on is better than stopping. */
export type Merit = (score: number) => number;

/** The score with the highest merit; undefined if none is positive. */
function peakOf(merit: Merit, centre: number, sd: number): number | undefined {
  const peak = findMinimum((x) => -merit(centre + x * sd), {
    sought: 'the continuation region',
    starts: [-6, -4, -2, -1, 0, 1, 2, 4, 6],
    step: 1,
    lower: -8,
    upper: 8,
    tolerance: 1e-5,
  });
  return peak.value < 0 ? centre + peak.x * sd : undefined;
}

/** The interval about `inside` on which `merit` is positive. */
function positivePart(merit: Merit, inside: number, sd: number, near?: Interval): Interval {
  const edge = (side: 1 | -1, guess = Number.NaN): number => {
    const distance = (side * (guess - inside)) / sd;
    const found = findRoot((x) => -merit(inside + side * x * sd), {
      sought: 'an optimal bound',
      start: distance > 0 ? distance : 1,
      slope: 2,
      lower: 0,
      residual: Infinity,
    });
    return inside + side * found * sd;
  };
  return { lower: edge(-1, near?.lower), upper: edge(1, near?.upper) };
}

/**
 * The scores at which the best rule goes on, at each look but the last; `lower` equals `upper` where it
 * never does. `theta` is the reference of the likelihood ratios, and `near` a similar problem's answer.
 * One interval is found at each look; `inspect` may probe the merit for more, during its call only.
 */
export function continuationScores(
  stages: readonly Stage[],
  theta: number,
  near?: readonly Interval[],
  inspect?: (k: number, merit: Merit, region: Interval) => void,
): Interval[] {
  const regions: Interval[] = [];
  let ahead: Ahead = { grid: pointGrid(0), gains: zeros(2) };
  let stage = last(stages);
  for (let k = stages.length - 2; k >= 0; k--) {
    const next = stage;
    stage = stages[k];
    const { information, bend } = stage;
    const increment = next.information - information;
    const step = { shift: -theta * increment, sd: Math.sqrt(increment), reach: reachFor(DEPTH) };

    // The logarithm of benefit over cost: it has the sign of the gain, and is nearer to a straight line.
    const merit = (score: number): number => {
      const risk = stage.risk(information, score);
      const benefit = risk - next.risk(information, score) + gainAhead(ahead, step, score);
      return benefit > 0 ? Math.log(benefit / (stage.sampling(score) + INDIFFERENCE * risk)) : -Infinity;
    };
    const centred = !stage.decidingAt && merit(stage.turningPoint) > 0;
    const inside = centred ? stage.turningPoint : peakOf(merit, stage.turningPoint, step.sd);
    if (inside !== undefined) stage = stage.decidingAt?.(inside) ?? stage;
    const { turningPoint } = stage;
    regions[k] =
      inside === undefined
        ? { lower: turningPoint, upper: turningPoint }
        : positivePart(merit, inside, step.sd, near?.[k] ?? regions[k + 1]);
    inspect?.(k, merit, regions[k]);
    if (k === 0) break;

    const { lower, upper } = regions[k];
    const split = Math.min(upper, Math.max(lower, turningPoint));
    const sd = Math.min(step.sd, Math.sqrt(information - stages[k - 1].information));
    const grid = layGrid(
      [
        { lower, upper: split },
        { lower: split, upper },
      ],
      bend > SHARPEST_BEND * sd ? Math.min(sd, bend) : sd,
      DEPTH,
    );
    const gains = convolve(ahead.grid, ahead.gains, grid, step);
    for (let i = 0; i < gains.length; i++) {
      const score = grid.nodes[i];
      gains[i] += stage.risk(information, score) - next.risk(information, score) - stage.sampling(score);
    }
    ahead = { grid, gains: weigh(grid, gains) };
  }
  return regions;
}
