// Reading one setting.

export type Environment = Record<string, string | undefined>;

/** A problem that the operator can fix; its message is all that they need to see. */
export class StartupError extends Error {}

export function setting(env: Environment, name: string): string | undefined {
  return env[name]?.trim() || undefined;
}

export function wholeNumber<Fallback extends number | undefined>(
  env: Environment,
  name: string,
  fallback: Fallback,
  lowest: number,
  highest: number,
): number | Fallback {
  const given = setting(env, name);
  if (given === undefined) return fallback;
  if (/^\d+$/.test(given) && Number(given) >= lowest && Number(given) <= highest) return Number(given);
  throw new StartupError(
    `${name} is "${given}", but it must be a whole number from ${lowest} to ${highest}.`,
  );
}

export function yesOrNo(env: Environment, name: string): boolean {
  const given = setting(env, name) ?? 'false';
  if (/^(true|1|false|0)$/i.test(given)) return /^(true|1)$/i.test(given);
  throw new StartupError(`${name} is "${given}", but it must be true or false.`);
}

export function entries(env: Environment, name: string): string[] {
  return (setting(env, name) ?? '')
    .split(',')
    .map((entry) => entry.trim())
    .filter(Boolean);
}
