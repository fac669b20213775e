// Records as a grid for a spreadsheet. A column is named by its path in the JSON: efficacy.z is efficacyZ.
import { capitalised } from '../words.ts';

export type Value = string | number | boolean;

function flattened(value: unknown, name = ''): [string, Value][] {
  if (value === null || value === undefined) return [];
  if (typeof value !== 'object') return [[name, value as Value]];
  return Object.entries(value).flatMap(([key, item]) => {
    const part = Array.isArray(value) ? String(Number(key) + 1) : key;
    return flattened(item, name === '' ? part : name + capitalised(part));
  });
}

/** Every name, in the order of the records: one that an earlier record lacks goes after its neighbour. */
function headerOf(rows: readonly Map<string, Value>[]): string[] {
  const names: string[] = [];
  for (const row of [...rows].sort((a, b) => b.size - a.size)) {
    let place = 0;
    for (const name of row.keys()) {
      if (!names.includes(name)) names.splice(place, 0, name);
      place = names.indexOf(name) + 1;
    }
  }
  return names;
}

export function gridOf(records: readonly object[]): { names: string[]; rows: (Value | undefined)[][] } {
  const rows = records.map((record) => new Map(flattened(record)));
  const names = headerOf(rows);
  return { names, rows: rows.map((row) => names.map((name) => row.get(name))) };
}
