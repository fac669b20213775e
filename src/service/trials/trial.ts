// Creating, opening and listing trials.
import type { HistoryEntry } from '../../../schemas/trials/history.ts';
import type { TrialListing, TrialSummary, TrialsQuery } from '../../../schemas/trials/trial.ts';
import { kindNamed, kindNameIn } from '../../kinds/dispatch.ts';
import { nextLook, recordingOf, type TrialDesign } from '../../kinds/trials.ts';
import { conflict, invalid, under } from '../../refusal.ts';
import type { FoundDesign } from '../catalog.ts';
import { folded } from '../finding/labels.ts';
import { cursorOf, ID_PREFIX, positionOf } from '../finding/listing.ts';
import { HttpProblem } from '../problems.ts';
import type { Services } from '../services.ts';
import { holding } from '../store/label-records.ts';
import type { TrialRecords } from '../store/trial-records.ts';
import { chainFaults, looksIn, nextEntry, type ShownLook, sha256 } from './chain.ts';

/** A trial as the store has it at one moment. */
export interface Trial {
  id: string;
  name: string;
  history: HistoryEntry[];
  looks: ShownLook[];
  design: FoundDesign;
}

/** Refuses text that shows as nothing, or that a page or a database could not hold. */
export function tidiedText(text: string, field: string): string {
  const tidied = text.replace(/\s+/g, ' ').trim().normalize('NFC');
  if (tidied !== '' && !/[\p{Cc}\p{Cs}]/u.test(tidied)) return tidied;
  throw invalid(`/${field}`, `${field} is blank or has a control character. Give plain text.`);
}

/** No release changes it, unlike the id of a design. */
export const trialIdOf = (name: string): string => sha256(`trial ${name.toLowerCase()}`).slice(0, 32);

/** Refuses an unknown id with 404. The chain is not checked. */
export async function readHistory(records: TrialRecords, id: string): Promise<HistoryEntry[]> {
  const entries = /^[0-9a-f]+$/.test(id) ? await records.entries(id) : [];
  if (entries.length === 0)
    throw new HttpProblem('trial-not-found', 'No trial has this id. GET /trials lists them.');
  return entries.map((entry) => JSON.parse(entry));
}

/** A record that was altered in the database gives no bounds. */
export async function openTrial(
  { store, designs }: Pick<Services, 'store' | 'designs'>,
  id: string,
): Promise<Trial> {
  const history = await readHistory(store.trials, id);
  const altered = (fault: string): Error =>
    conflict('', `The stored record of this trial has been altered. ${fault} Restore it from a backup.`);
  const [fault] = chainFaults(id, history);
  if (fault) throw altered(fault);
  const [{ name = '', design: designId = '', designHash }] = history;
  const design = await designs.get(designId);
  if (sha256(design.json) !== designHash)
    throw altered('Its design is not the one with which it was created.');
  return { id, name, history, looks: looksIn(history), design };
}

/** The JSON of a `TrialDesign`, for the pool: the design with the first `count` looks as issued. */
export function trialDesignJson({ id, name, design, looks }: Trial, count = looks.length): string {
  const added: Pick<TrialDesign, 'trial' | 'issued'> = { trial: { id, name }, issued: looks.slice(0, count) };
  return `${design.json.slice(0, -1)},${JSON.stringify(added).slice(1)}`;
}

function summaryOf(first: HistoryEntry, latest: HistoryEntry): Omit<TrialSummary, 'lookCount'> {
  const { trial: id, name = '', design = '', kind = '', at: createdAt } = first;
  return { id, name, design, kind, createdAt, status: latest.look?.final ? 'ended' : 'running' };
}

export function describeTrial(trial: Trial): object {
  const { history, looks } = trial;
  const latest = history[history.length - 1];
  const next = nextLook(JSON.parse(trialDesignJson(trial)));
  return { ...summaryOf(history[0], latest), looks, next, hash: latest.hash };
}

/** `by` is the name of the caller's key. */
export async function createTrial(
  services: Pick<Services, 'store' | 'designs'>,
  { name, design, by }: { name: string; design: FoundDesign; by: string },
): Promise<{ trial: Trial; created: boolean }> {
  const kind = kindNameIn(design.json);
  under('/design', () => recordingOf(kindNamed(kind)));
  const id = trialIdOf(name);
  const entry = nextEntry([], {
    trial: id,
    action: 'created',
    by,
    name,
    design: design.id,
    kind,
    designHash: sha256(design.json),
  });
  const row = { id, searchName: folded(name), designId: design.id, createdAt: entry.at };
  const { trials } = services.store;
  // A repeat is only read, so that it works in a store that is full.
  const created =
    (await trials.entries(id)).length === 0 && (await trials.create(row, JSON.stringify(entry)));
  const trial = await openTrial(services, id);
  if (trial.design.id === design.id) return { trial, created };
  throw conflict(
    '/design',
    `Trial ${id} has this name and the design ${trial.design.id}, not ${design.id}. A trial keeps its design: send that id, or give another name.`,
  );
}

export async function listTrials(
  records: TrialRecords,
  { q = '', after, limit }: TrialsQuery,
): Promise<TrialListing> {
  const part = folded(q);
  const found = await records.matching(
    holding(part),
    ID_PREFIX.test(part) ? `${part}%` : '',
    positionOf(after),
    limit + 1,
  );
  const page = found.slice(0, limit);
  const trials = page.map((row) => {
    const latest: HistoryEntry = JSON.parse(row.latest);
    return { ...summaryOf(JSON.parse(row.first), latest), lookCount: latest.look?.look ?? 0 };
  });
  return { trials, next: found.length > limit ? cursorOf(page[limit - 1]) : null };
}
