// Analyses from requests as a caller would write them, without the HTTP.
import { expect } from 'vitest';
import { AnalysisRequest } from '../../schemas/analysis/analysis-request.ts';
import { RowQuery } from '../../schemas/analysis/row-query.ts';
import { analyse } from '../../src/analysis/analyse.ts';
import { analyseRows } from '../../src/data/analyse-rows.ts';
import { Refusal } from '../../src/refusal.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';

const readRequest = validatorFor(AnalysisRequest);
const readQuery = validatorFor(RowQuery, true);

export const analysis = (design, looks: object[], options = {}) =>
  analyse(design, readRequest({ looks, ...options }));

export const rowAnalysis = (design, file: string | Uint8Array, query: object) =>
  analyseRows(design, typeof file === 'string' ? Buffer.from(file) : file, readQuery(query));

export const field = (answer, name: string) => answer.looks.map((look) => look[name]);

/** The first fault of work that must be refused. */
export function refusalOf(work: () => unknown) {
  try {
    work();
  } catch (error) {
    if (error instanceof Refusal) return { kind: error.kind, ...error.faults[0] };
    throw error;
  }
  return expect.unreachable('it was not refused');
}
