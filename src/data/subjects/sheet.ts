// A file of subject rows, opened: the columns that the design and the query call for.

import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { invalid } from '../../refusal.ts';
import { openFile } from '../formats/open.ts';
import type { OpenFile, Table } from '../formats/table.ts';
import { type Column, keyOf, quote } from '../values/column.ts';
import { withBlankAsNo } from './blank-flags.ts';
import { expectedHeadings, type Role, Roles } from './roles.ts';

/** ADaM's PARAMCD says which endpoint AVAL is, and AVALU or PARAM says how it is counted. STUDYID names the trial. */
type Adam = 'endpoint' | 'unit' | 'description' | 'study';
type Single = Role | Adam;
type Part = Single | 'stratum' | 'covariate' | 'filter';

/** The position is undefined for a column that is absent or not needed. */
export type ColumnPosition = [Part, number | undefined];

/** Finds the columns that hold an endpoint's outcome. */
export type OutcomeColumns = (roles: Roles, query: RowQuery) => ColumnPosition[];

export interface UsedColumn extends Column {
  role: Part;
}

export interface Sheet extends Omit<Table, 'columns'>, Omit<OpenFile, 'read'> {
  columns: UsedColumn[];
}

/** The conditions of `where`: for each heading, the values that keep a row. */
export function filtersOf({ where = [] }: RowQuery): Map<string, string[]> {
  const filters = new Map<string, string[]>();
  where.forEach((condition, i) => {
    const mark = condition.search(/[:=]/);
    if (mark < 1)
      throw invalid(
        `/where/${i}`,
        `where has ${quote(condition)}, but each entry must be as PARAMCD:OS. Put double quotes around a value that holds a comma, as in PARAM:"Death, any cause".`,
      );
    const heading = keyOf(condition.slice(0, mark));
    const written = condition.slice(mark + 1).trim();
    const value = /^".*"$/s.test(written) ? written.slice(1, -1).replaceAll('""', '"') : written;
    filters.set(heading, [...(filters.get(heading) ?? []), value]);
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

/** The columns that choose the rows. */
export function selectionColumns(roles: Roles, query: RowQuery): ColumnPosition[] {
  return [
    ['endpoint', filtersOf(query).has('paramcd') ? undefined : roles.find('PARAMCD')],
    ...namedColumns(roles, 'filter', 'where', filtersOf(query).keys()),
  ];
}

/** The strata and covariates that the query names. */
export function modelColumns(roles: Roles, query: RowQuery): ColumnPosition[] {
  return [
    ...namedColumns(roles, 'stratum', 'strata', query.strata),
    ...namedColumns(roles, 'covariate', 'covariates', query.covariates),
  ];
}

/** Opens bytes of any format, and reads the columns that `find` asks for and no other. */
export function readSheet(bytes: Uint8Array, query: RowQuery, find: OutcomeColumns): Sheet {
  const { read, ...file } = openFile(bytes, { expected: expectedHeadings(query), sheet: query.sheet });
  const roles = new Roles(file.header, query);
  const parts = find(roles, query).filter((part): part is [Part, number] => part[1] !== undefined);
  const outcomes: readonly Part[] = ['arm', 'response', 'time', 'end', 'event', 'censor'];
  for (const [role, position] of parts.filter(([part]) => outcomes.includes(part))) {
    const other = parts.find(
      ([part, at]) => at === position && part !== role && !['filter', 'study', 'description'].includes(part),
    );
    if (other)
      throw invalid(
        '',
        `Column ${quote(file.header.names[position])} cannot be both ${role} and ${other[0]}.`,
      );
  }
  const { columns, warnings, ...table } = read(parts.map(([, position]) => position));
  const used = parts.map(([role, position]) => {
    const column = { ...(columns.get(position) as Column), role };
    return query.blank === 'no' ? withBlankAsNo(column, query.eventValues !== undefined) : column;
  });
  return { ...file, ...table, columns: used, warnings: [...warnings, ...roles.warnings] };
}

/** A file for an analysis: who each subject is and in which arm, and the columns of the outcome. */
export function openSheet(
  bytes: Uint8Array,
  query: RowQuery,
  outcomeColumns: OutcomeColumns,
  oneArm: boolean,
): Sheet {
  return readSheet(bytes, query, (roles) => [
    ['subject', roles.optional('subject')],
    ['arm', oneArm && query.treatment === undefined ? roles.optional('arm') : roles.required('arm')],
    ['entry', query.cutoffs && roles.required('entry')],
    ...selectionColumns(roles, query),
    ['study', roles.find('STUDYID')],
    ['description', roles.find('PARAM')],
    ...outcomeColumns(roles, query),
  ]);
}

/** A copy whose notes and warnings do not reach the original. */
export function unread(sheet: Sheet): Sheet {
  return { ...sheet, columns: sheet.columns.map((column) => ({ ...column })), warnings: [] };
}

export function columnOf({ columns }: Sheet, role: Single): UsedColumn | undefined {
  return columns.find((column) => column.role === role);
}

export function columnsOf({ columns }: Sheet, ...roles: Part[]): UsedColumn[] {
  return columns.filter((column) => roles.includes(column.role));
}
