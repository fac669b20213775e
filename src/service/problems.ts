// Every error leaves as RFC 9457 problem details. No error's text reaches the log: it may quote outcomes.
import { randomUUID } from 'node:crypto';
import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Problem } from '../../schemas/common.ts';
import { type ErrorCode, statusOf } from '../../schemas/error-codes.ts';
import { codedFaults, type Fault, Refusal } from '../refusal.ts';

/** A failure of the request as a whole. `retryAfter` is in seconds. */
export class HttpProblem extends Error {
  readonly code: ErrorCode;
  readonly status: number;
  readonly retryAfter?: number;

  constructor(code: ErrorCode, detail: string, options: { retryAfter?: number; cause?: unknown } = {}) {
    super(detail, { cause: options.cause });
    this.name = 'HttpProblem';
    this.code = code;
    this.status = statusOf(code);
    this.retryAfter = options.retryAfter;
  }
}

const FRAMEWORK_CODES: Record<number, ErrorCode | undefined> = {
  404: 'route-not-found',
  415: 'unsupported-media-type',
};

interface Failure {
  status: number;
  faults: Required<Fault>[];
}

function whole(code: ErrorCode, detail: string, status = statusOf(code)): Failure {
  return { status, faults: [{ pointer: '', detail, code }] };
}

function classify(error: unknown, request: FastifyRequest): Failure {
  if (error instanceof Refusal) {
    const faults = codedFaults(error);
    return { status: statusOf(faults[0].code), faults };
  }
  if (error instanceof HttpProblem) return whole(error.code, error.message);
  const status = error instanceof Error && 'statusCode' in error ? Number(error.statusCode) : 500;
  if (status === 413)
    return whole(
      'body-too-large',
      `The body is over this route's limit of ${request.routeOptions.bodyLimit} bytes.`,
    );
  if (status >= 400 && status < 500 && error instanceof Error)
    return whole(FRAMEWORK_CODES[status] ?? 'invalid-request', error.message, status);
  return whole(
    'internal-error',
    'The service failed on this request. Nothing was stored. Please report the request id.',
  );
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

function problemJson({ status, faults }: Failure, requestId: string): string {
  const more = faults.length === 1 ? '' : ` (${faults.length - 1} more under errors.)`;
  const problem: Problem = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? 'Error',
    status,
    code: faults[0].code,
    detail: faults[0].detail + more,
    requestId,
    errors: faults,
  };
  return JSON.stringify(problem);
}

const CONNECTION_FAILURES: Record<string, Failure | undefined> = {
  ERR_HTTP_REQUEST_TIMEOUT: whole('request-timeout', 'The request was not sent in time.'),
  HPE_HEADER_OVERFLOW: whole('headers-too-large', 'The address and headers are too long.'),
};

/** For what never became a request, and so has no reply. */
export function refuseConnection({ code }: { code: string }, socket: Socket): void {
  const failure =
    CONNECTION_FAILURES[code] ??
    whole('invalid-request', 'The request is not valid HTTP. Encode any spaces in the address as %20.');
  const { status } = failure;
  const body = problemJson(failure, randomUUID());
  const head = `HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nconnection: close\r\ncontent-type: application/problem+json`;
  if (socket.writable) socket.write(`${head}\r\ncontent-length: ${body.length}\r\n\r\n${body}`);
  socket.destroy();
}

export function sendProblem(error: unknown, request: FastifyRequest, reply: FastifyReply): FastifyReply {
  const failure = classify(error, request);
  const { status } = failure;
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
    .send(problemJson(failure, request.id));
}
