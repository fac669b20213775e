// The fields in which the requests of several designs differ.
import type { Difference } from '../../schemas/views/views.ts';
import type { Table } from './document.ts';
import { valueWords } from './field-values.ts';
import { allAlike, letterOf } from './plots/axes.ts';

type Part = Record<string, unknown>;

/** Objects are compared field by field, and lists of objects entry by entry if they are equally long. */
function partsOf(values: readonly unknown[]): Part[] | undefined {
  const isPart = (value: unknown): boolean => typeof value === 'object' && value !== null;
  if (!values.every(isPart)) return undefined;
  const lists = values.filter(Array.isArray);
  const aligned =
    lists.length === values.length && allAlike(lists, ({ length }) => length) && lists.flat().every(isPart);
  return lists.length === 0 || aligned ? (values as Part[]) : undefined;
}

/** Fields are named as a sweep names them. */
export function differences(values: readonly unknown[], field = ''): Difference[] {
  const parts = partsOf(values);
  if (!parts) {
    const given = values.map((value) => value ?? null);
    return allAlike(given, JSON.stringify) ? [] : [{ field, values: given }];
  }
  return [...new Set(parts.flatMap(Object.keys))].flatMap((name) =>
    differences(
      parts.map((part) => part[name]),
      field ? `${field}.${name}` : name,
    ),
  );
}

export function differenceTables(found: readonly Difference[]): Table[] {
  if (found.length === 0) return [];
  const columns = found[0].values.map((_, i) => ({
    heading: letterOf(i),
    words: true,
    cells: found.map(({ values }) => valueWords(values[i])),
  }));
  const names = { heading: 'Field', words: true, cells: found.map(({ field }) => field) };
  return [{ caption: 'Where the designs differ', columns: [names, ...columns] }];
}

/** What design `index` has in those fields, for one cell of a spreadsheet. */
export function differenceWords(found: readonly Difference[], index: number): string | undefined {
  return found.map(({ field, values }) => `${field}: ${valueWords(values[index])}`).join(' | ') || undefined;
}
