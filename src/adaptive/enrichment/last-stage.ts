// What a last stage achieves under a belief. The gain is linear in the effects, so given the stage's z values its mean
// is linear in them, and E(G; Z ≥ c) = E(G) Φ̄ + cov(G, Z) φ / sd(Z).
import type { Gain, Prospects } from '../../../schemas/adaptive/enrichment-rule.ts';
import { density, upperTail } from '../../numerics/normal.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { zOfP } from '../combination/combination.ts';
import { type Belief, covarianceOf, meanOf, type Pair } from './belief.ts';

export interface LastStage {
  prevalence: number;
  /** Of the comparison in all its subjects. */
  information: number;
  subgroupGain: Gain;
  fullGain: Gain;
}

/** The z values of this stage that reject each hypothesis and their intersection. */
export interface Needed {
  subgroup: number;
  full: number;
  both: number;
}

const REACH = 6.5;
const NODES = 10;

const slopes = ({ subgroup, complement }: Gain): Pair => [subgroup, complement];

/** Calls `add` with the weight of each Gauss node, in panels no wider than `width` that end at every break. */
export function overPanels(
  breaks: readonly number[],
  width: number,
  add: (x: number, weight: number) => void,
): void {
  const { nodes, weights } = gaussLegendre(NODES);
  for (let j = 1; j < breaks.length; j++) {
    const panels = Math.ceil((breaks[j] - breaks[j - 1]) / width);
    const half = (breaks[j] - breaks[j - 1]) / panels / 2;
    for (let panel = 0; panel < panels; panel++) {
      for (let i = 0; i < NODES; i++)
        add(breaks[j - 1] + half * (2 * panel + 1 + nodes[i]), half * weights[i]);
    }
  }
}

/** All its subjects come from the subgroup. */
export function enrichedStage(
  { information, subgroupGain }: LastStage,
  belief: Belief,
  needed: Needed,
): Prospects {
  const own: Pair = [Math.sqrt(information), 0];
  const sd = Math.sqrt(1 + covarianceOf(belief, own, own));
  const cut = (Math.max(needed.subgroup, needed.both) - meanOf(belief, own)) / sd;
  const chance = upperTail(cut);
  const mean = subgroupGain.fixed + meanOf(belief, slopes(subgroupGain));
  const gain = mean * chance + (covarianceOf(belief, slopes(subgroupGain), own) / sd) * density(cut);
  return { gain, rejectFull: 0, rejectSubgroupOnly: chance };
}

/** With Z₁ = μ₁ + sU for the subgroup and Z₃ = μ₃ + aU + bV for everyone, V is integrated exactly and U by quadrature. */
export function fullStage(stage: LastStage, belief: Belief, needed: Needed): Prospects {
  const { prevalence, information } = stage;
  const root = Math.sqrt(information);
  const own: Pair = [root * Math.sqrt(prevalence), 0];
  const overall: Pair = [root * prevalence, root * (1 - prevalence)];
  const [ownMean, overallMean] = [meanOf(belief, own), meanOf(belief, overall)];
  const s = Math.sqrt(1 + covarianceOf(belief, own, own));
  const a = (Math.sqrt(prevalence) + covarianceOf(belief, own, overall)) / s;
  const b = Math.sqrt(1 + covarianceOf(belief, overall, overall) - a * a);
  const [small, large] = [stage.subgroupGain, stage.fullGain].map((gain) => {
    const perU = covarianceOf(belief, slopes(gain), own) / s;
    return {
      mean: gain.fixed + meanOf(belief, slopes(gain)),
      perU,
      perV: (covarianceOf(belief, slopes(gain), overall) - a * perU) / b,
    };
  });
  // Simes's test rejects when both z values reach `both`, or either reaches `alone`.
  const alone = zOfP(upperTail(needed.both) / 2);
  const inner = [needed.subgroup, needed.both, alone]
    .map((z) => (z - ownMean) / s)
    .filter((u) => Math.abs(u) < REACH);
  const total = { gain: 0, rejectFull: 0, rejectSubgroupOnly: 0 };
  overPanels(
    [-REACH, ...inner.sort((x, y) => x - y), REACH],
    4.5 * Math.min(1, b / Math.abs(a)),
    (u, width) => {
      const z = ownMean + s * u;
      const weight = width * density(u);
      const forBoth = z >= alone ? -Infinity : z >= needed.both ? needed.both : alone;
      const high = (Math.max(needed.full, forBoth) - overallMean - a * u) / b;
      const [tail, edge] = [upperTail(high), density(high)];
      total.rejectFull += weight * tail;
      total.gain += weight * ((large.mean + large.perU * u) * tail + large.perV * edge);
      if (z < needed.subgroup || forBoth >= needed.full) return;
      const low = (forBoth - overallMean - a * u) / b;
      const between = upperTail(low) - tail;
      total.rejectSubgroupOnly += weight * between;
      total.gain += weight * ((small.mean + small.perU * u) * between + small.perV * (density(low) - edge));
    },
  );
  return total;
}
