// Simon's (1989) two-stage designs, and the admissible ones between them (Jung, Lee, Kim and George 2004).
import type { ExactSpec } from '../../schemas/exact/request.ts';
import { binomialChances, upperTails } from '../numerics/binomial.ts';
import { ROUNDING } from './bounds.ts';
import type { BinomialModel } from './model.ts';
import type { CountLook } from './paths.ts';
import { fewestPossible } from './sizing.ts';

export interface TwoStages {
  looks: [CountLook, CountLook];
  expectedNull: number;
}

/** The binomial chances and upper tails of one rate, for each size that is asked for. */
class Binomials {
  private readonly rate: number;
  private readonly known: { chances: Float64Array; tails: Float64Array }[] = [];

  constructor(rate: number) {
    this.rate = rate;
  }

  of(size: number): { chances: Float64Array; tails: Float64Array } {
    if (!this.known[size]) {
      const chances = binomialChances(size, this.rate);
      this.known[size] = { chances, tails: upperTails(chances) };
    }
    return this.known[size];
  }

  /** P(more than `futility` successes among the first, and at least `efficacy` in all). */
  rejecting(first: number, futility: number, size: number, efficacy: number): number {
    const { chances, tails: early } = this.of(first);
    const { tails } = this.of(size - first);
    const sure = Math.max(futility + 1, Math.min(efficacy, first + 1));
    let chance = early[sure];
    for (let x = Math.max(futility + 1, efficacy - (size - first)); x < sure; x++)
      chance += chances[x] * tails[efficacy - x];
    return chance;
  }
}

/** The most successes that may be required while their chance is at least `power`. */
function mostRequired(tails: Float64Array, power: number): number {
  return tails.findLastIndex((tail) => tail * ROUNDING >= power);
}

/**
 * From the minimax design to the optimal one: each size whose best design has a lower expected size than every
 * smaller one. As in Simon's search, the last bound is the highest that keeps the power. `complete` says that no
 * size past `limit` could do better: the expected size of a given first stage only grows with the second.
 */
export function improvingDesigns(
  model: BinomialModel,
  { alpha, power }: Pick<ExactSpec, 'alpha' | 'power'>,
  limit: number,
): { designs: TwoStages[]; complete: boolean } {
  const [ifNull, ifAlternative] = [model.underNull, model.underAlternative].map(
    (rate) => new Binomials(rate),
  );
  const designs: TwoStages[] = [];
  const highestFutility: number[] = [];
  let least = Infinity;
  for (let size = Math.max(2, fewestPossible(model, { alpha, power }, limit)); size <= limit; size++) {
    const highest = mostRequired(ifAlternative.of(size).tails, power);
    let best: TwoStages | undefined;
    let promising = least > size;
    for (let first = 1; first < size && first < least; first++) {
      highestFutility[first] ??= mostRequired(ifAlternative.of(first).tails, power) - 1;
      const goingOn = ifNull.of(first).tails;
      // A lower first bound leaves more power, so the last bound only rises from one to the next.
      let efficacy: number | undefined;
      for (let futility = highestFutility[first]; futility >= 0; futility--) {
        const expectedNull = first + goingOn[futility + 1] * (size - first);
        if (expectedNull >= least) break;
        promising = true;
        const powerful = (bound: number): boolean =>
          ifAlternative.rejecting(first, futility, size, bound) * ROUNDING >= power;
        if (efficacy === undefined) {
          for (efficacy = highest; !powerful(efficacy); ) efficacy--;
        } else while (efficacy < highest && powerful(efficacy + 1)) efficacy++;
        if (ifNull.rejecting(first, futility, size, efficacy) > alpha * ROUNDING) {
          // With the last bound at its highest, a lower first bound only adds to α.
          if (efficacy === highest) break;
          continue;
        }
        least = expectedNull;
        best = {
          looks: [
            { size: first, efficacy: Infinity, futility },
            { size, efficacy, futility: efficacy - 1 },
          ],
          expectedNull,
        };
        break;
      }
    }
    if (best) designs.push(best);
    if (!promising) return { designs, complete: true };
  }
  return { designs, complete: false };
}

/** Those on the lower convex hull of (maximum, expected size), each with the weights q for which it is best. */
export function admissibleAmong(
  designs: readonly TwoStages[],
): (TwoStages & { fromWeight: number; toWeight: number })[] {
  const tie = (smaller: TwoStages, larger: TwoStages): number => {
    const saved = smaller.expectedNull - larger.expectedNull;
    return saved / (saved + larger.looks[1].size - smaller.looks[1].size);
  };
  const hull: TwoStages[] = [];
  for (const design of designs) {
    while (
      hull.length > 1 &&
      tie(hull[hull.length - 2], hull[hull.length - 1]) <= tie(hull[hull.length - 1], design)
    )
      hull.pop();
    hull.push(design);
  }
  return hull.map((design, i) => ({
    ...design,
    fromWeight: i < hull.length - 1 ? tie(design, hull[i + 1]) : 0,
    toWeight: i > 0 ? tie(hull[i - 1], design) : 1,
  }));
}
