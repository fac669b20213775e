// Prometheus metrics. Labels hold route patterns and statuses, never anything that a caller wrote.
import type { FastifyInstance } from 'fastify';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { whenEnded } from './requester.ts';
import type { Services } from './services.ts';

declare module 'fastify' {
  interface FastifyInstance {
    metrics: Registry;
  }
}

const BUCKET_SECONDS = [0.0005, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 5, 30];

type Gauges = Record<string, number>;

/** A metric with one label, whose values are read when Prometheus asks. */
function readOnScrape(
  registry: Registry,
  Kind: typeof Counter | typeof Gauge,
  [name, label, help]: [string, string, string],
  read: () => Gauges | Promise<Gauges>,
): void {
  const metric: Counter | Gauge = new Kind({
    name: `trialbounds_${name}`,
    help,
    labelNames: [label],
    registers: [registry],
    async collect(): Promise<void> {
      const values = await read();
      metric.reset();
      for (const [key, value] of Object.entries(values)) metric.inc({ [label]: key }, value);
    },
  });
}

export function collectMetrics(app: FastifyInstance, { pool, designs, jobs, store }: Services): void {
  const registry = new Registry();
  readOnScrape(registry, Gauge, ['pool_tasks', 'state', 'Requests computing or queued.'], () => pool.load);
  readOnScrape(
    registry,
    Counter,
    ['designs_served_total', 'source', 'Designs by where they came from; memory is a cache hit.'],
    () => designs.served,
  );
  readOnScrape(
    registry,
    Counter,
    ['derived_served_total', 'source', 'Reports, plots and curves by where they came from.'],
    () => pool.derived,
  );
  readOnScrape(registry, Gauge, ['jobs', 'state', 'Unfinished jobs, on all replicas.'], () => jobs.counts());
  readOnScrape(registry, Gauge, ['memory_bytes', 'kind', 'Memory of the process.'], () => ({
    resident: process.memoryUsage.rss(),
    uploads: app.uploads.held,
  }));
  readOnScrape(
    registry,
    Gauge,
    ['pool_waiting', 'lane', 'Tasks queued for quick and for slow threads.'],
    () => ({
      quick: pool.lanes.quick.admission.load.waiting,
      slow: pool.lanes.slow.admission.load.waiting,
    }),
  );
  readOnScrape(
    registry,
    Gauge,
    ['store_bytes', 'mode', 'Size of the store; absent while it does not answer.'],
    () =>
      store.size().then(
        (bytes) => ({ [store.sql.readOnly ? 'read-only' : 'read-write']: bytes }),
        () => ({}),
      ),
  );
  const latency = new Histogram({
    name: 'trialbounds_request_seconds',
    help: 'Time to answer, by route.',
    labelNames: ['method', 'route', 'status'],
    buckets: BUCKET_SECONDS,
    registers: [registry],
  });
  app.decorate('metrics', registry);
  whenEnded(app, (request, status, elapsedMs) => {
    const route = request.routeOptions.url ?? 'none';
    latency.observe({ method: request.method, route, status }, elapsedMs / 1000);
  });
}
