// The minimum of a function of one variable: walk downhill to a bracket, then parabolic steps
// guarded by golden sections (Brent 1973, chapter 5).
import { noAnswer } from '../../refusal.ts';
import { SHORT_SECTION } from './golden-section.ts';

export interface MinimumSearch {
  /** What is sought, for the refusal: "the best inflation factor". */
  sought: string;
  /** The walk begins at the lowest of these, which increase. Give several if there may be several dips. */
  starts: readonly number[];
  /** The walk's first step. */
  step: number;
  lower: number;
  upper: number;
  /** Accepted error in x. */
  tolerance: number;
}

export interface Point {
  x: number;
  value: number;
}

/** Three points from left to right, none lower than the middle. At a limit, the middle is also that end. */
type Bracket = [Point, Point, Point];

const EVALUATION_LIMIT = 200;

function lowest(points: readonly Point[]): Point {
  return points.reduce((best, point) => (point.value < best.value ? point : best));
}

function bracket(at: (x: number) => Point, { starts, step, lower, upper }: MinimumSearch): Bracket {
  const points = starts.map(at);
  for (let stride = step; ; stride *= 2) {
    const best = lowest(points);
    const i = points.indexOf(best);
    if (i === points.length - 1 && best.x < upper) points.push(at(Math.min(upper, best.x + stride)));
    else if (i === 0 && best.x > lower) points.splice(0, 0, at(Math.max(lower, best.x - stride)));
    else return [points[i - 1] ?? best, best, points[i + 1] ?? best];
    // On level ground there is nothing further to find.
    if (i === 0 && points[0].value === best.value && points[0] !== best)
      return [points[0], best, points[2] ?? best];
  }
}

/** From `best` to the vertex of the parabola through the three; NaN unless that is a minimum. */
function parabolicStep(best: Point, second: Point, third: Point): number {
  const slope = (second.value - best.value) / (second.x - best.x);
  const curvature = ((third.value - best.value) / (third.x - best.x) - slope) / (third.x - second.x);
  return curvature > 0 && curvature < Infinity ? (second.x - best.x - slope / curvature) / 2 : Number.NaN;
}

/** The lowest point near the best of the starts; it may be a limit. f may return Infinity for "not allowed". */
export function findMinimum(f: (x: number) => number, search: MinimumSearch): Point {
  let evaluations = 0;
  const at = (x: number): Point => {
    const value = ++evaluations > EVALUATION_LIMIT ? Number.NaN : f(x);
    if (!Number.isNaN(value)) return { x, value };
    throw noAnswer('', `The search for ${search.sought} did not converge in ${EVALUATION_LIMIT} steps.`);
  };
  const { tolerance } = search;
  let [second, best, third] = bracket(at, search);
  let [left, right] = [second.x, third.x];
  if (third.value < second.value) [second, third] = [third, second];
  let [lastStep, stepBefore] = [Infinity, Infinity];

  while (Math.max(best.x - left, right - best.x) > 2 * tolerance) {
    const room = best.x - left > right - best.x ? left - best.x : right - best.x;
    let step = best.x === left || best.x === right ? 0 : parabolicStep(best, second, third);
    if (Math.abs(step) < tolerance && lastStep + stepBefore > 2 * tolerance)
      step = Math.sign(room) * tolerance;
    else if (
      !(
        Math.abs(step) < stepBefore / 2 &&
        Math.abs(step) >= tolerance &&
        best.x + step > left &&
        best.x + step < right
      )
    ) {
      step = Math.sign(room) * Math.max(tolerance, SHORT_SECTION * Math.abs(room));
    }
    [stepBefore, lastStep] = [lastStep, Math.abs(step)];
    const point = at(best.x + step);
    if (point.value < best.value) {
      [left, right] = step > 0 ? [best.x, right] : [left, best.x];
      [best, second, third] = [point, best, second];
    } else {
      [left, right] = step > 0 ? [left, point.x] : [point.x, right];
      if (point.value < second.value) [second, third] = [point, second];
      else if (point.value < third.value) third = point;
    }
  }
  return best;
}
