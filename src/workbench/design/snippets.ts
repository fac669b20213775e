// A design's request as a program. Each reads the key from the environment, so that none is pasted with it.
import type { Fields } from '../form/schema.ts';

export interface Call {
  url: string;
  request: Fields;
  needsKey: boolean;
}

const PYTHON_WORDS: Record<string, string | undefined> = { true: 'True', false: 'False', null: 'None' };

/** JSON in which only the long parts go one to a line. With other `words` it is Python. */
function literal(value: unknown, words: typeof PYTHON_WORDS = {}, indent = ''): string {
  if (typeof value !== 'object' || value === null)
    return words[JSON.stringify(value)] ?? JSON.stringify(value);
  const inner = (part: unknown): string => literal(part ?? null, words, `${indent}  `);
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const parts = Array.isArray(value)
    ? value.map(inner)
    : Object.entries(value).map(([name, part]) => `${JSON.stringify(name)}: ${inner(part)}`);
  const line = open + parts.join(', ') + close;
  if (line.length <= 70 && !line.includes('\n')) return line;
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(',\n')}\n${indent}${close}`;
}

/** The body goes as text: jsonlite would round it to 15 digits, which can give another id. */
const forR = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

const forShell = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

const lines = (...parts: (string | false)[]): string => parts.filter((part) => part !== false).join('\n');

export const SNIPPETS = {
  curl: ({ url, request, needsKey }: Call): string =>
    lines(
      `curl ${forShell(url)} \\`,
      `  -H 'Content-Type: application/json' \\`,
      needsKey && '  -H "Authorization: Bearer $API_KEY" \\',
      `  -d ${forShell(literal(request))}`,
    ),
  R: ({ url, request, needsKey }: Call): string =>
    lines(
      'library(httr2)\n',
      `body <- ${forR(literal(request))}\n`,
      `design <- request(${JSON.stringify(url)}) |>`,
      needsKey && '  req_auth_bearer_token(Sys.getenv("API_KEY")) |>',
      '  req_body_raw(body, "application/json") |>',
      '  req_error(body = \\(answer) resp_body_json(answer)$detail) |>',
      '  req_perform() |>',
      '  resp_body_json(simplifyVector = TRUE)\n',
      'design$id',
    ),
  Python: ({ url, request, needsKey }: Call): string =>
    lines(
      needsKey && 'import os',
      'import requests\n',
      `body = ${literal(request, PYTHON_WORDS)}\n`,
      'answer = requests.post(',
      `  ${JSON.stringify(url)},`,
      '  json=body,',
      needsKey && '  headers={"Authorization": "Bearer " + os.environ["API_KEY"]},',
      ')',
      'design = answer.json()',
      'if not answer.ok:',
      '  raise RuntimeError(design["detail"])',
      'print(design["id"])',
    ),
};
