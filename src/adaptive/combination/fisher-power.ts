// Fisher's product test away from the null, where its terms are not exponential and nothing has a closed form.
// The running trials are held in equal cells of the score that end on each stage's bound. The chance of each
// step is exact and a cell's trials sit at its centre, so the error falls with the square of the cell's width.
import { sum } from '../../numerics/arrays.ts';
import { DENSITY_AT_ZERO, lowerTail, TAIL_END, upperQuantile, upperTail } from '../../numerics/normal.ts';
import { noAnswer } from '../../refusal.ts';
import type { FisherBounds } from './fisher-bounds.ts';

const CELLS = 1500;

/** The work, and the error, grow with the number of stages. */
export const MOST_SHIFTED_STAGES = 10;

/** −log p of a z value, exact in both tails. */
export function fisherTerm(z: number): number {
  if (z < 0) return -Math.log1p(-lowerTail(z));
  // Where p underflows, 1 − Φ(z) = φ(z) (1 − 1/z² + 3/z⁴ − …) / z.
  if (z > TAIL_END - 2) return 0.5 * z * z - Math.log((DENSITY_AT_ZERO * (1 - 1 / z ** 2 + 3 / z ** 4)) / z);
  return -Math.log(upperTail(z));
}

/** The z value whose −log p is `term`. */
export function zOfTerm(term: number): number {
  if (term <= 0) return -Infinity;
  if (term < 0.5) return -upperQuantile(-Math.expm1(-term));
  if (term < 650 || term === Infinity) return upperQuantile(Math.exp(-term));
  let z = Math.sqrt(2 * term);
  for (let step = 0; step < 4; step++) z -= (fisherTerm(z) - term) / (z + 1 / z);
  return z;
}

/**
 * A score never falls, so a trial that is past the next bound and cannot stop for futility may as well reject now.
 * The cells then span only the scores that are in doubt, however low the last bound is.
 */
function settledBounds({ rejectAt, acceptAt }: FisherBounds): number[] {
  const settled = [...rejectAt];
  for (let k = settled.length - 2; k >= 0; k--) {
    if (!(acceptAt[k] > 0)) settled[k] = Math.min(settled[k], settled[k + 1]);
  }
  return settled;
}

/**
 * The chance of rejecting at some stage, or of passing the last stage's acceptance bound if it has one,
 * when the z of stage k has mean `shifts[k]`.
 */
export function fisherPower(bounds: FisherBounds, shifts: readonly number[]): number {
  const { weights } = bounds;
  const acceptAt = bounds.acceptAt.map((term, k) => term * (weights?.[k] ?? 1));
  const rejectAt = settledBounds(bounds);
  const final = shifts.length - 1;
  if (shifts.length > MOST_SHIFTED_STAGES) {
    throw noAnswer(
      '/combination',
      `This needs the power of Fisher's test over ${shifts.length} stages, and the limit is ${MOST_SHIFTED_STAGES}. The inverse normal combination has no such limit.`,
    );
  }
  // Past the highest bound all scores are alike, so a stage without a bound keeps them in one sum.
  const highest = Math.max(1e-9, ...rejectAt.filter(Number.isFinite));
  const tops = rejectAt.map((bound) => Math.max(0, Math.min(bound, highest)));
  const width = Math.max(1e-9, ...tops.slice(0, final)) / CELLS;
  let masses = new Float64Array([1]);
  let topCentre = 0;
  let beyond = 0;
  let rejected = 0;

  for (let k = 0; ; k++) {
    const above = (term: number): number => upperTail(zOfTerm(term / (weights?.[k] ?? 1)) - shifts[k]);
    const bounded = rejectAt[k] < Infinity;
    const gap = tops[k] - topCentre;
    if (k === final) {
      const passing = acceptAt[k] > 0 ? acceptAt[k] : Infinity;
      const needed = (i: number): number => Math.min(rejectAt[k] - topCentre + i * width, passing);
      const chances = masses.map((mass, i) => mass * above(needed(i)));
      return Math.min(1, rejected + beyond * (bounded ? 1 : above(passing)) + sum(chances));
    }
    // Cells are counted down from the top. From cell i to the upper edge of cell m is gap + (i − m) width.
    const cells = Math.ceil(tops[k] / width) + 1;
    const tails = Float64Array.from({ length: masses.length + cells }, (_, n) =>
      above(gap + (n - cells) * width),
    );
    const passing = above(acceptAt[k]);
    const kept = tails.map((tail) => Math.min(tail, passing));
    const steps = kept.map((tail, n) => (n > 0 ? kept[n - 1] - tail : 0));
    const next = new Float64Array(cells);
    let over = 0;
    for (let i = 0; i < masses.length; i++) {
      const mass = masses[i];
      over += mass * (bounded ? tails : kept)[i + cells];
      for (let m = 0; m < cells; m++) next[m] += mass * steps[i + cells - m];
    }
    rejected += bounded ? beyond + over : 0;
    beyond = bounded ? 0 : beyond * passing + over;
    masses = next;
    topCentre = tops[k] - width / 2;
  }
}
