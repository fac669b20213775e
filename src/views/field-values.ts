// The values of a request's fields, for people.
import { significant } from './figures.ts';

/** `{"family": "kim-demets", "rho": 2}` as "kim-demets, rho 2". */
export function valueWords(value: unknown): string {
  if (value === null || value === undefined) return 'none';
  if (typeof value === 'number') return significant(value);
  if (Array.isArray(value))
    return value
      .map(valueWords)
      .join(value.some((entry) => entry && typeof entry === 'object') ? '; ' : ', ');
  if (typeof value !== 'object') return String(value);
  const parts = Object.entries(value).map(([name, field], i) =>
    i === 0 && typeof field === 'string' ? field : `${name} ${valueWords(field)}`,
  );
  return parts.join(', ') || 'default';
}
