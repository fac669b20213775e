// The fields of a request that can be swept, and first values to try.
import {
  allows,
  type Fields,
  fieldsOf,
  isFields,
  type Schema,
  variantFor,
  variantsOf,
} from '../form/schema.ts';
import { fieldLabel } from '../form/words.ts';

export interface Variable {
  path: string;
  label: string;
  schema: Schema;
  value: number;
}

/** Every number in the request, given or by default. A list of numbers counts if a count may replace it. */
export function variablesOf(schema: Schema, given: unknown, steps: string[] = []): Variable[] {
  const value = given ?? schema.default;
  const variants = variantsOf(schema);
  const number = variants.find((one) => (one.type === 'number' || one.type === 'integer') && !one.enum);
  if (number && (typeof value === 'number' || Array.isArray(value))) {
    const names = steps.map((step) => (/^\d+$/.test(step) ? Number(step) + 1 : fieldLabel(step)));
    const label = names.slice(steps[0] === 'endpoint' ? 1 : 0).join(' › ');
    return [
      { path: steps.join('.'), label, schema: number, value: Array.isArray(value) ? value.length : value },
    ];
  }
  const variant = variantFor(variants, value);
  if (Array.isArray(value))
    return value.flatMap((entry, i) =>
      isFields(entry) ? variablesOf(variant?.items ?? {}, entry, [...steps, `${i}`]) : [],
    );
  if (!variant || !isFields(value)) return [];
  return fieldsOf(variant)
    .sort(([one], [other]) => Number(other === 'endpoint') - Number(one === 'endpoint'))
    .flatMap(([name, field]) => variablesOf(field, value[name], [...steps, name]));
}

/** Five round values around the present one, within the field's range. */
export function valuesNear({ value, schema }: Variable): number[] {
  const rough = Math.abs(value) / 10 || 0.01;
  const power = 10 ** Math.floor(Math.log10(rough));
  const round = power * ([5, 2].find((multiple) => multiple * power <= rough * 1.0001) ?? 1);
  const step = schema.type === 'integer' ? Math.max(1, round) : round;
  return [-2, -1, 0, 1, 2]
    .map((steps) => Number((value + steps * step).toPrecision(12)))
    .filter((next) => allows(schema, next));
}

/** The request with the values of one row of a sweep. */
export function withValues(request: Fields, values: Fields): Fields {
  const copy = structuredClone(request);
  for (const [path, value] of Object.entries(values)) {
    const steps = path.split('.');
    let part = copy;
    for (const step of steps.slice(0, -1)) {
      part[step] ??= {};
      part = part[step] as Fields;
    }
    part[steps[steps.length - 1]] = value;
  }
  return copy;
}
