// Request bodies: CSV stays bytes for a worker; everything else is JSON, whatever it was labelled.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { decodeText } from '../data/formats/text.ts';
import { invalid } from '../refusal.ts';
import { JSON_BODY_BYTES, NESTING_DEPTH } from './limits.ts';
import { HttpProblem } from './problems.ts';
import { childPointer } from './validation/wording.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route also takes a table, which reaches its handler as a Buffer. */
    acceptsCsv?: boolean;
  }
  interface FastifyRequest {
    /** A JSON body as it was sent. */
    jsonBytes: Buffer | null;
  }
}

const TABLE_TYPES = /^\s*(text\/(csv|tab-separated-values)|application\/(csv|vnd\.ms-excel))\s*(;|$)/i;

const TABLE_BY_CURL = "as in curl -H 'Content-Type: text/csv' --data-binary @subjects.csv";

/** Strings, with a colon when they are keys, and the marks of structure. */
const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[{}[\],]/g;

/** Refuses deep nesting, and a key given twice, of which `JSON.parse` would silently keep the last. */
function checkStructure(json: string): void {
  const open: { keys?: Set<string>; at: string | number }[] = [];
  for (const [token, colon] of json.matchAll(TOKENS)) {
    const inner = open[open.length - 1];
    if (token === '{' || token === '[') {
      if (open.push({ keys: token === '{' ? new Set() : undefined, at: 0 }) > NESTING_DEPTH) {
        throw invalid('', `The body is nested more than ${NESTING_DEPTH} levels deep.`);
      }
    } else if (token === '}' || token === ']') open.pop();
    else if (token === ',' && typeof inner.at === 'number') inner.at++;
    else if (colon && inner.keys) {
      const key: string = JSON.parse(token.slice(0, -colon.length));
      inner.at = key;
      if (inner.keys.has(key)) {
        const pointer = open.reduce((path, level) => childPointer(path, level.at), '');
        throw invalid(pointer, `${key} is given twice. Give it once.`);
      }
      inner.keys.add(key);
    }
  }
}

export function parseJson(bytes: Uint8Array): unknown {
  const json = decodeText(bytes);
  if (json.trim() === '') return undefined;
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch (error) {
    const hint = /^\s*'|[{,]\s*['“\w]/.test(json)
      ? ' Names need straight double quotes, which a shell may have removed.'
      : '';
    throw invalid(
      '',
      `The body is not valid JSON: ${error instanceof Error ? error.message : 'unreadable'}.${hint}`,
    );
  }
  checkStructure(json);
  return value;
}

/** Refuses, with the way to send a table, a body that does not open as JSON does in any encoding. */
function checkNotTable(bytes: Buffer): void {
  const opening = bytes.toString('latin1', 0, 256).replaceAll('\0', '');
  if (/^[\s'\xef\xbb\xbf\xfe\xff]*([{[]|$)/.test(opening)) return;
  throw invalid(
    '',
    `The body is not a JSON object, and is not labelled as CSV. Subject rows need the header Content-Type: text/csv, ${TABLE_BY_CURL}`,
  );
}

/** One of two labels, so that no label can pass by the body's schema. */
function relabel(request: FastifyRequest): void {
  const label = request.headers['content-type'] ?? '';
  const table = TABLE_TYPES.test(label);
  const { acceptsCsv } = request.routeOptions.config;
  if ((table && !acceptsCsv) || /^\s*multipart\//i.test(label)) {
    const orRows = acceptsCsv ? ` Send subject rows that way too, ${TABLE_BY_CURL}` : '';
    throw new HttpProblem(
      415,
      `This route does not read ${label.split(';')[0]}. Send the JSON as the body itself.${orRows}`,
    );
  }
  request.raw.headers['content-type'] = table ? 'text/csv' : 'application/json';
}

export function readBodies(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.decorateRequest('jsonBytes', null);
  app.addHook('preParsing', (request, _reply, payload, done) => {
    if (request.method === 'POST' && !request.is404) relabel(request);
    done(null, payload);
  });
  app.addContentTypeParser(
    'application/json',
    { parseAs: 'buffer' },
    async (request: FastifyRequest, bytes: Buffer) => {
      if (request.routeOptions.config.acceptsCsv) checkNotTable(bytes);
      if (bytes.length > JSON_BODY_BYTES)
        throw new HttpProblem(413, `A JSON body is limited to ${JSON_BODY_BYTES} bytes.`);
      request.jsonBytes = bytes;
      return parseJson(bytes);
    },
  );
  app.addContentTypeParser('text/csv', { parseAs: 'buffer' }, (_request, bytes, done) => done(null, bytes));
}
