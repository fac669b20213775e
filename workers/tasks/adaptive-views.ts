import type { Job } from '../../schemas/simulation/job.ts';
import type { Output } from '../../schemas/views/formats.ts';
import { ADAPTIVE_TABLES, type AdaptiveAnswer } from '../../src/views/adaptive/index.ts';
import { type Writable, write } from '../../src/views/render/write.ts';
import { jobTable } from '../../src/views/simulation.ts';
import { parsed, restingOn } from './stored-views.ts';

/** Answers and specs arrive as the JSON that another task or the store gave. */
export const adaptiveViewTasks = {
  adaptiveView(task: Output & { name: AdaptiveAnswer; answer: string; design?: string }): Promise<string> {
    const answer = parsed(task.answer);
    const view: Writable = {
      ...ADAPTIVE_TABLES[task.name](answer),
      ...(task.name === 'enrichmentRule' && {
        plot: async () =>
          (await import('../../src/views/adaptive/enrichment-plot.ts')).enrichmentPlot(answer),
      }),
    };
    return write(restingOn(task.design ? [task.design] : [], view, task.timeUnit), task);
  },
  jobTable: (task: Output & { job: Job; spec: string }): Promise<string> =>
    write(jobTable(task.job, JSON.parse(task.spec)), task),
};
