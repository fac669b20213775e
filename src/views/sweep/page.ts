// The views of a sweep that draw.
import { toSvg } from '../render/chart.ts';
import { toHtml } from '../render/html.ts';
import type { BriefSweep } from './brief.ts';
import { type SweepAxes, sweepChart } from './chart.ts';
import { sweepTable } from './table.ts';

export function sweepPlot(sweep: BriefSweep, axes: SweepAxes): string {
  return toSvg(sweepChart(sweep, axes)).source;
}

export function sweepPage(sweep: BriefSweep, axes: SweepAxes): string {
  const { title, blocks } = sweepTable(sweep).document();
  const charts = sweep.rows.some(({ design }) => design?.unit) ? [sweepChart(sweep, axes)] : [];
  const figures = charts.map((chart) => ({ drawing: toSvg(chart), caption: `${chart.title}.` }));
  return toHtml({ title, blocks: [...figures, ...blocks] });
}
