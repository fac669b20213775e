// A trial's looks and analyses, for a design of whatever kind.
import type { Warning } from '../../schemas/common.ts';
import type { RecordedLook } from '../../schemas/trials/history.ts';
import type { EnteredLook, NextLook } from '../../schemas/trials/trial.ts';
import { isoDate, readDate } from '../data/values/date-text.ts';
import { conflict, invalid, noAnswer, Refusal } from '../refusal.ts';
import { kindNamed, perform, servedBy } from './dispatch.ts';
import type { DesignKind, Recording, Rows, Served, Stored } from './kind.ts';
import type { OperationName } from './operations.ts';
import { lookByLook, type WithIssued } from './recording.ts';

/** A stored design as one trial uses it. Every operation and view takes it in place of the design. */
export type TrialDesign = WithIssued<Stored> & { trial: { id: string; name: string } };

/** On the z scale. Several arms have the coarsest search, to 1e-7. */
const SAME_BOUND = 1e-6;

/** By request, so that kinds with the same boundaries share their schemas. */
const derived = new Map<Served['request'], Recording>();

/** Refuses, with the reason, a kind that cannot be monitored. */
export function recordingOf(kind: DesignKind): Recording {
  if (kind.recording) return kind.recording;
  const boundaries = servedBy(kind, 'boundaries');
  const recording = derived.get(boundaries.request) ?? lookByLook(boundaries);
  derived.set(boundaries.request, recording);
  return recording;
}

export function checkDate({ date }: EnteredLook): void {
  const day = readDate(date ?? '', undefined, 0);
  if (date === undefined || (!Number.isNaN(day) && isoDate(day) === date)) return;
  throw invalid('/date', `date is "${date}", but it must be a day of the calendar, written as 2025-03-01.`);
}

/** The bounds of the look that follows those issued. */
export function issueLook(design: TrialDesign, entered: EnteredLook): RecordedLook {
  const { issue, mostLooks } = recordingOf(kindNamed(design.kind));
  if (design.issued.length + 1 === mostLooks && !entered.final)
    throw noAnswer(
      '/final',
      `A trial with this design has at most ${mostLooks} looks, so this one must have final: true.`,
    );
  const { date } = entered;
  const later = design.issued.findLast((look) => date && look.date && look.date > date);
  if (later)
    throw conflict('/date', `date is ${date}, which is before the ${later.date} of look ${later.look}.`);
  const { look, warnings, ...bounds } = issue(design as never, entered as never);
  return { look, date, ...bounds, entered, warnings };
}

/** Every bound in a look, by its path. */
function boundsIn(value: unknown, path = ''): [string, number][] {
  if (typeof value === 'number') return /\/(z|count|decisionZ)$/.test(path) ? [[path.slice(1), value]] : [];
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, part]) => boundsIn(part, `${path}/${key}`));
}

/** How an issued look differs from the one that this release gives, as the ends of sentences. */
export function differences(design: TrialDesign, look: RecordedLook): string[] {
  try {
    const again = issueLook({ ...design, issued: design.issued.slice(0, look.look - 1) }, look.entered);
    const [held, found] = [new Map(boundsIn(look)), new Map(boundsIn(again))];
    return [...new Set([...held.keys(), ...found.keys()])]
      .filter((path) => !(Math.abs(Number(held.get(path)) - Number(found.get(path))) <= SAME_BOUND))
      .map(
        (path) =>
          `has ${path} = ${held.get(path) ?? 'none'}, and this release gives ${found.get(path) ?? 'none'}.`,
      );
  } catch (error) {
    if (error instanceof Refusal) return [`is refused by this release: ${error.message}`];
    throw error;
  }
}

/** `foreign` numbers the looks that another release issued. */
export function releaseWarnings(design: TrialDesign, foreign: readonly number[]): Warning[] {
  return design.issued
    .filter(({ look }) => foreign.includes(look))
    .flatMap((look) =>
      differences(design, look)
        .slice(0, 1)
        .map((difference) => ({
          code: 'issued-bounds-differ',
          message: `Look ${look.look}, which another release issued, ${difference} The issued bounds stand, and those of this look allow for them.`,
        })),
    );
}

export function nextLook(design: TrialDesign): NextLook | null {
  return design.issued.at(-1)?.final ? null : recordingOf(kindNamed(design.kind)).next(design as never);
}

/** Subject rows cut on the recorded dates, or else at the recorded events; undefined if the record has neither. */
function withRecordedCutoffs({ issued }: TrialDesign, rows: Rows<object>): Rows<object> | undefined {
  const cuts = {
    cutoffs: issued.map(({ date }) => date),
    cutoffEvents: issued.map(({ entered }) => ('events' in entered ? entered.events : undefined)),
  };
  const known = Object.entries(cuts).find(([, values]) => values.every((value) => value !== undefined));
  return known && { ...rows, query: { ...rows.query, [known[0]]: known[1] } };
}

/** Outcomes for every recorded look, judged by the issued bounds. */
export function analyseTrial(name: OperationName, design: TrialDesign, request: object): unknown {
  if (design.issued.length === 0)
    throw conflict('', 'The record has no look yet. Enter the first with PUT /trials/{id}/looks/1.');
  const judged = (sent: object): unknown =>
    recordingOf(kindNamed(design.kind)).judge(design as never, sent as never, () =>
      perform(name, design, sent),
    );
  const rows = request as Rows<object>;
  const uncut = name === 'rows' && !Object.keys(rows.query).some((key) => key.startsWith('cutoff'));
  const cut = uncut ? withRecordedCutoffs(design, rows) : undefined;
  if (!cut || design.issued.length > 1) return judged(cut ?? request);
  // One look may be the whole file, which then needs no entry dates. If neither way fits, the counts are the news.
  const refusals: Refusal[] = [];
  for (const sent of [request, cut]) {
    try {
      return judged(sent);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error);
    }
  }
  throw refusals.findLast(({ kind }) => kind === 'conflict') ?? refusals[0];
}
