import { viewOf } from '../designs/index.ts';
import { delayedAnalysisView } from './delayed.ts';
import { multiArmAnalysisView } from './multi-arm.ts';
import { sequentialAnalysisView } from './sequential.ts';
import type { AnalysisView } from './view.ts';

/** Each as JSON. The request is needed where the answer does not repeat the statistics. */
export interface AnalysisSources {
  design: string;
  answer: string;
  request?: string;
}

export function analysisViewOf({ design, answer, request = '{}' }: AnalysisSources): AnalysisView {
  const [view, analysis] = [viewOf(design), JSON.parse(answer)];
  switch (view.design.kind) {
    case 'delayed-response':
      return delayedAnalysisView(view, analysis);
    case 'multi-arm':
      return multiArmAnalysisView(view, analysis, JSON.parse(request));
    default:
      return sequentialAnalysisView(view, analysis, JSON.parse(design));
  }
}
