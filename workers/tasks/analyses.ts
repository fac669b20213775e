import type { Analysis } from '../../schemas/analysis/analysis.ts';
import type { AnalysisRequest } from '../../schemas/analysis/analysis-request.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import { analyse } from '../../src/analysis/analyse.ts';
import { analyseRows } from '../../src/data/analyse-rows.ts';
import { sequentialDesign } from './stored-design.ts';

export const analysisTasks = {
  analysis: ({ design, request }: { design: string; request: AnalysisRequest }): Analysis =>
    analyse(sequentialDesign(design), request),
  rowAnalysis: ({ design, bytes, query }: { design: string; bytes: Uint8Array; query: RowQuery }): Analysis =>
    analyseRows(sequentialDesign(design), bytes, query),
};
