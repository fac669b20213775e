// One step of the recursion of Armitage, McPherson and Rowe (Jennison and Turnbull, chapter 19):
//   g(y) = Σᵢ massᵢ φ((y − xᵢ − shift) / sd) / sd.
// With x = c ± u and y = d ± v about their panels' centres, in units of sd, and D = d − c − shift,
//   exp(−(D + v − u)²/2) = exp(−D²/4 − Dv − v²/2) · exp(−D²/4 + Du − u²/2) · exp(uv).
// The last factor serves four pairs of nodes in every pair of panels, which removes most exponentials.
// Every term is positive, so tails keep their relative accuracy.
import { zeros } from '../numerics/arrays.ts';
import { DENSITY_AT_ZERO } from '../numerics/normal.ts';
import { gaussLegendre } from '../numerics/quadrature.ts';
import type { Grid, Segment } from './grid.ts';

/** A normal increment. Terms more than `reach` standard deviations from its mean may be skipped. */
export interface Step {
  shift: number;
  sd: number;
  reach: number;
}

/** Half the largest order that `layGrid` gives, with room to spare. */
const HALF_ORDER_LIMIT = 64;

const growth = new Float64Array(HALF_ORDER_LIMIT * HALF_ORDER_LIMIT);
const decay = new Float64Array(HALF_ORDER_LIMIT * HALF_ORDER_LIMIT);
const sourceOffsets = new Float64Array(HALF_ORDER_LIMIT);
const targetOffsets = new Float64Array(HALF_ORDER_LIMIT);
const sourceBell = new Float64Array(HALF_ORDER_LIMIT);
const targetBell = new Float64Array(HALF_ORDER_LIMIT);
const rightMasses = new Float64Array(HALF_ORDER_LIMIT);
const leftMasses = new Float64Array(HALF_ORDER_LIMIT);

/** Fills in the positive offsets u of a panel's nodes, and exp(−u²/2). */
function describePanel(segment: Segment, sd: number, offsets: Float64Array, bell: Float64Array): void {
  const half = segment.order / 2;
  const unit = gaussLegendre(segment.order).nodes;
  for (let i = 0; i < half; i++) {
    const u = (unit[half + i] * segment.halfWidth) / sd;
    offsets[i] = u;
    bell[i] = Math.exp(-0.5 * u * u);
  }
}

function tabulateCoupling(sourceHalf: number, targetHalf: number): void {
  for (let j = 0, at = 0; j < targetHalf; j++) {
    const v = targetOffsets[j];
    for (let i = 0; i < sourceHalf; i++, at++) {
      const factor = Math.exp(sourceOffsets[i] * v);
      growth[at] = factor;
      decay[at] = 1 / factor;
    }
  }
}

/** Adds one source panel's share to one target panel. Each `middle` indexes the first node right of centre. */
function addPanel(
  masses: Float64Array,
  sourceMiddle: number,
  sourceHalf: number,
  values: Float64Array,
  targetMiddle: number,
  targetHalf: number,
  distance: number,
  sd: number,
): void {
  const damping = Math.exp(-0.25 * distance * distance);
  for (let i = 0; i < sourceHalf; i++) {
    const tilt = Math.exp(distance * sourceOffsets[i]);
    const common = damping * sourceBell[i];
    rightMasses[i] = masses[sourceMiddle + i] * (common * tilt);
    leftMasses[i] = masses[sourceMiddle - 1 - i] * (common / tilt);
  }
  const scale = (damping * DENSITY_AT_ZERO) / sd;
  for (let j = 0, at = 0; j < targetHalf; j++) {
    let right = 0;
    let left = 0;
    for (let i = 0; i < sourceHalf; i++, at++) {
      right += rightMasses[i] * growth[at] + leftMasses[i] * decay[at];
      left += rightMasses[i] * decay[at] + leftMasses[i] * growth[at];
    }
    const tilt = Math.exp(distance * targetOffsets[j]);
    const common = scale * targetBell[j];
    values[targetMiddle + j] += right * (common / tilt);
    values[targetMiddle - 1 - j] += left * (common * tilt);
  }
}

function addSegment(
  from: Segment,
  masses: Float64Array,
  to: Segment,
  values: Float64Array,
  step: Step,
): void {
  const { shift, sd, reach } = step;
  const sourceHalf = from.order / 2;
  const targetHalf = to.order / 2;
  describePanel(from, sd, sourceOffsets, sourceBell);
  describePanel(to, sd, targetOffsets, targetBell);
  tabulateCoupling(sourceHalf, targetHalf);
  const band = reach * sd + from.halfWidth + to.halfWidth;
  for (let target = 0; target < to.panels; target++) {
    const centre = to.start + (2 * target + 1) * to.halfWidth - shift;
    const targetMiddle = to.offset + target * to.order + targetHalf;
    for (let source = 0; source < from.panels; source++) {
      const gap = centre - (from.start + (2 * source + 1) * from.halfWidth);
      if (Math.abs(gap) > band) continue;
      const sourceMiddle = from.offset + source * from.order + sourceHalf;
      addPanel(masses, sourceMiddle, sourceHalf, values, targetMiddle, targetHalf, gap / sd, sd);
    }
  }
}

/** g at the nodes of `to`. Both grids must have been laid for a standard deviation of at most `step.sd`. */
export function convolve(from: Grid, masses: Float64Array, to: Grid, step: Step): Float64Array {
  const values = zeros(to.nodes.length);
  for (const source of from.segments) {
    for (const target of to.segments) addSegment(source, masses, target, values, step);
  }
  return values;
}
