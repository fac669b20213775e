// Copies a SQLite store or backup into another store. It only adds, so it can be repeated.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { snapshot } from './backup.ts';
import { explained, openStore } from './open.ts';
import type { Sql, Statement, Value } from './sql.ts';
import { TrialRecords } from './trial-records.ts';

const PAGE_ROWS = 200;

type Row = Record<string, Value>;

interface Table {
  name: string;
  columns: string[];
  /** The row as the target should hold it. */
  adapt?(row: Row): Row;
  /** Whether the target's row for this id would give callers another answer. */
  differs(source: Row, target: Row): boolean;
}

const DESIGNS: Table = {
  name: 'designs',
  columns: ['id', 'body', 'created_at'],
  differs: (source, target) => source.body !== target.body,
};

const LABELS: Table = {
  name: 'labels',
  columns: ['id', 'created_at', 'updated_at', 'search', 'labels'],
  // Labels may change, so later ones in the target are no conflict.
  differs: (source, target) =>
    source.labels !== target.labels && `${source.updated_at}` > `${target.updated_at}`,
};

const JOBS: Table = {
  name: 'jobs',
  columns:
    'id status engine revision chunks batches batches_done created_at started_at finished_at outcome spec'.split(
      ' ',
    ),
  // Tallies stay behind: an unfinished job starts afresh, and reaches the same result.
  adapt: (row) =>
    row.finished_at === null ? { ...row, status: 'queued', batches_done: 0, started_at: null } : row,
  differs: (source, target) =>
    source.status === 'done' && target.status === 'done' && source.outcome !== target.outcome,
};

export interface Copied {
  added: number;
  present: number;
  /** Ids that the target holds with other content, which it keeps. */
  differing: string[];
}

async function copyTable(source: Sql, target: Sql, table: Table): Promise<Copied> {
  const { name, columns, adapt = (row: Row): Row => row } = table;
  const select = `SELECT ${columns} FROM ${name} WHERE id`;
  const insert = `INSERT INTO ${name} (${columns}) VALUES (${columns.map((_, i) => `$${i + 1}`)}) ON CONFLICT DO NOTHING`;
  const pageAfter = (id: Value): Promise<Row[]> =>
    source.rows(`${select} > $1 ORDER BY id LIMIT ${PAGE_ROWS}`, id);
  const copied: Copied = { added: 0, present: 0, differing: [] };
  for (let page = await pageAfter(''); page.length > 0; page = await pageAfter(page[page.length - 1].id)) {
    const inserts = page
      .map(adapt)
      .map((row): Statement => [insert, ...columns.map((column) => row[column])]);
    const changes = await target.write(...inserts);
    for (const [i, row] of page.entries()) {
      copied[changes[i] === 1 ? 'added' : 'present']++;
      const held = await target.row<Row>(`${select} = $1`, row.id);
      if (!held || table.differs(row, held)) copied.differing.push(String(row.id));
    }
  }
  return copied;
}

/** A history is only ever carried on. One that has taken another course in the target is left as it is. */
async function copyTrials(source: TrialRecords, target: TrialRecords): Promise<Copied> {
  const copied: Copied = { added: 0, present: 0, differing: [] };
  for await (const trial of source.all()) {
    const entries = await source.entries(trial.id);
    let added = await target.create(trial, entries[0]);
    let held = await target.entries(trial.id);
    const agrees = (): boolean => entries.every((entry, i) => i >= held.length || entry === held[i]);
    for (let next = held.length; next < entries.length && agrees(); next++) {
      added = (await target.append(trial.id, next + 1, entries[next])) || added;
      held = await target.entries(trial.id);
    }
    copied[added ? 'added' : 'present']++;
    if (!agrees() || held.length < entries.length) copied.differing.push(trial.id);
  }
  return copied;
}

/** Works from a snapshot, so the source may be in use or of an earlier schema, and is left as it is. */
export async function copyStore(
  file: string,
  targetUrl: string,
): Promise<Record<'designs' | 'labels' | 'trials' | 'jobs', Copied>> {
  const folder = mkdtempSync(join(tmpdir(), 'trialbounds-copy-'));
  const opened: Sql[] = [];
  try {
    const copy = join(folder, 'snapshot.db');
    await snapshot(file, copy);
    for (const url of [`sqlite:${copy}`, targetUrl]) opened.push((await openStore(url)).sql);
    const [source, target] = opened;
    return await explained('The copy stopped, and can be run again', async () => ({
      designs: await copyTable(source, target, DESIGNS),
      labels: await copyTable(source, target, LABELS),
      trials: await copyTrials(new TrialRecords(source), new TrialRecords(target)),
      jobs: await copyTable(source, target, JOBS),
    }));
  } finally {
    for (const sql of opened) await sql.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
