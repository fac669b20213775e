import type { Output, PageFormat, PlotFormat } from '../../schemas/views/formats.ts';
import type { PaperOptions } from '../../schemas/views/paper.ts';
import type { Comparison, PlotName, PlotOptions } from '../../schemas/views/views.ts';
import { analysisViewOf, ownViewsOf } from '../../src/kinds/dispatch.ts';
import { namedAs, paperOf } from '../../src/views/analysis/paper.ts';
import { analysisTable } from '../../src/views/analysis/view.ts';
import { characteristicsTable } from '../../src/views/characteristics.ts';
import type { Origin } from '../../src/views/command.ts';
import { compare, comparisonTable } from '../../src/views/comparison.ts';
import { boundariesTable, designTable } from '../../src/views/design-table.ts';
import { forecastTable } from '../../src/views/forecast/table.ts';
import { graphTable } from '../../src/views/graph/tables.ts';
import { homePage } from '../../src/views/home.ts';
import { toHtml } from '../../src/views/render/html.ts';
import { type Writable, write, writePage, writePlot } from '../../src/views/render/write.ts';
import { parsed, restingOn, storedView } from './stored-views.ts';

/** The views that draw load on first use. */
const pages = (): Promise<typeof import('../../src/views/pages.ts')> => import('../../src/views/pages.ts');

/** The design and the answer as JSON, and the request as its schema read it. */
export interface AnalysisSources {
  design: string;
  answer: string;
  request?: unknown;
}

function analysisForms({ design, answer, request }: AnalysisSources, paper?: PaperOptions): Writable {
  const stored = JSON.parse(design);
  const own = ownViewsOf(stored);
  if (own) {
    const [named, result] = [namedAs(stored, paper) as never, parsed(answer)];
    return {
      ...own.analysis(named, result),
      page: async () => (await own.pages()).analysisPage(named, result),
      plot: async () => (await own.pages()).analysisPlot(result),
    };
  }
  const view = paperOf(analysisViewOf(stored, JSON.parse(answer), request), paper, stored.trial?.name);
  const drawn = (): Promise<typeof import('../../src/views/analysis/page.ts')> =>
    import('../../src/views/analysis/page.ts');
  return {
    ...analysisTable(view),
    page: async () => (await drawn()).committeePage(view),
    plot: async () => (await drawn())[paper?.plot === 'kaplan-meier' ? 'curvePlot' : 'pathPlot'](view),
  };
}

function writeOn(task: Output & { design: string }, view: Writable): Promise<string> {
  return write(restingOn([task.design], view, task.timeUnit), task);
}

/** Designs and answers arrive as the JSON that the store or another task gave. */
export const viewTasks = {
  designTable(task: Output & { design: string }): Promise<string> {
    const design = parsed(task.design);
    return writeOn(
      task,
      ownViewsOf(design)?.design(design) ?? designTable(storedView(task.design, task.timeUnit)),
    );
  },
  boundariesTable(task: Output & AnalysisSources): Promise<string> {
    const [design, answer] = [parsed(task.design), parsed(task.answer)];
    return writeOn(
      task,
      ownViewsOf(design)?.boundaries(design, answer) ?? boundariesTable(storedView(task.design), answer),
    );
  },
  characteristicsTable: (task: Output & AnalysisSources): Promise<string> =>
    writeOn(task, characteristicsTable(storedView(task.design), parsed(task.answer), task.request as object)),
  async plot(
    task: Output<PlotFormat> & { name: PlotName; designs: string[]; options: PlotOptions },
  ): Promise<string> {
    const views = task.designs.map((json) => storedView(json, task.timeUnit));
    return writePlot((await pages()).plot(task.name, views, task.options), task.format);
  },
  async report(task: Output<PageFormat> & { design: string; origin: Origin }): Promise<string> {
    const { origin, format, timeUnit } = task;
    const design = parsed(task.design);
    const own = await ownViewsOf(design)?.pages();
    if (own) return writePage(own.report(design, origin, timeUnit), format);
    const { report } = await import('../../src/views/report.ts');
    return writePage(report(storedView(task.design, timeUnit), origin), format);
  },
  analysisView: (task: Output & AnalysisSources & { paper?: PaperOptions }): Promise<string> =>
    writeOn(task, analysisForms(task, task.paper)),
  forecastView(task: Output & AnalysisSources): Promise<string> {
    const forecast = JSON.parse(task.answer);
    return writeOn(task, {
      ...forecastTable(forecast),
      page: async () => (await import('../../src/views/forecast/page.ts')).forecastPage(forecast),
      plot: async () => (await import('../../src/views/forecast/page.ts')).forecastPlot(forecast),
    });
  },
  graphView(task: Output & { answer: string; step?: number }): Promise<string> {
    const test = JSON.parse(task.answer);
    const view: Writable = {
      ...graphTable(test),
      page: async () => (await import('../../src/views/graph/page.ts')).graphPage(test),
      plot: async () => (await import('../../src/views/graph/page.ts')).graphPlot(test, task.step),
    };
    return write(view, task);
  },
  comparison: (designs: string[]): Comparison => compare(designs.map((json) => storedView(json))),
  comparisonView(task: Output & { designs: string[] }): Promise<string> {
    const views = task.designs.map((json) => storedView(json, task.timeUnit));
    const view: Writable = {
      ...comparisonTable(views),
      page: async () => (await pages()).comparisonPage(views),
    };
    return write(restingOn(task.designs, view, task.timeUnit), task);
  },
  home: (version: string): string => toHtml(homePage(version)),
};
