// The real worker, but an analysis fails with its whole input in the error, even where a stack frame would stand.
import runTask from '../../dist/workers/entry.js';

export default function run(call) {
  if (!/^(analysis|rowAnalysis)$/.test(call.name)) return runTask(call);
  const { request, query, bytes = [] } = call.input;
  const data = JSON.stringify([request, query]) + Buffer.from(bytes).toString();
  throw new TypeError(`Cannot read ${data}\n    at ${data}`, { cause: data });
}
