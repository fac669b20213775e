// blank=no: an empty flag means no, as in ADaM, where a flag is Y or empty.
import { type Column, textsIn } from '../values/column.ts';
import { BLANK_FLAG, flagOf } from '../values/flags.ts';
import { isNumber } from '../values/numbers.ts';

/** What an empty cell of the column stands for; undefined if it is still a missing value. */
function meaningOfBlank(texts: readonly string[], role: string, listed: boolean): string | undefined {
  const no = texts.find((text) => flagOf(text) === 0);
  const allFlags = texts.every((text) => text === '' || flagOf(text) !== undefined);
  const hasWord = texts.some((text) => flagOf(text) === 1 && !isNumber(text));
  if (role === 'event' || (role === 'response' && (listed || allFlags || hasWord))) return BLANK_FLAG;
  // Beside a written 0, an empty CNSR would become an event that nobody recorded.
  if (role === 'censor') return no === undefined ? BLANK_FLAG : undefined;
  return ['stratum', 'covariate', 'filter'].includes(role) && allFlags && hasWord ? (no ?? 'N') : undefined;
}

/** `listed`: the query lists the values that are events. */
export function withBlankAsNo<Used extends Column & { role: string }>(column: Used, listed: boolean): Used {
  const meaning = column.entries.includes('') && meaningOfBlank(textsIn(column), column.role, listed);
  if (!meaning) return column;
  return {
    ...column,
    entries: column.entries.map((entry) => (entry === '' ? meaning : entry)),
    readAs: 'an empty cell is no',
  };
}
