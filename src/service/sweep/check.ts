// Refuses a sweep that is wrong as a whole, so that a slip is not told in each of thousands of rows.

import { SWEEP_FIELDS, SWEEP_ROWS, type SweepRequest } from '../../../schemas/finding/sweep.ts';
import { kindNamed } from '../../kinds/dispatch.ts';
import { invalid, Refusal } from '../../refusal.ts';
import { isRecord, type JsonSchema, variantsOf } from '../validation/json-schema.ts';
import { type ParseState, read } from '../validation/read.ts';
import { unknownFieldAdvice } from '../validation/suggestions.ts';
import { childPointer, received } from '../validation/wording.ts';
import { requestMaker, rowCount, stepsOf, valuesAt } from './grid.ts';

const EXAMPLE = '{"endpoint.hazardRatio": [0.65, 0.7], "looks": [2, 3]}';

/** The schemas that the field at `path` may have. */
function schemasAt(request: JsonSchema, path: string): JsonSchema[] {
  let schemas = [request];
  for (const step of stepsOf(path)) {
    const variants = schemas.flatMap(variantsOf);
    schemas = variants.flatMap(({ items, maxItems = 0, properties = {} }) => {
      if (/^\d+$/.test(step)) return items && Number(step) < maxItems ? [items] : [];
      return Object.hasOwn(properties, step) ? [properties[step]] : [];
    });
    if (schemas.length > 0) continue;
    const fields = Object.assign({}, ...variants.map(({ properties }) => properties));
    const known = Object.keys(fields);
    const advice = known.length
      ? unknownFieldAdvice(step, fields)
      : ' Entries of a list are numbered from 0, as in endpoint.accrual.0.rate.';
    throw invalid(
      childPointer('/vary', path),
      `vary names ${received(path)}, but this kind of design has no ${received(step)} there.${advice}`,
    );
  }
  return schemas;
}

function checkVary(vary: unknown): asserts vary is SweepRequest['vary'] {
  const fields = isRecord(vary) ? Object.entries(vary) : [];
  if (fields.length < 1 || fields.length > SWEEP_FIELDS) {
    throw invalid(
      '/vary',
      `vary is ${received(vary)}, but it must name 1 to ${SWEEP_FIELDS} fields with their values, as in ${EXAMPLE}.`,
    );
  }
  const seen = new Set<string>();
  for (const [path, values] of fields) {
    const pointer = childPointer('/vary', path);
    if (!Array.isArray(values) || values.length === 0)
      throw invalid(
        pointer,
        `${received(path)} is given ${received(values)}, but it needs a list of values.`,
      );
    if (seen.has(stepsOf(path).join())) throw invalid(pointer, `vary names ${received(path)} twice.`);
    seen.add(stepsOf(path).join());
  }
}

/** A fault of the first row that no varied field can mend is a fault of the design. */
function checkDesign(sweep: SweepRequest, request: JsonSchema): void {
  const reaches = Object.keys(sweep.vary).map((path) => {
    const steps = stepsOf(path);
    // A choice such as `family` decides which fields may stand beside it.
    const decides = schemasAt(request, path).some((schema) => schema.enum);
    return `/${(decides && steps.length > 1 ? steps.slice(0, -1) : steps).join('/')}/`;
  });
  const state: ParseState = { faults: [], query: false };
  read(request, requestMaker(sweep.design, Object.keys(sweep.vary))(valuesAt(sweep.vary, 0)), '', state);
  const faults = state.faults.filter(({ pointer }) => {
    const part = `${pointer}/`;
    return !reaches.some((reach) => part.startsWith(reach) || reach.startsWith(part));
  });
  if (faults.length === 0) return;
  throw new Refusal(
    'invalid',
    faults.map((fault) => ({ ...fault, pointer: `/design${fault.pointer}` })),
  );
}

export function checkedSweep({ kind, design, vary }: Record<keyof SweepRequest, unknown>): SweepRequest {
  if (!isRecord(design))
    throw invalid(
      '/design',
      `design is ${received(design)}, but it must be an object: a request for a design.`,
    );
  checkVary(vary);
  const count = rowCount(vary);
  if (count > SWEEP_ROWS) {
    throw invalid(
      '/vary',
      `vary has ${count} combinations, but a sweep has at most ${SWEEP_ROWS} rows. Give fewer values, or send several sweeps.`,
    );
  }
  const sweep = { kind: String(kind), design, vary };
  checkDesign(sweep, kindNamed(sweep.kind).request as JsonSchema);
  return sweep;
}
