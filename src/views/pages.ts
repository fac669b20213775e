// The views that draw. They alone load the plotting library, so a worker imports this file on first use.

import type { PlotName, PlotOptions } from '../../schemas/views/views.ts';
import { comparisonTable } from './comparison.ts';
import type { DesignView } from './designs/view.ts';
import type { Document, PageBlock } from './document.ts';
import { chartOf } from './plots/index.ts';
import { toSvg } from './render/chart.ts';
import type { Markup } from './render/markup.ts';
import { figure } from './report.ts';

export function plot(name: PlotName, views: readonly DesignView[], options: PlotOptions): Markup {
  return toSvg(chartOf(name, views, options));
}

export function comparisonPage(views: readonly DesignView[]): Document<PageBlock> {
  const { title, blocks } = comparisonTable(views).document();
  const figures = [
    figure('boundaries', views, 'The bounds on the z scale.'),
    figure('power', views, 'Power by the true effect. The dots are at the null and the design effect.'),
    figure('expected-size', views, 'The expected size at the stop.'),
    figure('spending', views, 'The type I error spent by each look.'),
  ];
  return { title, blocks: [...blocks, { heading: 'Plots' }, ...figures] };
}
