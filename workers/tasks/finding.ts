import type { SweepQuery, SweepRequest } from '../../schemas/finding/sweep.ts';
import type { PlotChoice, Views } from '../../schemas/finding/views.ts';
import type { ViewFormat } from '../../schemas/views/formats.ts';
import { ownViewsOf, viewOf } from '../../src/kinds/dispatch.ts';
import { tabulate } from '../../src/views/render/table-formats.ts';
import { byHypothesis } from '../../src/views/sweep/brief.ts';
import { sweepTable } from '../../src/views/sweep/table.ts';
import type { Slice } from '../sweep-rows.ts';

export const findingTasks = {
  /** A thread loads the validator only when it first sweeps. */
  sweepRows: async (slice: Slice): Promise<string> => (await import('../sweep-rows.ts')).sweepRows(slice),
  /** `rows` is the JSON of a list of brief rows. */
  async sweepView(task: {
    vary: SweepRequest['vary'];
    rows: string;
    format: ViewFormat;
    axes: Omit<SweepQuery, 'format'>;
  }): Promise<string> {
    const { format, axes } = task;
    const sweep = byHypothesis({ vary: task.vary, rows: JSON.parse(task.rows) });
    if (format !== 'html' && format !== 'svg') return tabulate(sweepTable(sweep), format);
    const { sweepPage, sweepPlot } = await import('../../src/views/sweep/page.ts');
    return format === 'svg' ? sweepPlot(sweep, axes) : sweepPage(sweep, axes);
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
      designs.map((json) => ({ ...viewOf(JSON.parse(json)), timeUnit })),
      plots,
    );
  },
};
