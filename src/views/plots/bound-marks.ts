// Bounds as the lines, dots and shaded regions of a chart.
import { last } from '../../numerics/arrays.ts';
import type { ShownLook } from '../bound-tables.ts';
import type { Progress } from './axes.ts';
import { type BoundFrame, type Curve, present } from './bound-frame.ts';
import { FAINT, PENS, type Pen, type Point, type Region, runs, type Series } from './chart.ts';

export const SIDE_PENS = { efficacy: PENS[0], futility: PENS[1], harm: PENS[3] };
const HARM_COLOUR = PENS[3].colour;

/** Looks from `solid` on have hollow dots. */
export function seriesOf(curve: Curve, frame: BoundFrame, pen: Pen, solid = curve.points.length): Series {
  const dots = (points: Curve['points']): Point[] =>
    present(points)
      .filter((point) => frame.holds(point))
      .map(frame.shown);
  return {
    pen,
    lines: runs(curve.points).map((run) => run.map(frame.shown)),
    dots: dots(curve.points.slice(0, solid)),
    hollow: dots(curve.points.slice(solid)),
  };
}

/** Efficacy lies beyond its bound. Futility lies below its bound, or with two tails between it and the null. */
export function regionsOf({ side, tail, points }: Curve, frame: BoundFrame, twoTails: boolean): Region[] {
  const beyond = tail > 0 ? frame.high : frame.low;
  const edge = side === 'efficacy' ? beyond : twoTails ? 0 : frame.low;
  const colour = side === 'efficacy' && tail < 0 ? HARM_COLOUR : SIDE_PENS[side].colour;
  const to = frame.scale.value(edge);
  return runs(points).map((run) => ({ colour, spans: run.map((point) => ({ ...frame.shown(point), to })) }));
}

/** Without a futility bound, the rest of the final look is where the trial ends without rejecting. */
export function endWithoutRejecting(
  [efficacy, otherTail]: readonly Curve[],
  frame: BoundFrame,
  twoTails: boolean,
): Region[] {
  const final = efficacy && last(efficacy.points);
  if (!final) return [];
  const to = frame.scale.value((twoTails ? last(otherTail.points)?.y : undefined) ?? frame.low);
  return [{ colour: FAINT.colour, spans: [{ ...frame.shown(final), to }] }];
}

/** For a delayed response: the bound of each interim decision, at the size with the pipeline. */
export function decisionSeries(looks: readonly ShownLook[], frame: BoundFrame, progress: Progress): Series[] {
  const dots = looks.flatMap(({ look, withPipeline, decisionZ: z, decisionP: p, decisionEffect: effect }) => {
    if (!withPipeline || typeof z !== 'number' || typeof p !== 'number' || typeof effect !== 'number')
      return [];
    const point = { x: progress.at({ look, ...withPipeline }), y: frame.scale.position({ z, p, effect }) };
    return frame.holds(point) ? [frame.shown(point)] : [];
  });
  return dots.length > 0 ? [{ name: 'Decision bound', pen: PENS[2], lines: [], dots }] : [];
}
