const SLAB_LENGTH = 32_768;

let slab = new ArrayBuffer(0);
let slabUsed = SLAB_LENGTH;

/** A zeroed array. Short ones share a buffer, since allocating one each costs more than filling it. */
export function zeros(length: number): Float64Array {
  if (length > SLAB_LENGTH / 8) return new Float64Array(length);
  if (slabUsed + length > SLAB_LENGTH) {
    slab = new ArrayBuffer(8 * SLAB_LENGTH);
    slabUsed = 0;
  }
  const array = new Float64Array(slab, 8 * slabUsed, length);
  slabUsed += length;
  return array;
}

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

export function runningSum(values: readonly number[]): number[] {
  let total = 0;
  return values.map((value) => {
    total += value;
    return total;
  });
}

/** The last entry of a list that is known to have one. */
export function last<T>(values: readonly T[]): T {
  return values[values.length - 1];
}

/** The steps of a running sum that starts from 0. */
export function increments(totals: readonly number[]): number[] {
  return totals.map((total, k) => total - (k > 0 ? totals[k - 1] : 0));
}
