// Every error leaves as RFC 9457 problem details. No error's text reaches the log: it may quote outcomes.
import { randomUUID } from 'node:crypto';
import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Problem } from '../../schemas/common.ts';
import { type Fault, Refusal, type RefusalKind } from '../refusal.ts';

/** A failure with its own status. `retryAfter` is in seconds. */
export class HttpProblem extends Error {
  readonly status: number;
  readonly retryAfter?: number;

  constructor(status: number, detail: string, options: { retryAfter?: number; cause?: unknown } = {}) {
    super(detail, { cause: options.cause });
    this.name = 'HttpProblem';
    this.status = status;
    this.retryAfter = options.retryAfter;
  }
}

const REFUSAL_STATUS: Record<RefusalKind, number> = { invalid: 400, conflict: 409, 'no-answer': 422 };

function whole(status: number, detail: string): { status: number; faults: Fault[] } {
  return { status, faults: [{ pointer: '', detail }] };
}

function classify(error: unknown, request: FastifyRequest): { status: number; faults: Fault[] } {
  if (error instanceof Refusal) return { status: REFUSAL_STATUS[error.kind], faults: error.faults };
  if (error instanceof HttpProblem) return whole(error.status, error.message);
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status === 413)
    return whole(413, `The body is over this route's limit of ${request.routeOptions.bodyLimit} bytes.`);
  if (status >= 400 && status < 500 && error instanceof Error) return whole(status, error.message);
  return whole(500, 'The service failed on this request. Nothing was stored. Please report the request id.');
}

/** What may be logged of an error: its kind and where it arose, never its message. */
export function loggable(error: unknown): { name: string; code?: string; frames: string[] } {
  if (!(error instanceof Error)) return { name: typeof error, frames: [] };
  const stack = error.stack ?? '';
  const afterMessage = stack.slice(stack.indexOf(error.message) + error.message.length);
  return {
    name: error.name,
    code: 'code' in error ? String(error.code) : undefined,
    frames: afterMessage.match(/(?<=^ {4}at ).+$/gm) ?? [],
  };
}

function problemJson(status: number, faults: Fault[], requestId: string): string {
  const more = faults.length === 1 ? '' : ` (${faults.length - 1} more under errors.)`;
  const problem: Problem = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    detail: faults[0].detail + more,
    requestId,
    errors: faults,
  };
  return JSON.stringify(problem);
}

const CONNECTION_FAULTS: Record<string, [number, string]> = {
  ERR_HTTP_REQUEST_TIMEOUT: [408, 'The request was not sent in time.'],
  HPE_HEADER_OVERFLOW: [431, 'The address and headers are too long.'],
};

/** For what never became a request, and so has no reply. */
export function refuseConnection({ code }: { code: string }, socket: Socket): void {
  const [status, detail] = CONNECTION_FAULTS[code] ?? [
    400,
    'The request is not valid HTTP. Encode any spaces in the address as %20.',
  ];
  const body = problemJson(status, [{ pointer: '', detail }], randomUUID());
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nconnection: close\r\ncontent-type: application/problem+json`;
  if (socket.writable) socket.write(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`);
  socket.destroy();
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const { status, faults } = classify(error, request);
  if (status >= 500) {
    const cause = error instanceof HttpProblem ? error.cause : error;
    if (cause !== undefined) request.log.error({ error: loggable(cause) }, 'request failed');
  }
  if (error instanceof HttpProblem && error.retryAfter !== undefined)
    reply.header('retry-after', error.retryAfter);
  // Closing under a caller who is still sending would lose this answer. The rest is read and dropped.
  if (status === 413 || status === 503) reply.removeHeader('connection');
  return reply
    .code(status)
    .header('cache-control', 'no-store')
    .removeHeader('etag')
    .type('application/problem+json')
    .send(problemJson(status, faults, request.id));
}
