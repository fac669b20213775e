// The real worker, but an analysis fails with its whole input in the error, even where a stack frame would stand.
import runTask from '../../dist/workers/entry.js';

export default function run(call) {
  if (call.name !== 'operation' || !/^(analyses|rows)$/.test(call.input.name)) return runTask(call);
  const { bytes = [], ...request } = call.input.request;
  const data = JSON.stringify(request) + Buffer.from(bytes).toString();
  throw new TypeError(`Cannot read ${data}\n    at ${data}`, { cause: data });
}
