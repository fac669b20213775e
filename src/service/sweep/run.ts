// A sweep in short slices on every thread of the slow lane, where other slow work gets its turn between two slices.
import type { RowError, SweepRequest } from '../../../schemas/finding/sweep.ts';
import { noAnswer } from '../../refusal.ts';
import type { ComputePool } from '../pool.ts';
import { HttpProblem } from '../problems.ts';
import { rowCount, type Values, valuesAt } from './grid.ts';

/** The most rows that a thread is offered at once. It stops sooner when its time is up. */
const SLICE_ROWS = 128;

const SWEEP_BYTES = 128 * 2 ** 20;
const ALL_SWEEPS_BYTES = 2 * SWEEP_BYTES;
const SWEEP_MS = 300_000;

export interface SweepOptions {
  threads: number;
  /** Rows hold the main figures in place of the design. */
  brief: boolean;
  named: Map<string, string>;
}

/** Bytes of rows that the sweeps under way in this process hold. */
let heldBytes = 0;

function overrunRow(values: Values, { status, code, message: detail }: HttpProblem): string {
  const error: RowError = { status, code, detail, errors: [{ pointer: '', detail, code }] };
  return JSON.stringify({ values, error });
}

/** The rows as JSON, in pieces to be joined by commas. */
export async function runSweep(
  pool: ComputePool,
  sweep: SweepRequest,
  options: SweepOptions,
): Promise<string[]> {
  const { threads, brief, named } = options;
  const { kind, design, vary } = sweep;
  const paths = Object.keys(vary);
  const total = rowCount(vary);
  const deadline = performance.now() + SWEEP_MS;
  const pieces: string[] = [];
  let [next, done, bytes, offered, failed] = [0, 0, 0, 1, false];

  function keep(from: number, count: number, piece: string): void {
    pieces[from] = piece;
    done += count;
    bytes += piece.length;
    heldBytes += piece.length;
    if (bytes > SWEEP_BYTES) {
      throw noAnswer(
        '/vary',
        `The answer passed ${SWEEP_BYTES / 2 ** 20} MiB at row ${done} of ${total}. Give fewer values, or ask for format=csv, which holds the main figures only.`,
      );
    }
    if (heldBytes > ALL_SWEEPS_BYTES)
      throw new HttpProblem('busy', 'Other large sweeps are under way. Try again.', { retryAfter: 5 });
    if (done < total && performance.now() > deadline) {
      throw noAnswer(
        '/vary',
        `The sweep was stopped after ${SWEEP_MS / 1000} s, at row ${done} of ${total}. Give fewer values.`,
      );
    }
  }

  /** How many of the rows from `from` were done. A row that overruns is found by trying one at a time. */
  async function slice(from: number, count: number): Promise<number> {
    const rows = Array.from({ length: count }, (_, i) => valuesAt(vary, from + i));
    let answer: string;
    try {
      answer = await pool.run('sweepRows', { kind, design, paths, rows, brief, named });
    } catch (error) {
      if (!(error instanceof HttpProblem) || error.status !== 422) throw error;
      if (count > 1) return slice(from, 1);
      answer = `1 ${overrunRow(rows[0], error)}`;
    }
    const space = answer.indexOf(' ');
    const finished = Number(answer.slice(0, space));
    keep(from, finished, answer.slice(space + 1));
    // Slow designs are handed out one at a time, so that no thread is left with the last of them.
    offered = Math.min(SLICE_ROWS, finished < count ? finished : Math.max(offered, 8 * finished));
    return finished;
  }

  async function lane(): Promise<void> {
    for (let [from, to] = [0, 0]; (from < to || next < total) && !failed; ) {
      if (from === to) {
        from = next;
        to = next += Math.min(offered, Math.ceil((total - next) / threads));
      }
      from += await slice(from, to - from).catch((error) => {
        failed = true;
        throw error;
      });
    }
  }

  const lanes = await Promise.allSettled(Array.from({ length: threads }, lane));
  heldBytes -= bytes;
  for (const ended of lanes) if (ended.status === 'rejected') throw ended.reason;
  return Object.values(pieces);
}
