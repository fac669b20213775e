// API_KEYS: each entry is a key, then any of `name=NAME`, `blinded` and `read-only`. A key holds no space,
// so nothing that a key may contain can be taken for an option. No message quotes any part of an entry.
import { type Environment, entries, StartupError, setting } from './environment.ts';

/** `outcomes`: to call a route that takes or shows unblinded outcomes. `store`: to change what is stored. */
export type Right = 'outcomes' | 'store';

export const ALL_RIGHTS: readonly Right[] = ['outcomes', 'store'];

/** The option that takes each right away. */
export const WITHHELD_BY: Record<Right, string> = { outcomes: 'blinded', store: 'read-only' };

export interface ApiKey {
  secret: string;
  /** `key-N`, by its place in the list, unless one is given. */
  name: string;
  rights: readonly Right[];
}

const NAME_OPTION = /^name=[A-Za-z0-9][\w.@-]{0,63}$/;

const UNUSABLE = 'API_KEYS must be comma-separated keys of printable ASCII without spaces.';

function readKey(entry: string, index: number): ApiKey {
  const [secret, ...options] = entry.split(/\s+/);
  const isOption = (word: string): boolean =>
    NAME_OPTION.test(word) || Object.values(WITHHELD_BY).includes(word);
  const names = options.filter((option) => NAME_OPTION.test(option));
  if (!/^[!-~]+$/.test(secret)) throw new StartupError(UNUSABLE);
  // An entry whose key is missing, as after an empty variable, must not make "blinded" a key.
  if (!options.every(isOption) || names.length > 1 || isOption(secret)) {
    throw new StartupError(
      `${UNUSABLE} Entry ${index + 1} must be a key, followed only by name=NAME, blinded or read-only. A name has up to 64 letters, digits and . _ @ -`,
    );
  }
  return {
    secret,
    name: names[0]?.slice('name='.length) ?? `key-${index + 1}`,
    rights: ALL_RIGHTS.filter((right) => !options.includes(WITHHELD_BY[right])),
  };
}

export function apiKeys(env: Environment): ApiKey[] {
  const given = entries(env, 'API_KEYS');
  if (given.length === 0 && setting(env, 'API_KEYS') !== undefined) throw new StartupError(UNUSABLE);
  const keys = given.map(readKey);
  return keys.filter((key, index) => {
    const first = keys.findIndex(({ secret }) => secret === key.secret);
    if (given[first] === given[index]) return first === index;
    throw new StartupError(
      `API_KEYS has the same key in entries ${first + 1} and ${index + 1}, with different options.`,
    );
  });
}
