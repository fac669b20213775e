import type { Analysis } from '../../schemas/analysis.ts';
import type { AnalysisRequest } from '../../schemas/analysis-request.ts';
import { analyse } from '../../src/analysis/analyse.ts';
import { sequentialDesign } from './stored-design.ts';

export const analysisTasks = {
  analysis: ({ design, request }: { design: string; request: AnalysisRequest }): Analysis =>
    analyse(sequentialDesign(design), request),
};
