// Every request to the service. Addresses are relative to this script, so they hold under any path prefix.

export const SERVICE = new URL('..', import.meta.url);

export interface Fault {
  pointer: string;
  detail: string;
}

export class Problem extends Error {
  readonly faults: Fault[];

  constructor(faults: Fault[]) {
    super(faults.map(({ detail }) => detail).join(' '));
    this.faults = faults;
  }
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Problem) return error;
  return new Problem([{ pointer: '', detail: error instanceof Error ? error.message : String(error) }]);
}

/** In the storage of this tab alone, which ends with it. */
const KEY_ITEM = `trialbounds key ${SERVICE.pathname}`;

export const apiKey = {
  get: (): string | null => sessionStorage.getItem(KEY_ITEM),
  set: (key: string): void => sessionStorage.setItem(KEY_ITEM, key),
  forget: (): void => sessionStorage.removeItem(KEY_ITEM),
  /** Resolves once the user has given a key. The page puts its dialog here. */
  ask: (): Promise<void> => Promise.reject(new Error('The service needs an API key.')),
};

export interface Call {
  method?: 'POST' | 'PUT';
  /** A list is sent as a repeated parameter, and an undefined value is left out. */
  query?: Record<string, unknown>;
  /** A file is sent as it is, and anything else as JSON. */
  body?: unknown;
  signal?: AbortSignal;
}

function addressOf(path: string, query: Call['query'] = {}): URL {
  const url = new URL(path.replace(/^\//, ''), SERVICE);
  for (const [name, value] of Object.entries(query))
    for (const entry of [value ?? []].flat()) url.searchParams.append(name, String(entry));
  return url;
}

/** The answer if it is a success. Otherwise it throws a `Problem`. */
export async function send(path: string, call: Call = {}): Promise<Response> {
  const { body, query, signal, method = body === undefined ? 'GET' : 'POST' } = call;
  const key = apiKey.get();
  const isFile = body instanceof Blob;
  const answer = await fetch(addressOf(path, query), {
    method,
    signal,
    cache: 'no-store',
    body: isFile ? body : JSON.stringify(body),
    headers: {
      'x-requested-with': 'fetch',
      ...(key && { authorization: `Bearer ${key}` }),
      // The service tells the format of a file from its bytes.
      ...(body !== undefined && { 'content-type': isFile ? 'text/csv' : 'application/json' }),
    },
  }).catch((error: unknown) => {
    if (signal?.aborted) throw error;
    const file = isFile ? ' If the file has changed since you chose it, choose it again.' : '';
    throw new Error(`The service cannot be reached. Check the connection, and try again.${file}`);
  });
  if (answer.ok) return answer;
  if (answer.status === 401) {
    if (key === apiKey.get()) await apiKey.ask();
    return send(path, call);
  }
  const problem: { errors?: Fault[] } = await answer.json().catch(() => ({}));
  throw new Problem(problem.errors ?? [{ pointer: '', detail: `The service answered ${answer.status}.` }]);
}

export async function json<Answer>(path: string, call?: Call): Promise<Answer> {
  return (await send(path, call)).json();
}

export async function text(path: string, call?: Call): Promise<string> {
  return (await send(path, call)).text();
}

export function saveFile(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10_000);
}

/** Saves an answer under the name that the service gives it. A link could not send the key. */
export async function download(path: string, call?: Call): Promise<void> {
  const answer = await send(path, call);
  const name = /filename="([^"]+)"/.exec(answer.headers.get('content-disposition') ?? '')?.[1];
  saveFile(await answer.blob(), name ?? 'trialbounds.json');
}
