/** What is wrong with one part of a request. `pointer` is a JSON pointer into it. */
export interface Fault {
  pointer: string;
  detail: string;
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

export function invalid(pointer: string, detail: string): Refusal {
  return new Refusal('invalid', [{ pointer, detail }]);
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
      error.faults.map(({ pointer, detail }) => ({ pointer: move(pointer), detail })),
    );
  }
}

/** Runs `work`, moving the pointers of any refusal under `prefix`. */
export function under<Result>(prefix: string, work: () => Result): Result {
  return repointed((pointer) => prefix + pointer, work);
}
