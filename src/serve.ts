import { setFlagsFromString } from 'node:v8';
import { buildApp } from './app.ts';
import { type Config, StartupError } from './config.ts';
import { checkExposure } from './service/access/index.ts';

/** Beyond the compute limit, how long requests under way get after a signal. */
const DRAIN_MARGIN_MS = 5000;

/** Designs evicted from the cache are old garbage, which V8 would let grow to four times the live heap. */
const HEAP_GROWTH = '--heap-growing-percent=50';

/** Listens until SIGTERM or SIGINT, then finishes the requests under way. */
export async function serve(config: Config): Promise<void> {
  setFlagsFromString(HEAP_GROWTH);
  await checkExposure(config);
  const app = await buildApp(config);
  await app.ready();
  try {
    await app.listen({ host: config.host, port: config.port });
  } catch (error) {
    await app.close();
    const reason = error instanceof Error ? error.message : String(error);
    throw new StartupError(`Cannot listen on HOST ${config.host} and PORT ${config.port}: ${reason}`);
  }
  let draining = false;
  const drain = (signal: string): void => {
    // npm and process groups often deliver the signal twice.
    if (draining) return;
    draining = true;
    app.log.info({ signal }, 'draining');
    setTimeout(() => app.server.closeAllConnections(), config.computeLimitMs + DRAIN_MARGIN_MS).unref();
    void app.close();
  };
  process.on('SIGTERM', drain).on('SIGINT', drain);
}
