// The shell command that reproduces a design.

/** Where the service is reached. */
export interface Origin {
  url: string;
  needsKey: boolean;
}

const COLUMNS = 80;

/** JSON up to and including each comma that is not inside a string. */
const PIECE = /(?:"(?:\\.|[^"\\])*"|[^,"])+,?/g;

/** Its lines end only between JSON values, so that it survives being copied from print. Names cannot end the quotes. */
export function command(request: { path: string; body: object }, { url, needsKey }: Origin): string {
  const lines: string[] = [];
  for (const piece of JSON.stringify(request.body).replaceAll("'", '\\u0027').match(PIECE) ?? []) {
    const joined = `${lines.at(-1)} ${piece}`;
    if (lines.length > 0 && joined.length <= COLUMNS) lines[lines.length - 1] = joined;
    else lines.push(piece);
  }
  return [
    `curl '${url}${request.path}' -H 'Content-Type: application/json'`,
    ...(needsKey ? ['-H "Authorization: Bearer $API_KEY"'] : []),
    `-d '${lines.join('\n      ')}'`,
  ].join(' \\\n  ');
}
