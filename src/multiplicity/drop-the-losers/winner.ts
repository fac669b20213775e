// The sum of the arm that is left. The control is the same for all arms, so their ranking rests on their own sums,
// which are independent random walks, here with variance 1 in the first stage.
import { density, lowerTail, upperTail } from '../../numerics/normal.ts';
import { gaussLegendre, integrate } from '../../numerics/quadrature.ts';

/** The means of a first-stage sum: of one arm, and of all the others. */
export interface Means {
  lead: number;
  others: number;
}

/** The sub-density of the lead arm's sum at the last selection, on the trials that it wins. */
export interface Winner {
  sums: number[];
  masses: number[];
}

const REACH = 7;
const PANELS = 10;
const ORDER = 10;

function rule(centre: number, sd: number): { nodes: number[]; weights: number[] } {
  const { nodes, weights } = gaussLegendre(ORDER);
  const half = (REACH * sd) / PANELS;
  const each = (value: (panel: number, i: number) => number): number[] =>
    Array.from({ length: PANELS * ORDER }, (_, n) => value(Math.floor(n / ORDER), n % ORDER));
  return {
    nodes: each((panel, i) => centre + half * (2 * panel + 1 - PANELS + nodes[i])),
    weights: each((_, i) => half * weights[i]),
  };
}

/** One selection, of the best of `arms`. */
export function winnerOfOne(arms: number, { lead, others }: Means): Winner {
  const { nodes, weights } = rule(lead, 1);
  return {
    sums: nodes,
    masses: nodes.map((x, i) => weights[i] * density(x - lead) * lowerTail(x - others) ** (arms - 1)),
  };
}

function choose(n: number, k: number): number {
  return k === 0 ? 1 : (choose(n - 1, k - 1) * n) / k;
}

/**
 * Two selections, the second at `time` times the first stage. Given u, the best first-stage sum among those
 * dropped, the arms that are kept are independent: each has X₁ > u, and the lead's second sum must be the largest.
 */
export function winnerOfTwo(arms: number, kept: number, time: number, { lead, others }: Means): Winner {
  const sd = Math.sqrt(time);
  const givenSum = Math.sqrt(1 - 1 / time);
  /** The density of the second sum s, with X₁ > u. Given s, X₁ has the mean s / time. */
  const joint = (s: number, u: number, mean: number): number =>
    (density((s - mean * time) / sd) / sd) * upperTail((u - s / time) / givenSum);
  const second = rule(lead * time, sd);
  const dropped = arms - kept;
  const masses = second.nodes.map(() => 0);
  const best = rule(others, 1);
  best.nodes.forEach((u, j) => {
    const weight = best.weights[j] * dropped * density(u - others) * lowerTail(u - others) ** (dropped - 1);
    if (weight < 1e-14) return;
    const rival = (s: number): number => joint(s, u, others);
    const [lowest, highest] = [others * time - REACH * sd, others * time + REACH * sd];
    let beaten = 0;
    let reached = lowest;
    second.nodes.forEach((s, i) => {
      const to = Math.min(s, highest);
      if (to > reached) beaten += integrate(rival, reached, to, 4, Math.ceil((to - reached) / (0.3 * sd)));
      reached = Math.max(reached, to);
      masses[i] += weight * second.weights[i] * joint(s, u, lead) * beaten ** (kept - 1);
    });
  });
  const ways = choose(arms - 1, kept - 1);
  return { sums: second.nodes, masses: masses.map((mass) => ways * mass) };
}
