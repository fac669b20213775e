// A design's request as a program. Each reads the key from the environment, so that none is pasted with it.
import { type Fields, isFields } from '../form/schema.ts';

export interface Call {
  url: string;
  request: Fields;
  needsKey: boolean;
}

interface Syntax {
  fields(entries: [string, string][]): [open: string, parts: string[], close: string];
  list: [open: string, close: string];
  words: Record<string, string>;
}

/** A JSON string is a string in R and in Python too. Parts that are long go one to a line. */
function literal(value: unknown, syntax: Syntax, indent = ''): string {
  const inner = (part: unknown): string => literal(part ?? null, syntax, `${indent}  `);
  if (typeof value !== 'object' || value === null)
    return syntax.words[JSON.stringify(value)] ?? JSON.stringify(value);
  const [open, parts, close] = isFields(value)
    ? syntax.fields(Object.entries(value).map(([name, part]) => [name, inner(part)]))
    : [syntax.list[0], (value as unknown[]).map(inner), syntax.list[1]];
  const line = open + parts.join(', ') + close;
  if (line.length <= 70 && !line.includes('\n')) return line;
  return `${open}\n${parts.map((part) => `${indent}  ${part}`).join(',\n')}\n${indent}${close}`;
}

const JSON_SYNTAX: Syntax = {
  fields: (entries) => ['{', entries.map(([name, part]) => `${JSON.stringify(name)}: ${part}`), '}'],
  list: ['[', ']'],
  words: {},
};

const PYTHON: Syntax = { ...JSON_SYNTAX, words: { true: 'True', false: 'False', null: 'None' } };

const rName = (name: string): string => (/^[a-z]\w*$/i.test(name) ? name : JSON.stringify(name));

/** Lists and not vectors, since a vector of one would be sent as a number. */
const R: Syntax = {
  fields: (entries) =>
    entries.length === 0
      ? ['setNames(list(), character()', [], ')']
      : ['list(', entries.map(([name, part]) => `${rName(name)} = ${part}`), ')'],
  list: ['list(', ')'],
  words: { true: 'TRUE', false: 'FALSE', null: 'NULL' },
};

const forShell = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

const lines = (...parts: (string | false)[]): string => parts.filter((part) => part !== false).join('\n');

export const SNIPPETS = {
  curl: ({ url, request, needsKey }: Call): string =>
    lines(
      `curl ${forShell(url)} \\`,
      `  -H 'Content-Type: application/json' \\`,
      needsKey && '  -H "Authorization: Bearer $API_KEY" \\',
      `  -d ${forShell(literal(request, JSON_SYNTAX))}`,
    ),
  R: ({ url, request, needsKey }: Call): string =>
    lines(
      'library(httr2)\n',
      `body <- ${literal(request, R)}\n`,
      `design <- request(${JSON.stringify(url)}) |>`,
      needsKey && '  req_auth_bearer_token(Sys.getenv("API_KEY")) |>',
      '  req_body_json(body, digits = 17) |>',
      '  req_error(body = \\(answer) resp_body_json(answer)$detail) |>',
      '  req_perform() |>',
      '  resp_body_json(simplifyVector = TRUE)\n',
      'design$id',
    ),
  Python: ({ url, request, needsKey }: Call): string =>
    lines(
      needsKey && 'import os',
      'import requests\n',
      `body = ${literal(request, PYTHON)}\n`,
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
