// The largest of several statistics that share a control (Dunnett 1955).
// Zᵢ = λᵢU + √(1 − λᵢ²) Eᵢ, with U the control's part, so corr(Zᵢ, Zⱼ) = λᵢλⱼ and, given U, the Zᵢ are independent.
// The integrands are entire and fall like a normal curve, so the trapezoid rule converges geometrically.
import { density, TAIL_END, upperTail } from '../numerics/normal.ts';
import { studentUpperTail } from '../numerics/student.ts';
import { noAnswer } from '../refusal.ts';

/** Standard deviations kept either side of the mass. */
const REACH = 7.5;

/** A step of this many standard deviations leaves an error of 2 exp(−2π² / 0.8²), about 1e-13. */
const STEP = 0.8;

/** The work grows with the root of this ratio of a treatment arm to the control. */
export const LARGEST_ALLOCATION = 1e4;

/** λ for an arm with `allocationRatio` subjects to each one on control: √½ for equal arms. */
export function loadingOf(allocationRatio: number): number {
  return Math.sqrt(allocationRatio / (1 + allocationRatio));
}

/** P(max Zᵢ > z) under the null, to about 1e-12 of itself however small. `loadings` are the λᵢ, in [0, 1). */
export function dunnettTail(z: number, loadings: readonly number[]): number {
  if (loadings.length === 1 || z > TAIL_END || z < -9) return upperTail(z);
  const spreads = loadings.map((loading) => Math.sqrt(1 - loading * loading));
  let precision = 1;
  let lower = Infinity;
  let upper = 0;
  loadings.forEach((loading, i) => {
    const ratio = (loading / spreads[i]) ** 2;
    if (!(ratio <= 1.001 * LARGEST_ALLOCATION)) {
      throw noAnswer(
        '',
        `Dunnett's test needs each arm to be at most ${LARGEST_ALLOCATION} times the control.`,
      );
    }
    precision += ratio;
    lower = Math.min(lower, loading * z - REACH * spreads[i]);
    upper = Math.max(upper, loading * z);
  });
  const step = STEP / Math.sqrt(precision);
  let total = 0;
  for (let n = Math.floor(Math.max(lower, -REACH) / step); n * step < upper + REACH; n++) {
    const u = n * step;
    let any = 0;
    let one = 0;
    for (let i = 0; i < loadings.length; i++) {
      if (i === 0 || loadings[i] !== loadings[i - 1]) one = upperTail((z - loadings[i] * u) / spreads[i]);
      // 1 − Π(1 − pᵢ) as a sum of positive terms.
      any += one * (1 - any);
    }
    total += density(u) * any;
  }
  return Math.min(1, total * step);
}

/**
 * The same for t statistics with one pooled variance on `degrees` ≥ 1: the mean of dunnettTail(tS) over
 * S² ~ χ²/ν. It is taken over log S, about the S that leads to the tail, and as a multiple of one t tail.
 */
export function dunnettStudentTail(t: number, degrees: number, loadings: readonly number[]): number {
  const single = studentUpperTail(t, degrees);
  if (loadings.length === 1 || single === 0 || single === 1) return single;
  const centre = -Math.log(Math.hypot(1, Math.max(0, t) / Math.sqrt(degrees)));
  const spread = 1 / Math.sqrt(2 * degrees);
  const step = STEP / Math.sqrt(2 * degrees + 40);
  const logWeight = (u: number): number => degrees * (u - Math.expm1(2 * u) / 2);
  let several = 0;
  let one = 0;
  for (let offset = -(REACH * spread + 30 / degrees); offset < Math.log1p(10 * spread); offset += step) {
    const u = centre + offset;
    const z = t * Math.exp(u);
    const tail = upperTail(z);
    if (tail === 0) break;
    const weight = Math.exp(logWeight(u) - logWeight(centre));
    several += weight * dunnettTail(z, loadings);
    one += weight * tail;
  }
  // Where the normal tail underflows, Bonferroni's bound stands in.
  return Math.min(1, single * (one > 0 ? several / one : loadings.length));
}
