// The OpenAPI document, generated from the routes' schemas, and the pages that show it.
import swagger from '@fastify/swagger';
import swaggerUi from '@fastify/swagger-ui';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { VERSION } from '../version.ts';
import { addressOf } from './addresses.ts';
import { forGenerators } from './openapi-for-generators.ts';

const DESCRIPTION = `Designs, monitors and analyses group sequential and adaptive clinical trials.

On the z scale, positive always favours the treatment. \`null\` means no bound. \`alpha\` is the whole type I error. Sample sizes are totals over the arms. Errors are RFC 9457 problem details with a stable \`code\`. An answer that is JSON can often be had in other formats, which its \`x-formats\` and the \`format\` parameter list.

Start with **POST /designs**, and use the \`id\` in its answer for the routes under \`/designs/{id}\`.`;

/** The plugin's own policy lets in outside hosts, and its forced upgrade to HTTPS breaks a plain HTTP host. */
const DOCS_POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data: blob:; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'";

/** A route that reads files has some thirty parameters for them, which would hide its body. */
const BODY_FIRST = `.opblock-section:has(tr[data-param-name="where"]) { display: flex; flex-direction: column; }
.opblock-section:has(tr[data-param-name="where"]) > .opblock-section-request-body { order: -1; }`;

/** The document with the server as this caller reaches it, which "Try it out" and generated clients use. */
export function documentFor(request: FastifyRequest): Record<string, unknown> {
  return {
    ...request.server.swagger(),
    servers: [{ url: addressOf(request, '') || '/' }],
    externalDocs: { description: 'The manual, with two tutorials', url: addressOf(request, '/manual/') },
  };
}

async function referencePages(app: FastifyInstance): Promise<void> {
  // The plugin writes its page and its one redirect as if the service stood at the root.
  app.addHook('onSend', async (request, reply, payload) => {
    const location = reply.getHeader('location');
    if (typeof location === 'string') reply.header('location', addressOf(request, location));
    if (typeof payload !== 'string' || !String(reply.getHeader('content-type')).startsWith('text/html'))
      return payload;
    const folder = request.url.split('?')[0].endsWith('/') ? './' : './docs/';
    return payload.replaceAll(/"(\/docs|\.)\/static\//g, `"${folder}static/`);
  });
  await app.register(swaggerUi, {
    routePrefix: '/docs',
    staticCSP: DOCS_POLICY,
    theme: { title: 'trialbounds API', css: [{ filename: 'body-first.css', content: BODY_FIRST }] },
    uiConfig: { layout: 'BaseLayout', deepLinking: true, defaultModelsExpandDepth: 0 },
    transformSpecification: (_document, request) => documentFor(request),
    transformSpecificationClone: false,
  });
}

/** Must come before the routes, which it reads as they are added. */
export async function describeApi(app: FastifyInstance, tags: Record<string, string>): Promise<void> {
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'trialbounds',
        version: VERSION,
        description: DESCRIPTION,
        license: { name: 'MIT', identifier: 'MIT' },
      },
      servers: [{ url: '/' }],
      components: {
        securitySchemes: {
          apiKey: {
            type: 'http',
            scheme: 'bearer',
            description:
              'Needed when the service has API_KEYS set. Basic authentication with the key as the password works too.',
          },
        },
      },
      security: [{ apiKey: [] }, {}],
      tags: Object.entries(tags).map(([name, description]) => ({ name, description })),
    },
    transformObject: (document) =>
      'openapiObject' in document ? forGenerators(document.openapiObject) : document.swaggerObject,
  });
  await app.register(referencePages);
}
