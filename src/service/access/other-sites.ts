// A page of any site can make a browser send a request here, with the password that the browser remembers.
import { isIP } from 'node:net';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import type { Config } from '../../config.ts';
import { HttpProblem } from '../problems.ts';
import { isOpen, onlyReads } from './callers.ts';

const FROM_ANOTHER_SITE =
  'This request came from a page of another site. To let a web app call the service, list its origin in CORS_ORIGINS.';

const UNDER_ANOTHER_NAME =
  'A browser reached this service, which has no API keys, under a host name that it does not know. Use localhost, or set BASE_URL to the address that callers use.';

/** Browsers send Sec-Fetch-Site only over HTTPS and to localhost, and Origin with every change. */
function isFromAnotherSite({ headers, host }: FastifyRequest, { corsOrigins, baseUrl }: Config): boolean {
  const { origin, 'sec-fetch-site': site } = headers;
  if (origin !== undefined && corsOrigins.includes(origin)) return false;
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  if (origin === undefined || origin === baseUrl?.origin) return false;
  return !URL.canParse(origin) || new URL(origin).host !== host.toLowerCase();
}

function isBrowser({ headers }: FastifyRequest): boolean {
  if (headers.origin || headers.referer || headers['sec-fetch-site']) return true;
  return /^Mozilla\/(?!.*PowerShell)/.test(headers['user-agent'] ?? '');
}

/** A site can point its own name at 127.0.0.1 (DNS rebinding), and its pages then pass for ours. */
function isUnderAnotherName(request: FastifyRequest, { host, baseUrl }: Config): boolean {
  const { headers } = request;
  // The Host header itself, since such a page can write X-Forwarded-Host.
  const name = (headers.host ?? '').replace(/:\d+$|[[\]]/g, '').toLowerCase();
  if (isIP(name) || /(^|\.)localhost$/.test(name) || name === host.toLowerCase()) return false;
  if (baseUrl && name === new URL(baseUrl.origin).hostname) return false;
  // Such a page cannot be on HTTPS, so it cannot have Sec-Fetch-Site: this came through a TLS proxy.
  if (headers['sec-fetch-site'] && headers['x-forwarded-proto'] === 'https') return false;
  return isBrowser(request);
}

/** Comes before the key is checked, so that another site cannot make a browser ask for it. */
export function guardAgainstOtherSites(app: FastifyInstance, config: Config): void {
  const hasKeys = config.apiKeys.length > 0;
  const loopbackOnly = !hasKeys && !config.allowOpenAccess;
  app.addHook('onRequest', (request, _reply, done) => {
    if (loopbackOnly && !isOpen(request) && isUnderAnotherName(request, config))
      return done(new HttpProblem('other-site', UNDER_ANOTHER_NAME));
    // No browser adds a bearer key unasked.
    if (onlyReads(request) || (hasKeys && /^bearer /i.test(request.headers.authorization ?? '')))
      return done();
    done(isFromAnotherSite(request, config) ? new HttpProblem('other-site', FROM_ANOTHER_SITE) : undefined);
  });
}
