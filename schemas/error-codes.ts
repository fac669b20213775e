// The code of each error, with its status. A released code keeps its meaning.
export const ERROR_CODES = {
  'invalid-value': [400, 'A value is out of range, of the wrong type, or at odds with another.'],
  'missing-field': [400, 'A field that the schema requires was left out.'],
  'unknown-field': [400, 'The route has no such field or query parameter.'],
  'invalid-json': [400, 'The body is not JSON, gives a key twice, or is nested too deeply.'],
  'invalid-request': [400, 'The address, the headers or the length of the body cannot be read.'],
  'key-required': [401, 'The request has no valid key.'],
  'key-not-allowed': [403, 'The key is blinded or read-only, and the route needs more.'],
  'other-site': [403, 'A browser sent the request from another site, or under another host name.'],
  'route-not-found': [404, 'There is no route with this method and path.'],
  'design-not-found': [404, 'No design has this id.'],
  'trial-not-found': [404, 'No trial has this id.'],
  'job-not-found': [404, 'No job has this id.'],
  'request-timeout': [408, 'The request was sent too slowly.'],
  'record-conflict': [409, 'The request contradicts the record of a trial.'],
  'body-too-large': [413, 'The body is over the limit of the route.'],
  'unsupported-media-type': [415, 'The route does not read this kind of body.'],
  'no-answer': [422, 'The request is well formed, but no design or answer exists.'],
  'time-limit': [422, 'The computation passed its time limit and was stopped.'],
  'rate-limit': [429, 'The caller has sent too many requests this minute.'],
  'headers-too-large': [431, 'The address and the headers are too long.'],
  'caller-hung-up': [499, 'The caller closed the connection. Only the log shows this.'],
  'internal-error': [500, 'The service failed. Please report the request id.'],
  busy: [503, 'The service has too much work. Send the request again after Retry-After.'],
  'store-unavailable': [
    503,
    'The database is unreachable, full or read-only. Repeating the request is safe.',
  ],
} as const satisfies Record<string, readonly [status: number, meaning: string]>;

export type ErrorCode = keyof typeof ERROR_CODES;

export function statusOf(code: ErrorCode): number {
  return ERROR_CODES[code][0];
}

export const ERROR_MEANINGS = Object.fromEntries(
  Object.entries(ERROR_CODES).map(([code, [status, meaning]]) => [code, `${meaning} (${status})`]),
) as Record<ErrorCode, string>;
