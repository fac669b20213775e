import type { SweepQuery, SweepRequest } from '../../schemas/finding/sweep.ts';
import type { PlotChoice, Views } from '../../schemas/finding/views.ts';
import type { ViewFormat } from '../../schemas/views/formats.ts';
import { ownViewsOf } from '../../src/kinds/dispatch.ts';
import { requestBlocks } from '../../src/views/assumption-sheet.ts';
import { type Writable, write } from '../../src/views/render/write.ts';
import { byHypothesis } from '../../src/views/sweep/brief.ts';
import { sweepTable } from '../../src/views/sweep/table.ts';
import type { Slice } from '../sweep-rows.ts';
import { storedView } from './stored-views.ts';

export const findingTasks = {
  /** A thread loads the validator only when it first sweeps. */
  sweepRows: async (slice: Slice): Promise<string> => (await import('../sweep-rows.ts')).sweepRows(slice),
  /** `rows` is the JSON of a list of brief rows. */
  sweepView(task: {
    request: SweepRequest;
    rows: string;
    format: ViewFormat;
    axes: Omit<SweepQuery, 'format'>;
  }): Promise<string> {
    const { request, format, axes } = task;
    const sweep = byHypothesis({ vary: request.vary, rows: JSON.parse(task.rows) });
    const view: Writable = {
      ...sweepTable(sweep),
      page: async () => (await import('../../src/views/sweep/page.ts')).sweepPage(sweep, axes),
      plot: async () => (await import('../../src/views/sweep/page.ts')).sweepPlot(sweep, axes),
      assumptions: () => [
        { title: 'Sweep', blocks: requestBlocks({ path: '/designs/sweep', body: request }) },
      ],
    };
    return write(view, { format, timeUnit: axes.timeUnit });
  },
  async designViews({
    designs,
    plots,
    timeUnit,
  }: {
    designs: string[];
    plots: PlotChoice[];
    timeUnit?: string;
  }): Promise<Views> {
    const { showDesigns, showDocument } = await import('../../src/views/shown.ts');
    const first = JSON.parse(designs[0]);
    const own = designs.length === 1 && ownViewsOf(first);
    if (own) {
      const reason = 'This kind of design has no single curve. Its report has the drawings.';
      return showDocument(
        own.design(first as never).document(),
        plots.map(({ name }) => ({ name, reason })),
      );
    }
    return showDesigns(
      designs.map((json) => storedView(json, timeUnit)),
      plots,
    );
  },
};
