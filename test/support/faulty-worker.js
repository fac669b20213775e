// The real worker, except that a /probabilities request with one of these θ makes it misbehave.
import { existsSync } from 'node:fs';
import runTask from '../../dist/workers/entry.js';

const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

const faults = {
  101: () => process.exit(1),
  102: () => {
    throw new TypeError('unblinded 0.4242');
  },
  103: () => sleep(20_000),
  104: () => sleep(1200),
};

/** A design with this α, or a file of rows, holds its thread until the file named by the test exists, or for 20 s. */
const HELD_ALPHA = 0.0123;

function holdUntil(file) {
  for (let poll = 0; poll < 2000 && !existsSync(file); poll++) sleep(10);
}

export default function runFaultyTask(call) {
  faults[call.input?.theta?.[0]]?.();
  const { spec, name } = call.input ?? {};
  if (spec?.alpha === HELD_ALPHA || name === 'rows') holdUntil(process.env.TEST_RELEASE_FILE);
  return runTask(call);
}
