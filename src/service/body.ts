// Request bodies: a file of rows stays bytes for a worker; everything else is JSON, whatever it was labelled.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { isDatasetJson, opensAsJson } from '../data/formats/signatures.ts';
import { decodeText } from '../data/formats/text.ts';
import { invalid } from '../refusal.ts';
import { readForm } from './form-upload.ts';
import { JSON_BODY_BYTES, NESTING_DEPTH } from './limits.ts';
import { HttpProblem } from './problems.ts';
import { describeJsonError } from './validation/json-errors.ts';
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

const FORM_TYPE = /^\s*multipart\/form-data\s*(;|$)/i;

/** Strings, with a colon when they are keys, and the marks of structure. */
const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"(\s*:)?|[{}[\],]/g;

/** Refuses deep nesting, and a key given twice, of which `JSON.parse` would silently keep the last. */
function checkStructure(json: string): void {
  const open: { keys?: Set<string>; at: string | number }[] = [];
  for (const [token, colon] of json.matchAll(TOKENS)) {
    const inner = open[open.length - 1];
    if (token === '{' || token === '[') {
      if (open.push({ keys: token === '{' ? new Set() : undefined, at: 0 }) > NESTING_DEPTH) {
        throw invalid('', `The body is nested more than ${NESTING_DEPTH} levels deep.`, 'invalid-json');
      }
    } else if (token === '}' || token === ']') open.pop();
    else if (token === ',' && typeof inner.at === 'number') inner.at++;
    else if (colon && inner.keys) {
      const key: string = JSON.parse(token.slice(0, -colon.length));
      inner.at = key;
      if (inner.keys.has(key)) {
        const pointer = open.reduce((path, level) => childPointer(path, level.at), '');
        throw invalid(pointer, `${key} is given twice. Give it once.`, 'invalid-json');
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
    throw invalid('', describeJsonError(json, error), 'invalid-json');
  }
  checkStructure(json);
  return value;
}

/** A file of rows is known by its bytes. One line of text that is not JSON is neither. */
function isTable(bytes: Buffer): boolean {
  if (opensAsJson(bytes)) return isDatasetJson(bytes);
  if (bytes.subarray(0, JSON_BODY_BYTES).some((byte) => byte < 0x20)) return true;
  throw invalid(
    '',
    'The body is a single line, and is not a JSON object. Send subject rows with curl --data-binary @subjects.csv or -F file=@subjects.csv, as curl -d removes the line breaks of text/csv.',
  );
}

/** One of three labels, so that no label can pass by the body's schema. */
function relabel(request: FastifyRequest): void {
  const label = request.headers['content-type'] ?? '';
  const table = TABLE_TYPES.test(label);
  const { acceptsCsv } = request.routeOptions.config;
  if (acceptsCsv && FORM_TYPE.test(label)) return;
  if ((table && !acceptsCsv) || /^\s*multipart\//i.test(label)) {
    const orRows = acceptsCsv ? ' Send subject rows that way too, or as multipart/form-data.' : '';
    throw new HttpProblem(
      'unsupported-media-type',
      `This route does not read ${label.split(';')[0]}. Send the JSON as the body itself.${orRows}`,
    );
  }
  request.raw.headers['content-type'] = table ? 'text/csv' : 'application/json';
}

/** JSON, or the bytes themselves if they are rows and the route takes those. */
function readBody(request: FastifyRequest, bytes: Buffer): unknown {
  if (request.routeOptions.config.acceptsCsv && isTable(bytes)) {
    request.raw.headers['content-type'] = 'text/csv';
    return bytes;
  }
  request.raw.headers['content-type'] = 'application/json';
  if (bytes.length > JSON_BODY_BYTES)
    throw new HttpProblem('body-too-large', `A JSON body is limited to ${JSON_BODY_BYTES} bytes.`);
  request.jsonBytes = bytes;
  return parseJson(bytes);
}

/** The form's file is the body, and its fields join the query. */
async function readUpload(request: FastifyRequest, bytes: Buffer): Promise<unknown> {
  const { file, fields } = await readForm(bytes, request.headers['content-type'] ?? '');
  if (file.length === 0) throw invalid('', 'The form’s file is empty. Choose a file.');
  const query = new Map<string, unknown>(Object.entries(request.query as object));
  for (const [name, value] of fields)
    query.set(name, query.has(name) ? [query.get(name), value].flat() : value);
  request.query = Object.fromEntries(query);
  return readBody(request, file);
}

export function readBodies(app: FastifyInstance): void {
  app.removeAllContentTypeParsers();
  app.decorateRequest('jsonBytes', null);
  app.addHook('preParsing', (request, _reply, payload, done) => {
    if (/^(POST|PUT)$/.test(request.method) && !request.is404) relabel(request);
    done(null, payload);
  });
  const whole = { parseAs: 'buffer' } as const;
  app.addContentTypeParser('application/json', whole, async (request: FastifyRequest, bytes: Buffer) =>
    readBody(request, bytes),
  );
  app.addContentTypeParser('multipart/form-data', whole, readUpload);
  app.addContentTypeParser('text/csv', whole, (_request, bytes, done) => done(null, bytes));
}
