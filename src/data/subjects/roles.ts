// Which column holds what: by the parameter that names it, or else by its usual heading.

import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import type { Warning } from '../../../schemas/common.ts';
import { invalid } from '../../refusal.ts';
import type { Header } from '../formats/table.ts';
import { keyOf, quote, quoteAll } from '../values/column.ts';

/** In order of preference. Those in capitals are CDISC ADaM's. */
const HEADINGS = {
  subject: [
    'subject',
    'USUBJID',
    'SUBJID',
    'subject id',
    'subject_id',
    'subjectid',
    'patient',
    'id',
    'record_id',
    'record id',
    'patient_id',
    'patient id',
    'patientid',
    'patid',
    'participant',
    'participant_id',
    'participant id',
  ],
  arm: ['arm', 'TRTP', 'TRT01P'],
  entry: ['entry', 'STARTDT', 'RANDDT'],
  exposure: ['exposure'],
  response: ['response'],
  time: ['time', 'AVAL'],
  end: ['end', 'ADT'],
  event: ['event'],
  censor: ['CNSR'],
} as const;

export type Role = keyof typeof HEADINGS;

/** Roles for which a second usual heading may well hold something else. */
const CONTESTED: readonly Role[] = ['arm', 'entry', 'time'];

const ALTERNATIVES: Partial<Record<Role, string>> = {
  event: ', or censorColumn if 0 is the event',
  time: ', or name a column of end dates with endColumn',
};

/** Every heading that would mark a line as the header. */
export function expectedHeadings(query: RowQuery): string[] {
  const roles = Object.keys(HEADINGS) as Role[];
  const named = roles.flatMap((role) => query[`${role}Column`] ?? HEADINGS[role]);
  return [...named, ...(query.strata ?? []), ...(query.covariates ?? [])];
}

export class Roles {
  readonly warnings: Warning[] = [];
  private readonly header: Header;
  private readonly query: RowQuery;
  private readonly keys: string[];

  constructor(header: Header, query: RowQuery) {
    this.header = header;
    this.query = query;
    this.keys = header.names.map(keyOf);
  }

  /** The position of a heading, if it is there. Refuses one that is there twice. */
  find(name: string): number | undefined {
    const key = keyOf(name);
    const position = this.keys.indexOf(key);
    if (position === this.keys.lastIndexOf(key)) return position < 0 ? undefined : position;
    throw invalid('', `${this.place()} has two columns headed ${quote(name)}. Rename or remove one.`);
  }

  /** The position of a heading that `parameter` gives, or else of the one column with that label. */
  named(name: string, parameter: string): number {
    const position = this.find(name);
    if (position !== undefined) return position;
    const labelled = (this.header.labels ?? []).flatMap((label, at) =>
      keyOf(label) === keyOf(name) ? [at] : [],
    );
    if (labelled.length === 1) return labelled[0];
    throw invalid(
      `/${parameter}`,
      `${parameter} names ${quote(name)}, but no column has that heading. ${this.listing()}`,
    );
  }

  optional(role: Role): number | undefined {
    const parameter = `${role}Column` as const;
    const given = this.query[parameter];
    if (given !== undefined) return this.named(given, parameter);
    const [chosen, rival] = HEADINGS[role].filter((name) => this.keys.includes(keyOf(name)));
    if (rival && CONTESTED.includes(role)) this.noteChoice(chosen, rival, parameter);
    return chosen && this.find(chosen);
  }

  required(role: Role): number {
    const position = this.optional(role);
    if (position !== undefined) return position;
    const alternative = ALTERNATIVES[role] ?? '';
    throw invalid(
      `/${role}Column`,
      `No column is headed ${HEADINGS[role].join(' or ')}. Name it with ${role}Column${alternative}. ${this.listing()}`,
    );
  }

  /** The column that says whether a time is an event, and which way round it does so. ADaM's is CNSR. */
  status(adam: boolean): { role: 'event' | 'censor'; position: number } {
    const { eventColumn, censorColumn, eventValues } = this.query;
    if (eventColumn !== undefined && censorColumn !== undefined) {
      throw invalid('/censorColumn', 'eventColumn and censorColumn were both given. Give one.');
    }
    if (eventColumn !== undefined && /^(cnsr|cens(or(ed)?)?)$/.test(keyOf(eventColumn)) && !eventValues) {
      throw invalid(
        '/eventColumn',
        `eventColumn names ${quote(eventColumn)}, a heading under which 1 usually means censored. Name it as censorColumn; or, if 1 is the event, add eventValues=1.`,
      );
    }
    const named = eventColumn !== undefined || censorColumn !== undefined;
    const [hasEvent, hasCensor] = ['event', 'cnsr'].map((key) => this.keys.includes(key));
    // eventValues are an event column's codes sooner than CNSR's.
    const byCensor = named ? censorColumn !== undefined : hasCensor && (!hasEvent || (adam && !eventValues));
    if (!named && hasEvent && hasCensor) {
      const [chosen, rival] = byCensor ? ['CNSR', 'event'] : ['event', 'CNSR'];
      this.noteChoice(chosen, rival, 'eventColumn or censorColumn');
    }
    const position = byCensor ? this.optional('censor') : undefined;
    return position === undefined
      ? { role: 'event', position: this.required('event') }
      : { role: 'censor', position };
  }

  private noteChoice(chosen: string, rival: string, parameter: string): void {
    this.warnings.push({
      code: 'column-chosen',
      message: `The file has both ${chosen} and ${rival}, and ${chosen} was read. Set ${parameter} to choose.`,
    });
  }

  private place(): string {
    return this.header.row > 0 ? `Row ${this.header.row}` : 'The data set';
  }

  private listing(): string {
    return `${this.place()} has ${quoteAll(this.header.names, 40)}.`;
  }
}
