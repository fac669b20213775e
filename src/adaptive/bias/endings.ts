// Every way in which a trial can end, as weighted nodes. After a change of size by γ at look L, the combined score S̃
// has the drift θ√γ, and the estimate is (S̃_L + √γ (S̃ − S̃_L)) / (I_L + γ (I − I_L)), so each S̃_L is followed apart.
import type { Adaptation } from '../../../schemas/adaptive/bias.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import type { Interval } from '../../sequential/grid.ts';
import { advance, type Paths, startPaths } from '../../sequential/paths.ts';

/** θ is the drift, and information a share of the planned maximum. */
export type Visitor = (chance: number, estimate: number, information: number, rejected: boolean) => void;

/** Bias is wanted to about 1e-7, not in the far tails. */
const COVERAGE = { depth: 0, thetaSpread: 0 };
const NEGLIGIBLE = 1e-11;

/** A finite stand-in for no limit. */
const FAR = 1e4;

/** The trials that have been rescaled, from the point where they were. */
interface Branch {
  chance: number;
  factor: number;
}

function within(paths: Paths, at: number, { lower, upper }: Interval, step: number): Paths | undefined {
  const region = { lower: Math.max(lower, -FAR), upper: Math.min(upper, FAR) };
  return region.upper > region.lower ? advance(paths, at, [region], at + step, COVERAGE) : undefined;
}

/** The parts of `going` that lie outside every zone. */
function outside(going: Interval, zones: Adaptation['zones']): Interval[] {
  const edges = [-FAR, ...zones.flatMap(({ from, to }) => [from, to]), FAR];
  return edges
    .flatMap((edge, i) =>
      i % 2 === 0 ? [{ lower: Math.max(edge, going.lower), upper: Math.min(edges[i + 1], going.upper) }] : [],
    )
    .filter(({ lower, upper }) => upper > lower);
}

/** For a one-sided boundary, with both bounds obeyed. */
export function visitEndings(
  boundary: Boundary,
  theta: number,
  adaptation: Adaptation | undefined,
  visit: Visitor,
): void {
  const { information, efficacy, futility } = boundary;
  const follow = (from: Paths, first: number, { chance, factor }: Branch): void => {
    const { start } = from;
    let paths = from;
    for (let k = first; k < information.length; k++) {
      const at = information[k];
      const final = k === information.length - 1;
      const going = { lower: final ? efficacy[k] : Math.min(futility[k], efficacy[k]), upper: efficacy[k] };
      const reached = start.information + factor * (at - start.information);
      for (const region of [
        { lower: going.upper, upper: FAR },
        { lower: -FAR, upper: going.lower },
      ]) {
        // The bias changes over a unit of θ, which is `at` on the scale of the score.
        const stopped = within(paths, at, region, at * at);
        stopped?.grid.nodes.forEach((score, i) => {
          const estimate = (start.score + Math.sqrt(factor) * (score - start.score)) / reached;
          visit(chance * stopped.masses[i], estimate, reached, region.upper === FAR);
        });
      }
      if (final) return;
      const zones = adaptation?.look === k + 1 ? adaptation.zones : [];
      for (const zone of zones) {
        const region = { lower: Math.max(zone.from, going.lower), upper: Math.min(zone.to, going.upper) };
        const changed = within(paths, at, region, information[k + 1] - at);
        changed?.grid.nodes.forEach((score, i) => {
          if (changed.masses[i] < NEGLIGIBLE) return;
          const onward = startPaths(theta * Math.sqrt(zone.factor), { information: at, score });
          follow(onward, k + 1, { chance: changed.masses[i], factor: zone.factor });
        });
      }
      const unchanged = outside(going, zones);
      if (unchanged.length === 0) return;
      paths = advance(paths, at, unchanged, information[k + 1], COVERAGE);
      if (paths.masses.length === 0) return;
    }
  };
  follow(startPaths(theta), 0, { chance: 1, factor: 1 });
}
