// One slice of a sweep: each row is read, planned and written as its own route would do it.
import type { RowError } from '../schemas/finding/sweep.ts';
import { confirm, kindNamed, normalise, plan } from '../src/kinds/dispatch.ts';
import { Refusal } from '../src/refusal.ts';
import { identityOf } from '../src/service/hash.ts';
import { requestMaker, type Values } from '../src/service/sweep/grid.ts';
import { readRequest } from '../src/service/validation/kind-readers.ts';
import { briefOf } from '../src/views/sweep/brief.ts';
import { finiteJson } from './finite-json.ts';

/** No row is begun after this, so slow work that arrives during a sweep waits about this long. */
const SLICE_MS = 25;

export interface Slice {
  kind: string;
  design: unknown;
  paths: string[];
  rows: Values[];
  brief: boolean;
}

function errorOf({ kind, faults, message }: Refusal): RowError {
  return { status: kind === 'invalid' ? 400 : 422, detail: message, errors: faults };
}

/** How many rows were done, a space, and those rows as JSON with commas between them. */
export function sweepRows({ kind: name, design, paths, rows, brief }: Slice): string {
  const kind = kindNamed(name);
  const requestFor = requestMaker(design, paths);
  const outcomeOf = (values: Values): string => {
    try {
      const request = readRequest(kind, requestFor(values));
      const spec = normalise(kind, request);
      const planned = plan(kind, identityOf(name, spec), spec);
      confirm(kind, request, () => planned);
      return `"design":${finiteJson(brief ? briefOf(planned) : planned)}`;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      return `"error":${JSON.stringify(errorOf(error))}`;
    }
  };
  const written: string[] = [];
  const end = performance.now() + SLICE_MS;
  for (const values of rows) {
    written.push(`{"values":${JSON.stringify(values)},${outcomeOf(values)}}`);
    if (performance.now() > end) break;
  }
  return `${written.length} ${written.join(',')}`;
}
