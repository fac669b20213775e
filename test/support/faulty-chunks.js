// The real worker, except that chunk 1 of a simulation with one of these seeds misbehaves.
import runTask from '../../dist/workers/entry.js';

let stumbled = false;

const faults = {
  201: () => process.exit(1),
  202: () => ({ kind: 'no-answer', faults: [{ pointer: '/truth', detail: 'No trial reaches its events.' }] }),
  203: () => {
    if (stumbled) return undefined;
    stumbled = true;
    throw new Error('once');
  },
};

export default function runFaultyChunk(call) {
  const faulty = call.name === 'simulateChunk' && call.input.index === 1;
  return (faulty && faults[JSON.parse(call.input.spec).seed]?.()) || runTask(call);
}
