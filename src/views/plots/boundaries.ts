// One design's bounds against its size, with their regions and perhaps a trial's path.
import { last } from '../../numerics/arrays.ts';
import type { ShownLook } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import { type BoundScaleName, boundScale, progressAxis, progressOf, type Sized } from './axes.ts';
import { BoundFrame, curvesOf } from './bound-frame.ts';
import { boundLabels, continueLabels, regionLabels, trackLabels } from './bound-labels.ts';
import { decisionSeries, endWithoutRejecting, regionsOf, SIDE_PENS, seriesOf } from './bound-marks.ts';
import { type Chart, INK, type Series } from './chart.ts';

/** A running trial. Its statistics are on the z scale. */
export interface Path {
  /** The first `reached` have happened, and the rest are projected. */
  looks: ShownLook[];
  reached: number;
  /** Whether the last of the looks is the final one. */
  ends: boolean;
  /** One for each treatment, named if there are several. */
  tracks: { name?: string; points: (Sized & { z: number })[] }[];
}

export function boundaryChart(view: DesignView, scaleName: BoundScaleName, path?: Path): Chart {
  const { display } = view;
  const { looks, reached, ends, tracks }: Path = path ?? {
    looks: view.design.looks,
    reached: Infinity,
    ends: true,
    tracks: [],
  };
  const scale = boundScale(scaleName, [view]);
  const progress = progressOf([view], looks);
  const curves = curvesOf(looks, display, scale, progress);
  const seen = tracks.map(({ name, points }) => ({
    name,
    points: points.map((at) => ({ x: progress.at(at), y: at.z })),
  }));
  const observed = seen.flatMap(({ points }) => points);
  const frame = new BoundFrame(
    scale,
    curves,
    observed.map(({ y }) => y),
  );
  const twoTails = curves.some(({ tail }) => tail < 0);
  const names = {
    efficacy: 'Efficacy bound',
    harm: 'Harm bound (non-binding)',
    futility: `Futility bound (${display.futility?.binding ? 'binding' : 'non-binding'})`,
  };
  const series: Series[] = curves.map((curve) => ({
    ...seriesOf(curve, frame, SIDE_PENS[curve.side], reached),
    name: curve.tail > 0 ? names[curve.side] : undefined,
  }));
  series.push(...decisionSeries(ends ? looks.slice(0, -1) : looks, frame, progress));
  if (path) {
    const name = tracks[0].name ? 'Observed, by treatment' : 'Observed';
    series.push({ name, pen: INK, lines: seen.map(({ points }) => points), dots: observed });
  }
  const xs = [...series.flatMap(({ dots = [] }) => dots.map(({ x }) => x)), progress.at(last(looks))];
  const furthest = Math.max(...xs);
  return {
    title: path ? 'The trial’s path between its bounds' : 'Stopping boundaries',
    note: reached < looks.length ? 'Hollow: projected for the planned looks to come.' : undefined,
    // The path's last label needs room of its own.
    x: progressAxis(progress, path ? 1.04 * furthest : furthest),
    y: frame.axis,
    regions: [
      ...curves.flatMap((curve) => regionsOf(curve, frame, twoTails && !display.futility?.sides)),
      ...(ends && !display.futility ? endWithoutRejecting(curves, frame, twoTails) : []),
    ],
    series,
    labels: [
      ...regionLabels(curves, frame, display, ends),
      ...continueLabels(curves, frame, observed, ends),
      ...boundLabels(curves, frame, furthest, !path),
      ...seen.flatMap((track) => trackLabels(track, frame, furthest)),
    ],
  };
}
