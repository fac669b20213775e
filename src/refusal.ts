import type { ErrorCode } from '../schemas/error-codes.ts';

/** What is wrong with one part of a request. `pointer` is a JSON pointer into it. */
export interface Fault {
  pointer: string;
  detail: string;
  /** Where it is more exact than the code of the refusal's kind. */
  code?: ErrorCode;
}

/** `invalid`: wrong on its face. `no-answer`: well formed, but nothing satisfies it. `conflict`: it contradicts a record. */
export type RefusalKind = 'invalid' | 'no-answer' | 'conflict';

/** A deliberate refusal to answer. Its text is for the caller and may quote data, so it is never logged. */
export class Refusal extends Error {
  readonly kind: RefusalKind;
  readonly faults: Fault[];

  constructor(kind: RefusalKind, faults: Fault[]) {
    super(faults.map((fault) => fault.detail).join(' '));
    this.name = 'Refusal';
    this.kind = kind;
    this.faults = faults;
  }
}

const KIND_CODES: Record<RefusalKind, ErrorCode> = {
  invalid: 'invalid-value',
  'no-answer': 'no-answer',
  conflict: 'record-conflict',
};

/** The faults as a caller sees them, each with its code. */
export function codedFaults({ kind, faults }: Refusal): Required<Fault>[] {
  return faults.map(({ pointer, detail, code = KIND_CODES[kind] }) => ({ pointer, detail, code }));
}

export function invalid(pointer: string, detail: string, code?: ErrorCode): Refusal {
  return new Refusal('invalid', [{ pointer, detail, ...(code && { code }) }]);
}

export function noAnswer(pointer: string, detail: string): Refusal {
  return new Refusal('no-answer', [{ pointer, detail }]);
}

export function conflict(pointer: string, detail: string): Refusal {
  return new Refusal('conflict', [{ pointer, detail }]);
}

/** A number as a message quotes it: six significant digits. */
export function quoted(value: number): string {
  return String(Number(value.toPrecision(6)));
}

/** Runs `work`, putting the pointers of any refusal through `move`. */
export function repointed<Result>(move: (pointer: string) => string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw new Refusal(
      error.kind,
      error.faults.map((fault) => ({ ...fault, pointer: move(fault.pointer) })),
    );
  }
}

/** Runs `work`, moving the pointers of any refusal under `prefix`. */
export function under<Result>(prefix: string, work: () => Result): Result {
  return repointed((pointer) => prefix + pointer, work);
}
