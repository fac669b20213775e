// The application, built apart from its listening.

import Fastify, { type FastifyInstance, LogController } from 'fastify';
import { type DestinationStream, pino } from 'pino';
import { routes, tags } from '../routes/index.ts';
import { refuseLackingForms } from '../routes/lacking-forms.ts';
import { input } from '../schemas/fields.ts';
import { JobRunner } from '../workers/job-runner.ts';
import type { Config } from './config.ts';
import { controlAccess } from './service/access/index.ts';
import { knowProxy } from './service/addresses.ts';
import { readBodies } from './service/body.ts';
import { JSON_BODY_BYTES, REQUEST_MS } from './service/limits.ts';
import { logRequests, requestId, standardOutput } from './service/logging.ts';
import { collectMetrics } from './service/metrics.ts';
import { describeApi } from './service/openapi.ts';
import { QUICK } from './service/pool.ts';
import { HttpProblem, loggable, refuseConnection, sendProblem } from './service/problems.ts';
import { trackRequesters } from './service/requester.ts';
import { openServices } from './service/services.ts';
import { startedReadOnly } from './service/store/sql.ts';
import { budgetUploads } from './service/upload-budget.ts';
import { validatorCompiler } from './service/validation/validator.ts';

export interface AppOptions {
  workerFile?: string;
  /** Where the log goes instead of standard output. */
  logStream?: DestinationStream;
}

/** A parameter that a POST route does not know is refused: `?final=true` must not be dropped silently. */
const NO_QUERY = input('No parameters.', {});

/** For the first thread to load, which on a crowded machine can take longer than Fastify's 10 s. */
const START_MS = 120_000;

/** Lets requests under way finish, then ends their connections, which keep-alive would hold open. */
function drainOnClose(app: FastifyInstance): void {
  let closing = false;
  app.addHook('preClose', async () => {
    closing = true;
  });
  app.addHook('onSend', (_request, reply, payload, done) => {
    if (closing) reply.header('connection', 'close');
    done(null, payload);
  });
}

export async function buildApp(config: Config, options: AppOptions = {}): Promise<FastifyInstance> {
  const services = await openServices(config, options.workerFile);
  const logger = pino(
    { level: config.logLevel, serializers: { err: loggable } },
    options.logStream ?? standardOutput(),
  );
  const { readOnly } = services.store.sql;
  if (readOnly) logger.error(startedReadOnly(readOnly));
  const app: FastifyInstance = Fastify({
    loggerInstance: logger as FastifyInstance['log'],
    logController: new LogController({ disableRequestLogging: true }),
    genReqId: requestId,
    bodyLimit: JSON_BODY_BYTES,
    requestTimeout: REQUEST_MS,
    trustProxy: config.trustProxy,
    pluginTimeout: START_MS,
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true },
    frameworkErrors: sendProblem,
    clientErrorHandler: refuseConnection,
  });
  app.addHook('onReady', async () => {
    await services.pool.run(
      'probabilities',
      { information: [1], efficacy: [2], sides: 1, theta: [0] },
      { ...QUICK, limitMs: START_MS },
    );
  });
  let runner: JobRunner | undefined;
  app.addHook('onReady', async () => {
    const { jobThreads: threads } = config;
    if (threads > 0 && !readOnly)
      runner = new JobRunner(services.jobs, { threads, log: logger, workerFile: options.workerFile });
  });
  app.addHook('onClose', async () => {
    await runner?.stop();
    await services.close();
  });
  app.addHook('onRoute', ({ method, schema }) => {
    if (method === 'POST' && schema) schema.querystring ??= NO_QUERY;
  });
  app.setValidatorCompiler(validatorCompiler);
  // Workers write the JSON; response schemas describe it and must not prune it.
  app.setSerializerCompiler(() => JSON.stringify);
  app.setErrorHandler(sendProblem);
  app.setNotFoundHandler((request) => {
    throw new HttpProblem(
      'route-not-found',
      `There is no ${request.method} route at this path. /docs lists the routes.`,
    );
  });
  knowProxy(app, config);
  trackRequesters(app);
  logRequests(app);
  collectMetrics(app, services);
  await controlAccess(app, config);
  budgetUploads(app, config.apiKeys.length);
  readBodies(app);
  refuseLackingForms(app);
  drainOnClose(app);
  await describeApi(app, tags);
  for (const plugin of routes) await app.register(plugin, services);
  return app;
}
