// A file of subject rows, opened: the columns that the design and the query call for.

import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import type { Warning } from '../../../schemas/common.ts';
import { invalid } from '../../refusal.ts';
import { findHeader, type Header } from '../formats/header.ts';
import { readTable, type Table } from '../formats/table.ts';
import { decodeText } from '../formats/text.ts';
import { type Column, keyOf, quote } from '../values/column.ts';
import { expectedHeadings, type Role, Roles } from './roles.ts';

/** ADaM's PARAMCD says which endpoint AVAL is; ADT, and AVALU or PARAM, say how it is counted. */
type Adam = 'endpoint' | 'end' | 'unit' | 'description';
type Single = Role | Adam;
type Part = Single | 'stratum' | 'covariate' | 'filter';

/** The position is undefined for a column that is absent or not needed. */
export type ColumnPosition = [Part, number | undefined];

/** Finds the columns that hold an endpoint's outcome. */
export type OutcomeColumns = (roles: Roles, query: RowQuery) => ColumnPosition[];

export interface UsedColumn extends Column {
  role: Part;
  readAs?: string;
}

export interface Sheet extends Omit<Table, 'columns'> {
  header: Header;
  columns: UsedColumn[];
  warnings: Warning[];
}

/** The conditions of `where`: for each heading, the values that keep a row. */
export function filtersOf({ where = [] }: RowQuery): Map<string, string[]> {
  const filters = new Map<string, string[]>();
  where.forEach((condition, i) => {
    const mark = condition.search(/[:=]/);
    if (mark < 1)
      throw invalid(`/where/${i}`, `where has ${quote(condition)}, but each entry must be as PARAMCD:OS.`);
    const heading = keyOf(condition.slice(0, mark));
    filters.set(heading, [...(filters.get(heading) ?? []), condition.slice(mark + 1)]);
  });
  return filters;
}

/** The columns that a query parameter lists, each once. */
export function namedColumns(
  roles: Roles,
  part: Part,
  parameter: string,
  names: Iterable<string> = [],
): ColumnPosition[] {
  return [...new Set([...names].map((name) => roles.named(name, parameter)))].map((position) => [
    part,
    position,
  ]);
}

/** The columns that say who a subject is, whatever the endpoint. */
function subjectColumns(roles: Roles, query: RowQuery, oneArm: boolean): ColumnPosition[] {
  return [
    ['subject', roles.optional('subject')],
    ['arm', oneArm && query.treatment === undefined ? roles.optional('arm') : roles.required('arm')],
    ['entry', query.cutoffs && roles.required('entry')],
    ['endpoint', filtersOf(query).has('paramcd') ? undefined : roles.find('PARAMCD')],
    ...namedColumns(roles, 'filter', 'where', filtersOf(query).keys()),
  ];
}

export function openSheet(
  bytes: Uint8Array,
  query: RowQuery,
  outcomeColumns: OutcomeColumns,
  oneArm: boolean,
): Sheet {
  const text = decodeText(bytes);
  if (/^\s*\{\s*"/.test(text)) {
    throw invalid(
      '',
      'The body is JSON, but is labelled as CSV. Send it with Content-Type: application/json.',
    );
  }
  const header = findHeader(text, expectedHeadings(query));
  if (!/[\r\n]/.test(text)) {
    throw invalid(
      '',
      'The file is a single line. Send it with curl --data-binary @file, as curl -d removes line breaks.',
    );
  }
  const roles = new Roles(header, query);
  const parts = [...subjectColumns(roles, query, oneArm), ...outcomeColumns(roles, query)].filter(
    (part): part is [Part, number] => part[1] !== undefined,
  );
  const outcomes: readonly Part[] = ['arm', 'response', 'time', 'event', 'censor'];
  for (const [role, position] of parts.filter(([part]) => outcomes.includes(part))) {
    const other = parts.find(([part, at]) => at === position && part !== role && part !== 'filter');
    if (other)
      throw invalid('', `Column ${quote(header.names[position])} cannot be both ${role} and ${other[0]}.`);
  }
  const { columns, ...table } = readTable(
    text,
    header,
    parts.map(([, position]) => position),
  );
  const used = parts.map(([role, position]) => ({ ...(columns.get(position) as Column), role }));
  return { ...table, header, columns: used, warnings: roles.warnings };
}

export function columnOf({ columns }: Sheet, role: Single): UsedColumn | undefined {
  return columns.find((column) => column.role === role);
}

export function columnsOf({ columns }: Sheet, ...roles: Part[]): UsedColumn[] {
  return columns.filter((column) => roles.includes(column.role));
}
