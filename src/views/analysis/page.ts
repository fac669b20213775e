// An analysis as a plot of its path, and as the committee's page.

import { invalid } from '../../refusal.ts';
import { boundFacts, hypothesisFacts, identityLine } from '../design-parts.ts';
import type { Document, PageBlock } from '../document.ts';
import { boundaryChart } from '../plots/boundaries.ts';
import { toSvg } from '../render/chart.ts';
import type { Markup } from '../render/markup.ts';
import { type AnalysisView, NOTICES } from './view.ts';

/** On the z scale, where the decision is made: an estimate can pass a bound that assumed another variance. */
export function pathPlot({ design, path }: AnalysisView): Markup {
  return toSvg(boundaryChart(design, 'z', path()));
}

export function curvePlot({ figures = [] }: AnalysisView): Markup {
  if (figures.length === 1) return toSvg(figures[0].chart);
  throw invalid(
    '/plot',
    'plot=kaplan-meier needs subject rows of times to an event, with one treatment. The page (format=html) has the curves of several.',
  );
}

export function committeePage(view: AnalysisView): Document<PageBlock> {
  const { design, title, sections, byArm = [], figures = [], marking = 'closed' } = view;
  const curves = figures.map(({ chart, caption }) => ({ drawing: toSvg(chart), caption }));
  const section = (heading: string, blocks: PageBlock[]): PageBlock[] =>
    blocks.length > 0 ? [{ heading }, ...blocks] : [];
  const caption = 'The trial’s path between its bounds, which apply only at the looks.';
  const path = marking === 'closed' ? [{ drawing: pathPlot(view), caption }] : [];
  return {
    title,
    marking,
    subtitle: identityLine(design.design),
    blocks: [
      { notice: NOTICES[marking] },
      ...section('Summary', [...sections.summary, ...path]),
      ...section('Outcomes', [...byArm, ...curves]),
      ...section('Results', sections.results),
      ...section('If the trial goes on', sections.powerAhead),
      ...section('Data', sections.data),
      ...section('Design and bounds', [
        { facts: [...hypothesisFacts(design), ...boundFacts(design)] },
        ...sections.bounds,
      ]),
    ],
  };
}
