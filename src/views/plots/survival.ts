// Kaplan-Meier curves, with the numbers at risk beneath.
import type { SurvivalCurve, SurvivalCurves } from '../../../schemas/analysis/survival-curves.ts';
import { significant } from '../figures.ts';
import { type Chart, INK, PENS, type Point, type Series } from './chart.ts';

export interface NamedCurve {
  name: string;
  curve: SurvivalCurve;
}

/** With few events the curves would lie along the top, so the axis then starts higher. */
const FLOORS = [0.95, 0.9, 0.8, 0.5];

function seriesOf({ name, curve }: NamedCurve, pen: Series['pen']): Series {
  const line: Point[] = [{ x: 0, y: 1 }];
  for (const { time, survival } of curve.steps)
    line.push({ x: time, y: line[line.length - 1].y }, { x: time, y: survival });
  line.push({ x: curve.longest, y: line[line.length - 1].y });
  const ticks = curve.censored.map((x) => ({
    x,
    y: curve.steps.findLast(({ time }) => time <= x)?.survival ?? 1,
  }));
  return { name, pen, lines: [line], ticks };
}

export function survivalChart({ times, timeUnit }: SurvivalCurves, curves: readonly NamedCurve[]): Chart {
  const series = curves.map((named, i) => seriesOf(named, curves.length > 1 ? PENS[i] : INK));
  const lowest = Math.min(...curves.map(({ curve }) => curve.steps.at(-1)?.survival ?? 1));
  const floor = FLOORS.find((level) => lowest > level + (1 - level) / 4) ?? 0;
  const longest = Math.max(...curves.map(({ curve }) => curve.longest)) || 1;
  return {
    title: 'Kaplan-Meier curves',
    x: {
      label: `Time from entry${timeUnit ? ` (${timeUnit})` : ''}`,
      domain: [0, longest],
      ticks: times.map((value) => ({ value, text: significant(value) })),
    },
    y: {
      label: `Free of the event${floor > 0 ? ' (the axis does not start at 0)' : ''}`,
      domain: [floor, 1],
      percent: true,
    },
    series,
    counts: {
      title: 'Number at risk',
      rows: curves.map(({ name, curve }, i) => ({ name, pen: series[i].pen, values: curve.atRisk })),
    },
  };
}
