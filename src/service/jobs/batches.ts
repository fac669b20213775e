// A batch is a run of consecutive chunks: the unit that is queued, and saved in one commit.
import { METHOD_REVISION } from '../../version.ts';
import type { JobRecord } from '../store/job-records.ts';

/** Raise it with any change to what a chunk computes or to the layout of its tallies. */
export const SIMULATION_REVISION = 4;

/** Tallies of different revisions are never added. Both terms only rise, so the sum orders releases. */
export const JOB_REVISION = METHOD_REVISION + SIMULATION_REVISION;

/** About a second of work. */
const MOST_CHUNKS_IN_BATCH = 25;

/** Enough to keep many threads busy, and to show progress in fine steps. */
const PREFERRED_BATCHES = 64;

const BATCHES_IN_TURN = 16;

export function batchCount(chunks: number): number {
  return Math.max(Math.min(chunks, PREFERRED_BATCHES), Math.ceil(chunks / MOST_CHUNKS_IN_BATCH));
}

/** The first chunk of a batch, which is also the end of the batch before. */
export function firstChunk(
  { chunks, batches }: Pick<JobRecord, 'chunks' | 'batches'>,
  batch: number,
): number {
  return Math.floor((batch * chunks) / batches);
}

export function allBatches({ batches }: Pick<JobRecord, 'batches'>): number[] {
  return Array.from({ length: batches }, (_, batch) => batch);
}

/** Lower turns go first, and older jobs within a turn, so a short job does not wait for a long one to end. */
export function turnOf(batch: number): number {
  return Math.floor(batch / BATCHES_IN_TURN);
}
