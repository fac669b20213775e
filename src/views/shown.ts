// The tables and plots of one design or of several, for a client that lays out its own page.
import type { PlotChoice, Views } from '../../schemas/finding/views.ts';
import { Refusal } from '../refusal.ts';
import { comparisonTable } from './comparison.ts';
import { designTable } from './design-table.ts';
import type { DesignView } from './designs/view.ts';
import type { Document } from './document.ts';
import { plot } from './pages.ts';

function drawn(views: readonly DesignView[], { name, ...options }: PlotChoice): Views['plots'][number] {
  try {
    return { name, svg: plot(name, views, options).source };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { name, reason: error.message };
  }
}

export function showDesigns(views: readonly DesignView[], plots: readonly PlotChoice[]): Views {
  const table = views.length === 1 ? designTable(views[0]) : comparisonTable(views);
  return showDocument(
    table.document(),
    plots.map((choice) => drawn(views, choice)),
  );
}

export function showDocument({ title, blocks }: Document, plots: Views['plots']): Views {
  return {
    title,
    facts: blocks
      .flatMap((block) => ('facts' in block ? block.facts : []))
      .map(([label, value]) => ({ label, value })),
    tables: blocks.flatMap((block) => ('table' in block ? [block.table] : [])),
    plots,
    warnings: blocks.flatMap((block) => ('warnings' in block ? block.warnings : [])),
  };
}
