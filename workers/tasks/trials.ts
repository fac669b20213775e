import type { HistoryEntry, RecordedLook } from '../../schemas/trials/history.ts';
import type { EnteredLook } from '../../schemas/trials/trial.ts';
import type { Output } from '../../schemas/views/formats.ts';
import { ownViewsOf, viewOf } from '../../src/kinds/dispatch.ts';
import type { OperationName } from '../../src/kinds/operations.ts';
import {
  analyseTrial,
  issueLook,
  nextLook,
  releaseWarnings,
  type TrialDesign,
} from '../../src/kinds/trials.ts';
import { write } from '../../src/views/render/write.ts';
import { historyTable, type TrialView, trialTable } from '../../src/views/trial/record.ts';
import { restingOn } from './stored-views.ts';

/** `design` is the JSON of a `TrialDesign`. */
export const trialTasks = {
  issueLook(task: { design: string; entered: EnteredLook; foreign: number[] }): RecordedLook {
    const design: TrialDesign = JSON.parse(task.design);
    const look = issueLook(design, task.entered);
    return { ...look, warnings: [...look.warnings, ...releaseWarnings(design, task.foreign)] };
  },
  trialAnalysis: (task: { name: OperationName; design: string; request: unknown }): unknown =>
    analyseTrial(task.name, JSON.parse(task.design), task.request as object),
  trialView(
    task: Output & {
      design: string;
      history: HistoryEntry[];
      part: 'trial' | 'history';
    },
  ): Promise<string> {
    const design: TrialDesign = JSON.parse(task.design);
    const view: TrialView = {
      history: task.history,
      looks: design.issued,
      next: nextLook(design),
      boundTables: (looks) =>
        ownViewsOf(design)?.recorded(design as never, looks as never) ??
        viewOf(design).boundTables(looks as never),
    };
    const table = task.part === 'trial' ? trialTable(view) : historyTable(view);
    return write(restingOn([task.design], table, task.timeUnit), task);
  },
};
