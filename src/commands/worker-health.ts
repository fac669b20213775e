// What a worker answers over HTTP, for an orchestrator's checks and nothing else.
import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { StartupError } from '../config.ts';
import type { Store } from '../service/store/store.ts';
import { VERSION } from '../version.ts';

async function statusOf(path: string | undefined, store: Store): Promise<[number, string]> {
  if (path !== '/health' && path !== '/ready') return [404, 'not found'];
  try {
    if (path === '/ready') await store.check();
    return [200, 'ok'];
  } catch {
    return [503, 'unavailable'];
  }
}

export async function serveHealth(host: string, port: number, store: Store): Promise<Server> {
  const server = createServer(async (request, response) => {
    const [code, status] = await statusOf(request.url, store);
    response.writeHead(code, { 'content-type': 'application/json', connection: 'close' });
    response.end(JSON.stringify({ status, version: VERSION }));
  });
  await once(server.listen(port, host), 'listening').catch((error: Error) => {
    throw new StartupError(`Cannot listen on HOST ${host} and WORKER_HEALTH_PORT ${port}: ${error.message}`);
  });
  return server;
}
