import type { TableFormat } from '../../schemas/formats.ts';
import { boundariesTable, designTable } from '../../src/views/design-table.ts';
import { viewOf } from '../../src/views/designs/index.ts';
import { tabulate } from '../../src/views/render/table-formats.ts';

/** Designs and answers arrive as the JSON that the store or another task gave. */
export const viewTasks = {
  designTable: ({ design, format }: { design: string; format: TableFormat }): string =>
    tabulate(designTable(viewOf(design)), format),
  boundariesTable: (task: { design: string; answer: string; format: TableFormat }): string =>
    tabulate(boundariesTable(viewOf(task.design), JSON.parse(task.answer)), task.format),
};
