// The product of a vector and a matrix, two lanes at a time in WebAssembly SIMD, which JavaScript cannot do.
// The module is assembled here from its instructions, so there is no binary to trust and no tool to install.

/** Columns in a block. A matrix is stored block by block, and each block row by row. */
export const BLOCK = 8;

/** Each argument is a place in the heap, in bytes. Neither the vector nor the output may be empty. */
type Product = (matrix: number, vector: number, vectorEnd: number, output: number, outputEnd: number) => void;

export interface Kernel {
  product: Product;
  /** The heap, with room for at least `length` numbers. Earlier views of it may no longer work. */
  reserve(length: number): Float64Array;
}

/** The part of WebAssembly that is used. It is missing under `node --jitless`. */
declare const WebAssembly:
  | undefined
  | {
      validate(bytes: Uint8Array): boolean;
      Module: new (bytes: Uint8Array) => object;
      Instance: new (
        module: object,
      ) => {
        exports: { product: Product; memory: { buffer: ArrayBuffer; grow(pages: number): number } };
      };
    };

const PAGE_BYTES = 65_536;

/** Seven bits to a byte, and always two bytes, which serves for lengths and constants below 8192. */
const encoded = (value: number): number[] => [0x80 | (value & 0x7f), value >> 7];
const sized = (bytes: number[]): number[] => [...encoded(bytes.length), ...bytes];
const named = (name: string): number[] => sized([...name].map((letter) => letter.charCodeAt(0)));

const [I32, V128] = [0x7f, 0x7b];
const get = (local: number): number[] => [0x20, local];
const set = (local: number): number[] => [0x21, local];
const advance = (local: number, bytes: number): number[] => [
  ...get(local),
  0x41,
  ...encoded(bytes),
  0x6a,
  ...set(local),
];
const load = (offset: number): number[] => [0xfd, 0x00, 3, offset];
const store = (offset: number): number[] => [0xfd, 0x0b, 3, offset];
const LOAD_INTO_BOTH_LANES = [0xfd, 0x0a, 3, 0];
const ZEROS = [0xfd, 0x0c, ...Array<number>(16).fill(0)];
const ADD = [0xfd, 0xf0, 0x01];
const MULTIPLY = [0xfd, 0xf2, 0x01];
const END = 0x0b;

/** do { body } while (local < limit) */
function repeatWhileBelow(local: number, limit: number, body: number[][]): number[] {
  return [0x03, 0x40, ...body.flat(), ...get(local), ...get(limit), 0x49, 0x0d, 0, END];
}

function assemble(): Uint8Array {
  const [matrix, vector, vectorEnd, output, outputEnd, at, factor, ...sums] = [
    0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10,
  ];
  const locals = [2, 1, I32, 1 + sums.length, V128];
  const body = repeatWhileBelow(output, outputEnd, [
    ...sums.flatMap((sum) => [ZEROS, set(sum)]),
    [...get(vector), ...set(at)],
    repeatWhileBelow(at, vectorEnd, [
      [...get(at), ...LOAD_INTO_BOTH_LANES, ...set(factor)],
      ...sums.flatMap((sum, pair) => [
        get(sum),
        get(factor),
        get(matrix),
        load(16 * pair),
        MULTIPLY,
        ADD,
        set(sum),
      ]),
      advance(matrix, 8 * BLOCK),
      advance(at, 8),
    ]),
    ...sums.flatMap((sum, pair) => [get(output), get(sum), store(16 * pair)]),
    advance(output, 8 * BLOCK),
  ]);
  const sections = {
    header: [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    types: [1, ...sized([1, 0x60, 5, I32, I32, I32, I32, I32, 0])],
    functions: [3, ...sized([1, 0])],
    memories: [5, ...sized([1, 0, 0])],
    exports: [7, ...sized([2, ...named('product'), 0, 0, ...named('memory'), 2, 0])],
    code: [10, ...sized([1, ...sized([...locals, ...body, END])])],
  };
  return Uint8Array.from(Object.values(sections).flat());
}

/** Undefined where the processor has no SIMD, or the address space that WebAssembly reserves is refused. */
export function simdKernel(): Kernel | undefined {
  const bytes = assemble();
  if (typeof WebAssembly === 'undefined' || !WebAssembly.validate(bytes)) return undefined;
  try {
    const { product, memory } = new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports;
    const reserve = (length: number): Float64Array => {
      const missing = 8 * length - memory.buffer.byteLength;
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
      return new Float64Array(memory.buffer);
    };
    return { product, reserve };
  } catch {
    return undefined;
  }
}

/** The same sums in the same order, and so the same bits. */
export function plainKernel(): Kernel {
  let heap = new Float64Array(0);
  return {
    product(matrix, vector, vectorEnd, output, outputEnd): void {
      const rows = (vectorEnd - vector) / 8;
      for (let column = 0; column < (outputEnd - output) / 8; column++) {
        const top = matrix / 8 + (column - (column % BLOCK)) * rows + (column % BLOCK);
        let sum = 0;
        for (let row = 0; row < rows; row++) sum += heap[vector / 8 + row] * heap[top + BLOCK * row];
        heap[output / 8 + column] = sum;
      }
    },
    reserve(length): Float64Array {
      const before = heap;
      if (length > before.length) heap = new Float64Array(length);
      if (heap !== before) heap.set(before);
      return heap;
    },
  };
}
