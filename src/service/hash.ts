import { hash } from 'node:crypto';
import type { Identity } from '../kinds/kind.ts';
import { METHOD_REVISION, VERSION } from '../version.ts';
import { isRecord } from './validation/json-schema.ts';

/** JSON with its keys sorted, so that an id outlives any reordering of a schema. */
export function canonicalJson(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonicalJson).join(',')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  const fields = Object.keys(value)
    .sort()
    .filter((key) => value[key] !== undefined);
  return `{${fields.map((key) => `"${key}":${canonicalJson(value[key])}`).join(',')}}`;
}

/** 128 bits of SHA-256 over the kind of thing, the method's revision and its normalised spec. */
export function idOf(kind: string, spec: object): string {
  return hash('sha256', `${kind} ${METHOD_REVISION} ${canonicalJson(spec)}`).slice(0, 32);
}

/** What stands in front of the plan of this spec. */
export function identityOf(kind: string, spec: object): Identity {
  return { id: idOf(kind, spec), engine: VERSION, methodRevision: METHOD_REVISION };
}
