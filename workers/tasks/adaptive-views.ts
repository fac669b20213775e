import type { Job } from '../../schemas/simulation/job.ts';
import type { TableFormat } from '../../schemas/views/formats.ts';
import { ADAPTIVE_TABLES, type AdaptiveAnswer } from '../../src/views/adaptive/index.ts';
import { tabulate } from '../../src/views/render/table-formats.ts';
import { jobTable } from '../../src/views/simulation.ts';

/** Answers and specs arrive as the JSON that another task or the store gave. */
export const adaptiveViewTasks = {
  adaptiveTable: ({
    name,
    answer,
    format,
  }: {
    name: AdaptiveAnswer;
    answer: string;
    format: TableFormat;
  }): ReturnType<typeof tabulate> => tabulate(ADAPTIVE_TABLES[name](JSON.parse(answer) as never), format),
  enrichmentPlot: async (answer: string): Promise<string> =>
    (await import('../../src/views/adaptive/enrichment-plot.ts')).enrichmentPlot(JSON.parse(answer)).source,
  jobTable: ({
    job,
    spec,
    format,
  }: {
    job: Job;
    spec: string;
    format: TableFormat;
  }): ReturnType<typeof tabulate> => tabulate(jobTable(job, JSON.parse(spec)), format),
};
