// Stopping bounds against the trial's size: one design with its regions, a trial's path, or several designs.
import { last } from '../../numerics/arrays.ts';
import type { ShownLook } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import {
  type BoundScaleName,
  boundScale,
  legendName,
  letterOf,
  type Progress,
  progressAxis,
  progressOf,
  type Statistic,
} from './axes.ts';
import { BoundFrame, type Curve, curvesOf, present } from './bound-frame.ts';
import { regionLabels, valueLabels } from './bound-labels.ts';
import {
  type Chart,
  FAINT,
  INK,
  PENS,
  type Pen,
  type Point,
  type Region,
  runs,
  type Series,
} from './chart.ts';

const SIDE_PENS = { efficacy: PENS[0], futility: PENS[1] };
const HARM_COLOUR = PENS[3].colour;

/** Looks from `solid` on have hollow dots. */
function seriesOf(curve: Curve, frame: BoundFrame, pen: Pen, solid = curve.points.length): Series {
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
function regionsOf({ side, tail, points }: Curve, frame: BoundFrame, twoTails: boolean): Region[] {
  const beyond = tail > 0 ? frame.high : frame.low;
  const edge = side === 'efficacy' ? beyond : twoTails ? 0 : frame.low;
  const colour = side === 'efficacy' && tail < 0 ? HARM_COLOUR : SIDE_PENS[side].colour;
  const to = frame.scale.value(edge);
  return runs(points).map((run) => ({ colour, spans: run.map((point) => ({ ...frame.shown(point), to })) }));
}

/** Without a futility bound, the rest of the final look is where the trial ends without rejecting. */
function endWithoutRejecting([efficacy]: readonly Curve[], frame: BoundFrame, twoTails: boolean): Region[] {
  const final = efficacy && last(efficacy.points);
  if (!final) return [];
  const to = frame.scale.value(twoTails ? -final.y : frame.low);
  return [{ colour: FAINT.colour, spans: [{ ...frame.shown(final), to }] }];
}

/** For a delayed response: the bound of each interim decision, at the size with the pipeline. */
function decisionSeries(looks: readonly ShownLook[], frame: BoundFrame, progress: Progress): Series[] {
  const dots = looks
    .slice(0, -1)
    .flatMap(({ look, withPipeline, decisionZ: z, decisionP: p, decisionEffect: effect }) => {
      if (!withPipeline || typeof z !== 'number' || typeof p !== 'number' || typeof effect !== 'number')
        return [];
      const point = { x: progress.at({ look, ...withPipeline }), y: frame.scale.position({ z, p, effect }) };
      return frame.holds(point) ? [frame.shown(point)] : [];
    });
  return dots.length > 0 ? [{ name: 'Decision bound', pen: PENS[2], lines: [], dots }] : [];
}

/** A running trial: its looks so far and then those to come, and what was observed at the former. */
export interface Path {
  looks: ShownLook[];
  observed: Statistic[];
}

export function boundaryChart(view: DesignView, scaleName: BoundScaleName, path?: Path): Chart {
  const { reading } = view;
  const looks = path?.looks ?? view.design.looks;
  const scale = boundScale(scaleName, [view]);
  const progress = progressOf([view], looks);
  const curves = curvesOf(looks, reading.sides, scale, progress);
  const seen = (path?.observed ?? []).map((at, k) => ({ x: progress.at(looks[k]), y: scale.position(at) }));
  const frame = new BoundFrame(
    scale,
    curves,
    seen.map(({ y }) => y),
  );
  const twoTails = curves.some(({ tail }) => tail < 0);
  const names = {
    efficacy: 'Efficacy bound',
    futility: `Futility bound (${reading.futility?.binding ? 'binding' : 'non-binding'})`,
  };
  const series: Series[] = curves.map((curve) => ({
    ...seriesOf(curve, frame, SIDE_PENS[curve.side], path?.observed.length),
    name: curve.tail > 0 ? names[curve.side] : undefined,
  }));
  const dots = seen.map(frame.shown);
  const furthest = progress.at(last(looks));
  return {
    title: path ? 'The trial’s path between its bounds' : 'Stopping boundaries',
    x: progressAxis(progress, furthest),
    y: frame.axis,
    regions: [
      ...curves.flatMap((curve) => regionsOf(curve, frame, twoTails)),
      ...(reading.futility ? [] : endWithoutRejecting(curves, frame, twoTails)),
    ],
    series: [
      ...series,
      ...decisionSeries(looks, frame, progress),
      ...(path ? [{ name: 'Observed', pen: INK, lines: [dots], dots }] : []),
    ],
    labels: [...regionLabels(curves, frame, view, seen), ...valueLabels(curves, frame, furthest, seen)],
  };
}

export function overlaidBoundaryChart(views: readonly DesignView[], scaleName: BoundScaleName): Chart {
  const scale = boundScale(scaleName, views);
  const progress = progressOf(views);
  const curves = views.map(({ design, reading }) => curvesOf(design.looks, reading.sides, scale, progress));
  const frame = new BoundFrame(scale, curves.flat());
  const series = views.flatMap((view, i) =>
    curves[i].map((curve) => ({
      ...seriesOf(curve, frame, PENS[i], curve.side === 'futility' ? 0 : undefined),
      name: curve.side === 'efficacy' && curve.tail > 0 ? legendName(view, i) : undefined,
    })),
  );
  // The first point of each curve that lies outside is named, on a row of its own.
  const rows = { above: 0, below: 0 };
  const labels = curves.flatMap((own, i) =>
    own.flatMap(({ points }) => {
      const point = present(points).find((at) => !frame.holds(at));
      return point
        ? [frame.offScale(point, rows[point.y > 0 ? 'above' : 'below']++, `${letterOf(i)}: `)]
        : [];
    }),
  );
  const axis = progressAxis(
    progress,
    Math.max(...views.map(({ design }) => progress.at(last(design.looks)))),
  );
  const anyFutility = curves.flat().some(({ side }) => side === 'futility');
  return {
    title: 'Stopping boundaries',
    note: anyFutility ? 'Filled: efficacy bound. Hollow: futility bound.' : undefined,
    x: axis,
    y: frame.axis,
    series,
    labels,
  };
}
