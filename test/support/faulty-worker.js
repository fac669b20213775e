// The real worker, except that a /probabilities request with one of these θ makes it misbehave.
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

export default function runFaultyTask(call) {
  faults[call.input?.theta?.[0]]?.();
  return runTask(call);
}
