// One slice of a sweep: each row is read, planned and written as its own route would do it.

import { statusOf } from '../schemas/error-codes.ts';
import type { RowError } from '../schemas/finding/sweep.ts';
import { sharingSolutions } from '../src/design/planning/shared-solutions.ts';
import { confirm, kindNamed, normalise, plan } from '../src/kinds/dispatch.ts';
import type { DesignKind, Stored } from '../src/kinds/kind.ts';
import { codedFaults, noAnswer, Refusal } from '../src/refusal.ts';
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
  /** The JSON of the stored designs that rows may name. */
  named: Map<string, string>;
}

function errorOf(refusal: Refusal): RowError {
  const errors = codedFaults(refusal);
  const { code } = errors[0];
  return { status: statusOf(code), code, detail: refusal.message, errors };
}

function withoutIds({ references }: DesignKind, request: unknown, named: Slice['named']): unknown {
  if (!references) return request;
  const stored = references.namedIn(request as never).map(({ id, pointer }): [string, Stored] => {
    const json = named.get(id);
    if (json === undefined) throw noAnswer(pointer, 'No design has this id. Post it again to get its id.');
    return [id, JSON.parse(json)];
  });
  return references.resolved(request as never, new Map(stored));
}

/** How many rows were done, a space, and those rows as JSON with commas between them. */
export function sweepRows({ kind: name, design, paths, rows, brief, named }: Slice): string {
  const kind = kindNamed(name);
  const requestFor = requestMaker(design, paths);
  const outcomeOf = (values: Values): string => {
    try {
      const request = readRequest(kind, requestFor(values));
      const spec = normalise(kind, withoutIds(kind, request, named));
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
  sharingSolutions(() => {
    for (const values of rows) {
      written.push(`{"values":${JSON.stringify(values)},${outcomeOf(values)}}`);
      if (performance.now() > end) break;
    }
  });
  return `${written.length} ${written.join(',')}`;
}
