// The workbench's own addresses. They stand after the #, so they hold under any prefix and reach no log.
import type { Source } from './api/answers.ts';

export function addressWith(path: string, query: Record<string, string | undefined>): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => !!entry[1]);
  return given.length > 0 ? `#${path}?${new URLSearchParams(given)}` : `#${path}`;
}

export function designAddress(source: Source, rest: Record<string, string | undefined> = {}): string {
  if ('id' in source) return addressWith(`/designs/${source.id}`, rest);
  return addressWith('/draft', { kind: source.kind, request: JSON.stringify(source.design), ...rest });
}

export function currentPlace(): { steps: string[]; query: URLSearchParams } {
  const [, path, query] = /^#?([^?]*)\??(.*)$/s.exec(location.hash) ?? [];
  return { steps: path.split('/').filter(Boolean), query: new URLSearchParams(query) };
}

/** Undefined if an address was cut short or mistyped. */
export function parsed(text: string | null): unknown {
  try {
    return JSON.parse(text ?? '');
  } catch {
    return undefined;
  }
}

/** The unsaved design that was open last, so that a visit to another page does not lose it. */
export const lastDraft: { address?: string } = {};
