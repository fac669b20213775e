// Matrices that multiply many vectors each, kept in the kernel's heap until the next `releasePacked`.
import { BLOCK, type Kernel, plainKernel, simdKernel } from './product-kernel.ts';

let kernel: Kernel;
let heap: Float64Array = new Float64Array(0);
let used = 0;
let generation = 0;

/** Frees the room of all matrices and vectors. Using one of them afterwards is an error. */
export function releasePacked(): void {
  used = 0;
  generation++;
}

const inWholeBlocks = (length: number): number => BLOCK * Math.ceil(length / BLOCK);

/** Zeros at first. */
export class PackedVector {
  /** Its place in the heap, in bytes. */
  readonly address = 8 * used;
  readonly length: number;
  private readonly generation = generation;
  private viewed: Float64Array;
  private view: Float64Array;

  constructor(length: number) {
    kernel ??= simdKernel() ?? plainKernel();
    const start = used;
    used += inWholeBlocks(length);
    if (used > heap.length) heap = kernel.reserve(Math.ceil(1.25 * used));
    this.length = length;
    this.viewed = heap;
    this.view = heap.subarray(start, start + length).fill(0);
  }

  /** Ask again after making another vector or matrix, which may move the heap. */
  values(): Float64Array {
    if (this.generation !== generation) throw new Error('A vector was used after its release.');
    if (this.viewed === heap) return this.view;
    this.viewed = heap;
    this.view = heap.subarray(this.address / 8, this.address / 8 + this.length);
    return this.view;
  }
}

export class PackedMatrix {
  private readonly rows: number;
  private readonly entries: PackedVector;

  constructor(rows: number, columns: number) {
    this.rows = rows;
    this.entries = new PackedVector(rows * inWholeBlocks(columns));
  }

  setColumn(column: number, values: Float64Array): void {
    const top = (column - (column % BLOCK)) * this.rows + (column % BLOCK);
    const entries = this.entries.values();
    for (let row = 0; row < this.rows; row++) entries[top + BLOCK * row] = values[row];
  }

  /**
   * into[j] = Σᵢ vector[i] × entry(i, j), for j from `first` up to `end`, and for the rest of their blocks.
   * `vector` has an entry for each row, and `into` one for each column.
   */
  apply(vector: PackedVector, into: PackedVector, first = 0, end = into.length): Float64Array {
    const { rows } = this;
    if (rows === 0 || end <= first) return into.values().fill(0, first, end);
    const from = first - (first % BLOCK);
    kernel.product(
      this.entries.address + 8 * from * rows,
      vector.address,
      vector.address + 8 * rows,
      into.address + 8 * from,
      into.address + 8 * end,
    );
    return into.values();
  }
}
