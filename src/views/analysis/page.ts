// An analysis as a plot of its path, and as the committee's page.
import { boundFacts, hypothesisFacts, identityLine } from '../design-parts.ts';
import type { Document, PageBlock } from '../document.ts';
import { boundaryChart } from '../plots/boundaries.ts';
import { toSvg } from '../render/chart.ts';
import type { Markup } from '../render/markup.ts';
import { CONFIDENTIAL } from '../words.ts';
import type { AnalysisView } from './view.ts';

/** On the z scale, where the decision is made: an estimate can pass a bound that assumed another variance. */
export function pathPlot({ design, path }: AnalysisView): Markup {
  return toSvg(boundaryChart(design, 'z', path()));
}

export function committeePage(view: AnalysisView): Document<PageBlock> {
  const { design, title, sections } = view;
  const section = (heading: string, blocks: PageBlock[]): PageBlock[] =>
    blocks.length > 0 ? [{ heading }, ...blocks] : [];
  const caption = 'The trial’s path between its bounds, which apply only at the looks.';
  return {
    title,
    subtitle: identityLine(design.design),
    blocks: [
      { notice: CONFIDENTIAL },
      ...section('Summary', [...sections.summary, { drawing: pathPlot(view), caption }]),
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
