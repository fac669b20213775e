// The inverse normal combination (Lehmacher and Wassmer 1999): with Σ wₖ² = 1, the score Σ wₖ zₖ is under the
// null that of a group sequential trial at the information w₁² + … + wₖ², so its bounds are that trial's.
import { increments, last, sum } from '../../numerics/arrays.ts';
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import { type Boundary, sliceLooks, withoutFutility } from '../../sequential/boundary.ts';
import { conditionalPower } from '../../sequential/conditional.ts';
import { crossing, crossingUnder, missChance, type SubDensities, trace } from '../../sequential/crossing.ts';
import { chanceAbove } from '../../sequential/exits.ts';
import { startPaths } from '../../sequential/paths.ts';
import { type CombinationTest, canStopAt, type ShiftedStage, type StageDecision } from './combination.ts';

/** A p-value that is on a bound stays on it after its round trip through z. */
const ROUNDING = 1e-12;

/** The stagewise p-value of a last combined `z`, as a z value, when the combined z values have the means `mean`. */
function twoSidedZ(looks: Boundary, mean: number[], z: number): number {
  const { information, efficacy } = looks;
  const ended = { ...looks, efficacy: efficacy.with(-1, Math.abs(z)) };
  const { benefit, harm, undecided } = crossingUnder(ended, { information: [...information], mean });
  const above = sum(benefit) + (z < 0 ? undecided : 0);
  const below = sum(harm) + (z < 0 ? 0 : undecided);
  return above < below ? upperQuantile(above) : -upperQuantile(below);
}

export class InverseNormalTest implements CombinationTest {
  readonly method = 'inverse-normal';
  readonly sides: 1 | 2;
  readonly alpha: number;
  readonly stages: number;
  readonly binding: boolean;
  readonly shares: number[];
  private readonly boundary: Boundary;
  /** The bounds that conditional power and inference obey. */
  private readonly obeyed: Boundary;
  private readonly weights: number[];
  private readonly roots: number[];
  private nullPaths?: { densities: SubDensities; spends: number[] };

  /** The boundary's information is in fractions that end at 1. */
  constructor(boundary: Boundary, alpha: number, binding: boolean) {
    const { information } = boundary;
    this.sides = boundary.sides;
    this.alpha = alpha;
    this.stages = information.length;
    this.binding = binding;
    this.shares = increments(information);
    this.boundary = boundary;
    this.obeyed = binding ? boundary : withoutFutility(boundary);
    this.weights = this.shares.map(Math.sqrt);
    this.roots = information.map(Math.sqrt);
  }

  term(k: number, z: number): number {
    return this.weights[k] * z;
  }

  decide(k: number, score: number): StageDecision {
    const { sides, efficacy, futility } = this.boundary;
    const z = score / this.roots[k];
    if (z >= efficacy[k] - ROUNDING) return 'stop-efficacy';
    if (sides === 2 && z <= ROUNDING - efficacy[k]) return 'stop-harm';
    const futile = futility[k] > -Infinity && (sides === 2 ? Math.abs(z) : z) <= futility[k] + ROUNDING;
    return futile || k === this.stages - 1 ? 'stop-futility' : 'continue';
  }

  statistic(k: number, score: number): number {
    return score / this.roots[k];
  }

  criticalScore(k: number): number {
    return this.boundary.efficacy[k] * this.roots[k];
  }

  futilityBound(k: number): number | undefined {
    const z = this.boundary.futility[k];
    return z > -Infinity && k < this.stages - 1 ? z : undefined;
  }

  neededZ(k: number, score: number): number {
    return (this.criticalScore(k) - score) / this.weights[k];
  }

  conditionalPower(k: number, score: number, shift: number): number {
    if (k === this.stages - 1) return upperTail(this.neededZ(k, score) - shift);
    if (score === -Infinity) return 0;
    const [information, z] = k > 0 ? [this.boundary.information[k - 1], score / this.roots[k - 1]] : [0, 0];
    return conditionalPower(sliceLooks(this.obeyed, k), shift / this.weights[k], information, z);
  }

  obeyingFutility(): InverseNormalTest {
    return new InverseNormalTest(this.boundary, this.alpha, true);
  }

  overallP(k: number, score: number): number {
    const { information, efficacy } = this.obeyed;
    if (!this.nullPaths) {
      const densities = trace(this.obeyed, startPaths(0));
      this.nullPaths = {
        densities,
        spends: densities.map((paths, j) => chanceAbove(paths, information[j], efficacy[j])),
      };
    }
    const { densities, spends } = this.nullPaths;
    const z = (this.sides === 2 ? Math.abs(score) : score) / this.roots[k];
    const here = z === -Infinity ? sum(densities[k].masses) : chanceAbove(densities[k], information[k], z);
    return Math.min(1, this.sides * (sum(spends.slice(0, k)) + here));
  }

  /** On the scale of the pivots the earlier bounds move down by Σ wⱼ shiftⱼ. */
  overallZ(stages: readonly ShiftedStage[]): number {
    const k = stages.length - 1;
    const observed = sum(stages.map(({ pivot }, j) => this.term(j, pivot))) / this.roots[k];
    if (!stages.some((_, j) => j < k && canStopAt(this, j))) return observed;
    let moved = 0;
    const moves = stages.map(({ shift }, j) => {
      moved += this.term(j, shift);
      return moved / this.roots[j];
    });
    const shifted = (bounds: readonly number[]): number[] =>
      moves.map((move, j) => (j < k ? bounds[j] - move : observed));
    const { efficacy, futility } = this.obeyed;
    const looks = sliceLooks(this.obeyed, 0, k + 1);
    if (!Number.isFinite(observed + last(moves))) return observed;
    if (this.sides === 2) return twoSidedZ(looks, moves, observed + last(moves));
    const chances = crossing({ ...looks, efficacy: shifted(efficacy), futility: shifted(futility) }, 0);
    const above = sum(chances.benefit);
    return above < 0.5 ? upperQuantile(above) : -upperQuantile(missChance(chances));
  }
}
