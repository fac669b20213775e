// The views that draw. They alone load the plotting library, so a worker imports this file on first use.
import type { PlotName, PlotOptions } from '../../schemas/views/views.ts';
import type { Origin } from './command.ts';
import { comparisonTable } from './comparison.ts';
import type { DesignView } from './designs/view.ts';
import { chartOf } from './plots/index.ts';
import { toSvg } from './render/chart.ts';
import { toHtml } from './render/html.ts';
import { figure, report } from './report.ts';

export function plot(name: PlotName, views: readonly DesignView[], options: PlotOptions): string {
  return toSvg(chartOf(name, views, options)).source;
}

export function reportPage(view: DesignView, origin: Origin): string {
  return toHtml(report(view, origin));
}

export function comparisonPage(views: readonly DesignView[]): string {
  const { title, blocks } = comparisonTable(views).document();
  const figures = [
    figure('boundaries', views, 'The bounds on the z scale.'),
    figure('power', views, 'Power by the true effect. The dots are at the null and the design effect.'),
    figure('expected-size', views, 'The expected size at the stop.'),
    figure('spending', views, 'The type I error spent by each look.'),
  ];
  return toHtml({ title, blocks: [...blocks, { heading: 'Plots' }, ...figures] });
}
