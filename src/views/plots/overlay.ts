// The bounds of several designs on one plot.
import { last } from '../../numerics/arrays.ts';
import type { DesignView } from '../designs/view.ts';
import { type BoundScaleName, boundScale, legendName, letterOf, progressAxis, progressOf } from './axes.ts';
import { BoundFrame, curvesOf, present } from './bound-frame.ts';
import { seriesOf } from './bound-marks.ts';
import { type Chart, PENS } from './chart.ts';

export function overlaidBoundaryChart(views: readonly DesignView[], scaleName: BoundScaleName): Chart {
  const scale = boundScale(scaleName, views);
  const progress = progressOf(views);
  const curves = views.map(({ design, display }) => curvesOf(design.looks, display, scale, progress));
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
