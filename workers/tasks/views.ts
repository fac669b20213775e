import type { TableFormat, ViewFormat } from '../../schemas/views/formats.ts';
import type { PaperOptions } from '../../schemas/views/paper.ts';
import type { Comparison, ComparisonFormat, PlotName, PlotOptions } from '../../schemas/views/views.ts';
import { analysisViewOf, ownViewsOf, viewOf } from '../../src/kinds/dispatch.ts';
import type { OwnViews } from '../../src/kinds/kind.ts';
import { namedAs, paperOf } from '../../src/views/analysis/paper.ts';
import { analysisTable } from '../../src/views/analysis/view.ts';
import type { Origin } from '../../src/views/command.ts';
import { compare, comparisonTable } from '../../src/views/comparison.ts';
import { boundariesTable, designTable } from '../../src/views/design-table.ts';
import type { DesignView } from '../../src/views/designs/view.ts';
import { forecastTable } from '../../src/views/forecast/table.ts';
import { graphTable } from '../../src/views/graph/tables.ts';
import { homePage } from '../../src/views/home.ts';
import { toHtml } from '../../src/views/render/html.ts';
import { tabulate } from '../../src/views/render/table-formats.ts';

const pages = (): Promise<typeof import('../../src/views/pages.ts')> => import('../../src/views/pages.ts');

const storedView = (json: string): DesignView => viewOf(JSON.parse(json));

/** The kind of the design knows what it is. */
const parsed = (json: string): never => JSON.parse(json) as never;

async function ownAnalysisView(
  own: OwnViews,
  design: never,
  answer: never,
  format: ViewFormat,
): Promise<string> {
  if (format !== 'html' && format !== 'svg') return tabulate(own.analysis(design, answer), format);
  const { analysisPage, analysisPlot } = await own.pages();
  return format === 'svg' ? analysisPlot(answer).source : toHtml(analysisPage(design, answer));
}

/** The design and the answer as JSON, and the request as its schema read it. */
export interface AnalysisSources {
  design: string;
  answer: string;
  request?: unknown;
}

/** Designs and answers arrive as the JSON that the store or another task gave. */
export const viewTasks = {
  designTable(task: { design: string; format: TableFormat }): string {
    const design = parsed(task.design);
    return tabulate(ownViewsOf(design)?.design(design) ?? designTable(viewOf(design)), task.format);
  },
  boundariesTable(task: { design: string; answer: string; format: TableFormat }): string {
    const [design, answer] = [parsed(task.design), parsed(task.answer)];
    return tabulate(
      ownViewsOf(design)?.boundaries(design, answer) ?? boundariesTable(viewOf(design), answer),
      task.format,
    );
  },
  plot: async (task: { name: PlotName; designs: string[]; options: PlotOptions }): Promise<string> =>
    (await pages()).plot(task.name, task.designs.map(storedView), task.options),
  async report({
    origin,
    timeUnit,
    ...task
  }: {
    design: string;
    origin: Origin;
    timeUnit?: string;
  }): Promise<string> {
    const design = parsed(task.design);
    const own = await ownViewsOf(design)?.pages();
    if (own) return toHtml(own.report(design, origin, timeUnit));
    return (await pages()).reportPage({ ...viewOf(design), timeUnit }, origin);
  },
  async analysisView({
    design,
    answer,
    request,
    format,
    paper,
  }: AnalysisSources & { format: ViewFormat; paper?: PaperOptions }): Promise<string> {
    const stored = JSON.parse(design);
    const own = ownViewsOf(stored);
    if (own) return ownAnalysisView(own, namedAs(stored, paper) as never, parsed(answer), format);
    const view = paperOf(analysisViewOf(stored, JSON.parse(answer), request), paper, stored.trial?.name);
    if (format !== 'html' && format !== 'svg') return tabulate(analysisTable(view), format);
    const { committeePage, curvePlot, pathPlot } = await import('../../src/views/analysis/page.ts');
    if (format === 'html') return toHtml(committeePage(view));
    return (paper?.plot === 'kaplan-meier' ? curvePlot : pathPlot)(view).source;
  },
  async forecastView({ answer, format }: { answer: string; format: ViewFormat }): Promise<string> {
    const forecast = JSON.parse(answer);
    if (format !== 'html' && format !== 'svg') return tabulate(forecastTable(forecast), format);
    const { forecastPage, forecastPlot } = await import('../../src/views/forecast/page.ts');
    return format === 'svg' ? forecastPlot(forecast).source : toHtml(forecastPage(forecast));
  },
  async graphView({
    answer,
    format,
    step,
  }: {
    answer: string;
    format: ViewFormat;
    step?: number;
  }): Promise<string> {
    const test = JSON.parse(answer);
    if (format !== 'html' && format !== 'svg') return tabulate(graphTable(test), format);
    const { graphPage, graphPlot } = await import('../../src/views/graph/page.ts');
    return format === 'svg' ? graphPlot(test, step).source : toHtml(graphPage(test));
  },
  async comparison(task: { designs: string[]; format: ComparisonFormat }): Promise<Comparison | string> {
    const views = task.designs.map(storedView);
    if (task.format === 'json') return compare(views);
    return task.format === 'html'
      ? (await pages()).comparisonPage(views)
      : tabulate(comparisonTable(views), task.format);
  },
  home: (version: string): string => toHtml(homePage(version)),
};
