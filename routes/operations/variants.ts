// The requests and answers that one operation has over the kinds of design.
import type { TSchema } from 'typebox';
import { servingOf } from '../../src/kinds/dispatch.ts';
import type { DesignKind } from '../../src/kinds/kind.ts';
import type { OperationName } from '../../src/kinds/operations.ts';
import { KINDS } from '../../src/kinds/table.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';

/** The kinds that share a request and an answer. */
export interface Variant {
  kinds: string[];
  request: TSchema;
  answer: TSchema;
}

/** A kind that refuses the operation is in none. */
export function variantsOf(name: OperationName, kinds: readonly DesignKind[] = KINDS): Variant[] {
  const variants: Variant[] = [];
  for (const kind of kinds) {
    const serving = servingOf(kind, name);
    if (!('run' in serving)) continue;
    const { request, answer } = serving;
    const shared = variants.find((variant) => variant.request === request && variant.answer === answer);
    if (shared) shared.kinds.push(kind.name);
    else variants.push({ kinds: [kind.name], request, answer });
  }
  return variants;
}

/**
 * Reads a body by the schema of the kind named. With an unknown id, or a kind that is refused, it refuses
 * only a body that no kind takes: any other caller should hear what is wrong with the design.
 */
export function bodyReader(variants: readonly Variant[]): (body: unknown, kind?: string) => unknown {
  const readers = variants.map(({ kinds, request }) => ({ kinds, read: validatorFor(request) }));
  return (body, kind = '') => {
    const own = readers.find(({ kinds }) => kinds.includes(kind));
    const refusals: unknown[] = [];
    for (const { read } of own ? [own] : readers) {
      try {
        return read(body);
      } catch (refusal) {
        refusals.push(refusal);
      }
    }
    throw refusals[0];
  };
}
