// Timing and reporting. Every target is a ratio within one run, so it holds on any machine.
import { spawnSync } from 'node:child_process';

const WARM_UP_MS = 700;
const BATCH_MS = 40;
const BATCHES = 15;

export function median(values: number[]): number {
  return values.sort((a, b) => a - b)[Math.floor(values.length / 2)];
}

/** Milliseconds a call: the median of 15 batches, after a warm-up. */
export function timeCall(work: () => unknown): number {
  const batch = (atLeastMs: number): number => {
    const start = performance.now();
    let calls = 0;
    do {
      work();
      calls++;
    } while (performance.now() - start < atLeastMs);
    return (performance.now() - start) / calls;
  };
  batch(WARM_UP_MS);
  return median(Array.from({ length: BATCHES }, () => batch(BATCH_MS)));
}

/** Milliseconds for an R expression: the median of some batches, after a warm-up unless there is only one. Undefined if the package is missing. */
export function timeInR(library: string, expression: string, setup = '', batches = 5): number | undefined {
  const script = `
    if (!suppressMessages(require(${library}, quietly = TRUE))) quit(status = 3)
    ${setup}
    work <- function() suppressWarnings(suppressMessages(${expression}))
    batch <- function() {
      start <- Sys.time(); calls <- 0; spent <- 0
      while (spent < 0.2) { work(); calls <- calls + 1; spent <- as.numeric(Sys.time() - start, units = "secs") }
      1000 * spent / calls
    }
    ${batches > 1 ? 'invisible(batch())' : ''}
    cat("\\n", median(replicate(${batches}, batch())))`;
  const run = spawnSync('Rscript', ['-'], { input: script, encoding: 'utf8', timeout: 300_000 });
  if (run.status === 3 || (run.error && 'code' in run.error && run.error.code === 'ENOENT')) return undefined;
  if (run.status !== 0) throw new Error(`R failed on ${expression}: ${run.stderr}`);
  return Number(run.stdout.trim().split(/\s+/).pop());
}

/** One line of a suite's table. `ratio` is undefined when the peer is not installed. */
export interface Row {
  work: string;
  ours: string;
  against: string;
  ratio?: number;
  atLeast?: number;
  atMost?: number;
}

export function milliseconds(ms: number): string {
  return `${Number(ms.toPrecision(3))} ms`;
}

/** How many times faster we are than a peer. */
export function versus(
  work: string,
  ours: number,
  peer: string,
  theirs: number | undefined,
  atLeast?: number,
): Row {
  const against = theirs === undefined ? `${peer} not installed` : `${peer} ${milliseconds(theirs)}`;
  return { work, ours: milliseconds(ours), against, ratio: theirs && theirs / ours, atLeast };
}

export function missed({ ratio, atLeast = -Infinity, atMost = Infinity }: Row): boolean {
  return ratio !== undefined && (ratio < atLeast || ratio > atMost);
}

export function printRows(title: string, rows: readonly Row[]): void {
  console.log(`\n## ${title}\n\n| Work | Ours | Against | Ratio | Target |\n|---|---|---|---|---|`);
  for (const row of rows) {
    const target = [row.atLeast && `≥ ${Number(row.atLeast.toPrecision(3))}`, row.atMost && `≤ ${row.atMost}`]
      .filter(Boolean)
      .join(', ');
    const ratio = row.ratio === undefined ? '' : Number(row.ratio.toPrecision(3));
    console.log(
      `| ${row.work} | ${row.ours} | ${row.against} | ${ratio} | ${target}${missed(row) ? ' MISSED' : ''} |`,
    );
  }
}
