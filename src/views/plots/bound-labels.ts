// The words and figures on a plot of one design's bounds.
import { last } from '../../numerics/arrays.ts';
import type { DesignView } from '../designs/view.ts';
import { type BoundFrame, type Curve, present } from './bound-frame.ts';
import type { Label, Point } from './chart.ts';

/** Labels closer than this share of the width would run into each other. */
const LABEL_WIDTH = 0.085;

/** Each region is named in the margin, beside the stretch of the last look that it covers. */
export function regionLabels(
  curves: readonly Curve[],
  frame: BoundFrame,
  { reading }: DesignView,
  observed: readonly Point[],
): Label[] {
  const efficacy = curves.find(({ side }) => side === 'efficacy');
  if (!efficacy) return [];
  const final = last(present(efficacy.points));
  const twoTails = curves.some(({ tail }) => tail < 0);
  const beside = (y: number, text: string): Label =>
    frame.label({ x: final.x, y }, text, 0, { anchor: 'start', bold: true, margin: true });
  const { efficacy: rejects = 'reject H₀', futility: stops = 'do not reject' } = reading.actions ?? {};
  const words = {
    efficacy: `${reading.sides === 2 && !twoTails ? 'Either tail' : 'Efficacy'}:\n${rejects}`,
    futility: reading.futility ? `Futility:\n${stops}` : 'Do not\nreject H₀',
  };
  const labels = [
    beside((final.y + frame.high) / 2, words.efficacy),
    beside(twoTails ? 0 : (final.y + frame.low) / 2, words.futility),
    ...(twoTails ? [beside((frame.low - final.y) / 2, `Harm:\n${rejects}`)] : []),
  ];
  if (efficacy.points.length < 2) return labels;

  // In the widest gap that an early look leaves between its bounds and the trial's path.
  const clear = efficacy.points.findIndex((_, look) =>
    curves.some(({ points }) => (points[look]?.x ?? 0) > LABEL_WIDTH * final.x),
  );
  const k = Math.max(0, clear);
  const there = present(curves.map(({ points }) => points[k]));
  const wedge = twoTails && curves.some(({ side, points }) => side === 'futility' && points[k]);
  const futility = curves.find(({ side }) => side === 'futility')?.points[k]?.y;
  const lowest = twoTails && !wedge ? -(efficacy.points[k]?.y ?? frame.high) : (futility ?? frame.low);
  const [low, high] = [Math.max(lowest, frame.low), Math.min(efficacy.points[k]?.y ?? Infinity, frame.high)];
  const path = Math.max(low, Math.min(high, observed[k]?.y ?? low));
  const y = path - low > high - path ? (low + path) / 2 : (path + high) / 2;
  const x = there[0].x < final.x ? there[0].x : final.x / 2;
  return [...labels, frame.label({ x, y }, 'Continue', 0, { bold: true })];
}

/** From the last look back, the points that leave room for each other's labels. */
function spaced(points: readonly Point[], gap: number): Point[] {
  const kept: Point[] = [];
  for (const point of points.toReversed())
    if (!kept.length || last(kept).x - point.x >= gap) kept.push(point);
  return kept;
}

/** Each bound's value on its stopping side, or, with a path, each observed value. */
export function valueLabels(
  curves: readonly Curve[],
  frame: BoundFrame,
  furthest: number,
  observed: readonly Point[],
): Label[] {
  const written = ({ y }: Point): string => frame.scale.written(frame.scale.value(y));
  const gap = LABEL_WIDTH * furthest;
  const twoTails = curves.some(({ tail }) => tail < 0);
  const ofBounds = curves.flatMap(({ side, tail, points }) => {
    const all = present(points);
    const outside = all.filter((point) => !frame.holds(point));
    // Of a crowd at the edge, the first is named.
    const apart = outside.filter((at, i) => i === 0 || at.x - outside[i - 1].x > 1.3 * gap);
    const edge = apart.map((at) => frame.offScale(at));
    // The futility bound ends on the efficacy bound, which is labelled; a wedge is too narrow for two labels.
    const named = side === 'efficacy' ? all : tail < 0 ? [] : present(points.slice(0, -1));
    const inside = observed.length > 0 ? [] : spaced(named, gap).filter((point) => frame.holds(point));
    const pixels = side === 'efficacy' ? 11 * tail : twoTails ? 10 : -12;
    const place =
      side === 'futility' && twoTails
        ? ({ anchor: 'end', dx: -4 } as const)
        : ({ anchor: 'start', dx: 5 } as const);
    return [...edge, ...inside.map((point) => frame.label(point, written(point), pixels, place))];
  });
  const ofPath = spaced(observed, gap).map((at) =>
    frame.label(at, written(at), 0, { anchor: 'start', dx: 9, dy: 9 }),
  );
  return [...ofBounds, ...ofPath];
}
