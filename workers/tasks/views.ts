import type { TableFormat } from '../../schemas/formats.ts';
import type { Comparison, ComparisonFormat, PlotName, PlotOptions } from '../../schemas/views.ts';
import { compare, comparisonTable } from '../../src/views/comparison.ts';
import { boundariesTable, designTable } from '../../src/views/design-table.ts';
import { viewOf } from '../../src/views/designs/index.ts';
import { homePage } from '../../src/views/home.ts';
import { toHtml } from '../../src/views/render/html.ts';
import { tabulate } from '../../src/views/render/table-formats.ts';
import type { Origin } from '../../src/views/report.ts';

const pages = (): Promise<typeof import('../../src/views/pages.ts')> => import('../../src/views/pages.ts');

/** Designs and answers arrive as the JSON that the store or another task gave. */
export const viewTasks = {
  designTable: ({ design, format }: { design: string; format: TableFormat }): string =>
    tabulate(designTable(viewOf(design)), format),
  boundariesTable: (task: { design: string; answer: string; format: TableFormat }): string =>
    tabulate(boundariesTable(viewOf(task.design), JSON.parse(task.answer)), task.format),
  plot: async (task: { name: PlotName; designs: string[]; options: PlotOptions }): Promise<string> =>
    (await pages()).plot(task.name, task.designs.map(viewOf), task.options),
  report: async ({ design, origin }: { design: string; origin: Origin }): Promise<string> =>
    (await pages()).reportPage(viewOf(design), origin),
  async comparison(task: { designs: string[]; format: ComparisonFormat }): Promise<Comparison | string> {
    const views = task.designs.map(viewOf);
    if (task.format === 'json') return compare(views);
    return task.format === 'html'
      ? (await pages()).comparisonPage(views)
      : tabulate(comparisonTable(views), task.format);
  },
  home: (version: string): string => toHtml(homePage(version)),
};
