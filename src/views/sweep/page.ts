// The views of a sweep that draw.
import type { Document, PageBlock } from '../document.ts';
import { toSvg } from '../render/chart.ts';
import type { Markup } from '../render/markup.ts';
import type { BriefSweep } from './brief.ts';
import { type SweepAxes, sweepChart } from './chart.ts';
import { sweepTable } from './table.ts';

export function sweepPlot(sweep: BriefSweep, axes: SweepAxes): Markup {
  return toSvg(sweepChart(sweep, axes));
}

export function sweepPage(sweep: BriefSweep, axes: SweepAxes): Document<PageBlock> {
  const { title, blocks } = sweepTable(sweep).document();
  const charts = sweep.rows.some(({ design }) => design?.unit) ? [sweepChart(sweep, axes)] : [];
  const figures = charts.map((chart) => ({ drawing: toSvg(chart), caption: `${chart.title}.` }));
  return { title, blocks: [...figures, ...blocks] };
}
