// The words and figures on a plot of one design's bounds.
import { last } from '../../numerics/arrays.ts';
import { type BoundDisplay, SIDES } from '../bound-tables.ts';
import { type BoundFrame, type Curve, present } from './bound-frame.ts';
import type { Label, Point } from './chart.ts';

/** Labels closer than this share of the width would run into each other. */
const LABEL_WIDTH = 0.085;

const hasTwoTails = (curves: readonly Curve[]): boolean => curves.some(({ tail }) => tail < 0);

/** The points of one bound in the tail of benefit. */
function pointsOf(curves: readonly Curve[], side: Curve['side']): Curve['points'] {
  return curves.find((curve) => curve.side === side)?.points ?? [];
}

/** Each region is named in the margin, beside the stretch of the last look that it covers. */
export function regionLabels(
  curves: readonly Curve[],
  frame: BoundFrame,
  display: BoundDisplay,
  ends: boolean,
): Label[] {
  const twoTails = hasTwoTails(curves);
  const [upper, lower, harm] = SIDES.map((side) => pointsOf(curves, side).at(-1));
  const { efficacy: rejects = 'reject H₀', futility: stops = 'do not reject' } = display.actions ?? {};
  const between = (from: number | undefined, to: number, text: string): Label[] =>
    from === undefined || !frame.holds({ x: 0, y: from })
      ? []
      : [frame.label({ x: 0, y: (from + to) / 2 }, text, 0, { anchor: 'start', bold: true, margin: true })];
  const below = (lower ?? (ends ? upper : undefined))?.y;
  return [
    ...between(
      upper?.y,
      frame.high,
      `${display.sides === 2 && !twoTails ? 'Either tail' : 'Efficacy'}:\n${rejects}`,
    ),
    ...between(
      below,
      twoTails ? -(below ?? 0) : (harm?.y ?? frame.low),
      lower ? `Futility:\n${stops}` : 'Do not\nreject H₀',
    ),
    ...between(twoTails && upper ? -upper.y : undefined, frame.low, `Harm:\n${rejects}`),
    ...between(harm?.y, frame.low, 'Harm:\nstop'),
  ];
}

/** In the widest gap that an early look leaves between its bounds and the trial's path. */
export function continueLabels(
  curves: readonly Curve[],
  frame: BoundFrame,
  observed: readonly Point[],
  ends: boolean,
): Label[] {
  const xs = (curves[0]?.points ?? []).map(
    (_, k) => present(curves.map(({ points }) => points[k]))[0]?.x ?? 0,
  );
  if (xs.length < (ends ? 2 : 1)) return [];
  const furthest = Math.max(...xs);
  const k = xs.findIndex((x) => x > LABEL_WIDTH * furthest);
  const [upper, futility, harm] = SIDES.map((side) => pointsOf(curves, side)[k]?.y);
  const lower = futility ?? harm;
  const atEnd = ends && k === xs.length - 1;
  const high = Math.min(upper ?? Infinity, frame.high);
  const low = Math.max((atEnd ? undefined : lower) ?? (hasTwoTails(curves) ? -high : -Infinity), frame.low);
  const inside = observed.filter(({ x, y }) => x === xs[k] && y > low && y < high).map(({ y }) => y);
  const edges = [low, ...inside.sort((a, b) => a - b), high];
  const gaps = edges.slice(1).map((edge, i) => edge - edges[i]);
  const widest = gaps.indexOf(Math.max(...gaps));
  const point = { x: atEnd ? furthest / 2 : xs[k], y: edges[widest] + gaps[widest] / 2 };
  return [frame.label(point, 'Continue', 0, { bold: true })];
}

/** From the last look back, the points that leave room for each other's labels. */
function spaced(points: readonly Point[], gap: number): Point[] {
  const kept: Point[] = [];
  for (const point of points.toReversed())
    if (!kept.length || last(kept).x - point.x >= gap) kept.push(point);
  return kept;
}

/** The value of each bound that is off the scale and, if `all`, of the others on their stopping side. */
export function boundLabels(
  curves: readonly Curve[],
  frame: BoundFrame,
  furthest: number,
  all: boolean,
): Label[] {
  const gap = LABEL_WIDTH * furthest;
  const twoTails = hasTwoTails(curves);
  return curves.flatMap(({ side, tail, points }) => {
    const outside = present(points).filter((point) => !frame.holds(point));
    // Of a crowd at the edge, the first is named.
    const apart = outside.filter((at, i) => i === 0 || at.x - outside[i - 1].x > 1.3 * gap);
    const inside = all ? spaced(present(points), gap).filter((point) => frame.holds(point)) : [];
    // The futility bound ends on the efficacy bound, which is labelled; a wedge is too narrow for two labels.
    const named = side === 'efficacy' ? inside : inside.filter((point) => tail > 0 && point !== last(points));
    const wedge = side === 'futility' && twoTails;
    const pixels = side === 'efficacy' ? 11 * tail : wedge ? 10 : -12;
    const place = wedge ? ({ anchor: 'end', dx: -4 } as const) : ({ anchor: 'start', dx: 5 } as const);
    return [
      ...apart.map((point) => frame.offScale(point)),
      ...named.map((point) => frame.label(point, frame.written(point), pixels, place)),
    ];
  });
}

/** A named track has its name at its end, and the only track has its values. */
export function trackLabels(
  { name, points }: { name?: string; points: Point[] },
  frame: BoundFrame,
  furthest: number,
): Label[] {
  const place = { anchor: 'start', dx: 8 } as const;
  if (name) return points.slice(-1).map((end) => frame.label(end, name, 0, { ...place, bold: true }));
  return spaced(points, LABEL_WIDTH * furthest).map((point, i, later) => {
    // On the side that the line to the next point leaves clear.
    const pixels = i > 0 && later[i - 1].y < point.y ? 9 : -9;
    return frame.label(point, frame.written(point), pixels, place);
  });
}
