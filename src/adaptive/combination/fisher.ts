// Fisher's product test (Bauer and Köhne 1994; Wassmer 1999), on the score −Σ wⱼ log pⱼ.
import { last, sum } from '../../numerics/arrays.ts';
import { upperQuantile, upperTail } from '../../numerics/normal.ts';
import { type CombinationTest, canStopAt, type ShiftedStage, type StageDecision } from './combination.ts';
import { type FisherBounds, traceFisher } from './fisher-bounds.ts';
import { fisherPower, fisherTerm, zOfTerm } from './fisher-power.ts';
import { fisherLaw } from './weighted-fisher-paths.ts';

/** A p-value that is on a bound stays on it after its round trip through z. */
const ROUNDING = 1e-13;

export class FisherTest implements CombinationTest {
  readonly method = 'fisher';
  readonly sides = 1;
  readonly alpha: number;
  readonly stages: number;
  readonly binding: boolean;
  readonly shares: readonly number[];
  readonly bounds: FisherBounds;
  /** The bounds that conditional power and inference obey. */
  readonly obeyed: FisherBounds;
  private nullPaths?: ReturnType<typeof traceFisher>;

  constructor(bounds: FisherBounds, alpha: number, binding: boolean, shares: readonly number[]) {
    this.alpha = alpha;
    this.stages = bounds.rejectAt.length;
    this.binding = binding;
    this.shares = shares;
    this.bounds = bounds;
    this.obeyed = binding ? bounds : { ...bounds, acceptAt: bounds.acceptAt.map(() => 0) };
  }

  term(k: number, z: number): number {
    return (this.bounds.weights?.[k] ?? 1) * fisherTerm(z);
  }

  decide(k: number, score: number, z: number): StageDecision {
    const { rejectAt, acceptAt } = this.bounds;
    if (score >= rejectAt[k] * (1 - ROUNDING)) return 'stop-efficacy';
    const futile =
      k === this.stages - 1 || (acceptAt[k] > 0 && fisherTerm(z) <= acceptAt[k] * (1 + ROUNDING));
    return futile ? 'stop-futility' : 'continue';
  }

  statistic(_: number, score: number): number {
    return Math.exp(-score);
  }

  criticalScore(k: number): number {
    return this.bounds.rejectAt[k];
  }

  futilityBound(k: number): number | undefined {
    return this.bounds.acceptAt[k] > 0 ? Math.exp(-this.bounds.acceptAt[k]) : undefined;
  }

  neededZ(k: number, score: number): number {
    return zOfTerm((this.bounds.rejectAt[k] - score) / (this.bounds.weights?.[k] ?? 1));
  }

  conditionalPower(k: number, score: number, shift: number): number {
    if (k === this.stages - 1) return upperTail(this.neededZ(k, score) - shift);
    const later = {
      rejectAt: this.obeyed.rejectAt.slice(k).map((bound) => bound - score),
      acceptAt: this.obeyed.acceptAt.slice(k),
      weights: this.bounds.weights?.slice(k),
    };
    if (shift === 0) return Math.min(1, sum(traceFisher(later).spends));
    return fisherPower(
      later,
      this.shares.slice(k).map((share) => shift * Math.sqrt(share / this.shares[k])),
    );
  }

  obeyingFutility(): FisherTest {
    return new FisherTest(this.bounds, this.alpha, true, this.shares);
  }

  /** Trials that stop early for futility are ordered by that stage's p-value, and the rest by the product. */
  overallP(k: number, score: number, z: number): number {
    this.nullPaths ??= traceFisher(this.obeyed);
    const { densities, spends } = this.nullPaths;
    const { notAccepted } = fisherLaw(this.bounds.weights);
    const here = this.acceptsEarly(k, score, z)
      ? notAccepted(densities[k], k, this.bounds.rejectAt[k], fisherTerm(z))
      : notAccepted(densities[k], k, score, Infinity);
    return Math.min(1, sum(spends.slice(0, k)) + here);
  }

  /**
   * A bound at the first stage moves exactly onto the scale of the pivots.
   * A later one does not, and the ordering is then that of the product itself, at the observed stage sizes.
   */
  overallZ(stages: readonly ShiftedStage[]): number {
    const k = stages.length - 1;
    if (k === 0) return stages[0].pivot;
    const rejectAt = this.obeyed.rejectAt.slice(0, k + 1);
    const acceptAt = [...this.obeyed.acceptAt.slice(0, k), 0];
    const score = sum(stages.map(({ z }, j) => this.term(j, z)));
    const { weights } = this.bounds;
    const early = this.acceptsEarly(k, score, last(stages).z);
    if (early || stages.some((_, j) => j > 0 && j < k && canStopAt(this, j))) {
      if (early) acceptAt[k] = Math.max(Number.MIN_VALUE, fisherTerm(last(stages).z));
      else rejectAt[k] = score;
      return upperQuantile(
        fisherPower(
          { rejectAt, acceptAt, weights },
          stages.map(({ shift }) => shift),
        ),
      );
    }
    const moved = (term: number): number => fisherTerm(zOfTerm(term) - stages[0].shift);
    if (rejectAt[0] < Infinity) rejectAt[0] = moved(rejectAt[0]);
    acceptAt[0] = moved(acceptAt[0]);
    rejectAt[k] = sum(stages.map(({ pivot }, j) => this.term(j, pivot)));
    return upperQuantile(sum(traceFisher({ rejectAt, acceptAt, weights }).spends));
  }

  private acceptsEarly(k: number, score: number, z: number): boolean {
    return k < this.stages - 1 && this.decide(k, score, z) === 'stop-futility';
  }
}
