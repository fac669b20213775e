// The combinations of a sweep, and the request that each one stands for.

import type { SweepRequest } from '../../../schemas/finding/sweep.ts';
import { invalid } from '../../refusal.ts';
import { isRecord } from '../validation/json-schema.ts';
import { received } from '../validation/wording.ts';

export type Values = Record<string, unknown>;

/** `endpoint.accrual[0].rate` is the same as `endpoint.accrual.0.rate`. */
export const stepsOf = (path: string): string[] => path.replace(/\[(\d+)\]/g, '.$1').split('.');

export function rowCount(vary: SweepRequest['vary']): number {
  return Object.values(vary).reduce((count, values) => count * values.length, 1);
}

/** The last field changes fastest. */
export function valuesAt(vary: SweepRequest['vary'], row: number): Values {
  const values: Values = {};
  let stride = rowCount(vary);
  for (const [path, options] of Object.entries(vary)) {
    stride /= options.length;
    values[path] = options[Math.floor(row / stride) % options.length];
  }
  return values;
}

/** A copy with `value` at the end of `steps`. What is off the path is shared. */
function withValue(whole: unknown, [step, ...rest]: readonly string[], value: unknown): unknown {
  if (step === undefined) return value;
  // Such as a stored design's id, which would be lost in silence.
  if (whole !== undefined && typeof whole !== 'object') {
    throw invalid(
      '',
      `A path in vary leads to ${step} inside ${received(whole)}, which has no parts. Write that part out in full.`,
    );
  }
  if (/^\d+$/.test(step)) {
    const entries = Array.isArray(whole) ? [...whole] : [];
    entries[Number(step)] = withValue(entries[Number(step)], rest, value);
    return Array.from(entries);
  }
  // There is nothing to leave out of a part that is itself left out.
  if (!isRecord(whole) && value === null) return whole;
  const fields = isRecord(whole) ? whole : {};
  return { ...fields, [step]: withValue(fields[step], rest, value) };
}

/** A whole part, such as `endpoint`, is set before a field inside it. */
export function requestMaker(design: unknown, varied: readonly string[]): (values: Values) => unknown {
  const paths = varied
    .map((path) => ({ path, steps: stepsOf(path) }))
    .sort((one, other) => one.steps.length - other.steps.length);
  return (values) =>
    paths.reduce<unknown>((request, { path, steps }) => withValue(request, steps, values[path]), design);
}
