// Why a body is not JSON, and where. The parser's own message varies with the version of Node, and names no cause.

/** Strings are passed over. The rest are the things that people write and JSON does not allow, and its own words. */
const TOKENS =
  /"[^"\\]*(?:\\.[^"\\]*)*"?|(?<comment>\/[/*]|#)|(?<comma>,)|(?<close>[}\]])|(?<quote>['‘’“”])|-?\d[\d.]*(?:e[+-]?\d+)?|(?<point>\.\d)|(?<word>[a-z_$][\w$]*)|[^\s]/gi;

const QUOTES = 'Names and text need straight double quotes, which a shell may have removed.';

function placeOf(json: string, index: number): string {
  const lines = json.slice(0, index).split('\n');
  return `line ${lines.length}, column ${lines[lines.length - 1].length + 1}`;
}

function wordCause(word: string, place: string): string {
  if (/^(true|false|null|none|na|nan|inf|infinity|undefined)$/i.test(word)) {
    return `${word} at ${place} is not a JSON value. Write true, false or null in lower case, and null for no bound.`;
  }
  return `there is a word without quotes at ${place}. ${QUOTES}`;
}

/** The first such thing, as the end of a sentence and the remedy. */
function likelyCause(json: string, faultAt: number): string | undefined {
  let commaAt: number | undefined;
  for (const { groups = {}, index } of json.matchAll(TOKENS)) {
    if (index > faultAt) break;
    const place = (at = index): string => placeOf(json, at);
    if (groups.comment) return `there is a comment at ${place()}. JSON has no comments: remove it.`;
    if (groups.close && commaAt !== undefined) {
      return `there is a trailing comma at ${place(commaAt)}, before the closing ${groups.close}. Remove it.`;
    }
    if (groups.quote) return `there is a ${groups.quote} at ${place()}. ${QUOTES}`;
    if (groups.point) return `the number at ${place()} begins with its decimal point. Put a 0 before it.`;
    if (groups.word && !/^(true|false|null)$/.test(groups.word)) return wordCause(groups.word, place());
    commaAt = groups.comma ? index : undefined;
  }
  return undefined;
}

/** `error` is what `JSON.parse` threw. */
export function describeJsonError(json: string, error: unknown): string {
  const message = error instanceof Error ? error.message : 'unreadable';
  const position = /at position (\d+)/.exec(message);
  // What follows the fault cannot be its cause, and after a lost quotation mark it is not even read rightly.
  const cause = likelyCause(json, position ? Number(position[1]) : Infinity);
  const placed = message.replace(
    / in JSON at position (\d+).*$/,
    (_, at) => ` at ${placeOf(json, Number(at))}`,
  );
  return `The body is not valid JSON: ${cause ?? `${placed}.`}`;
}
