import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PackedMatrix, PackedVector, releasePacked } from '../../src/numerics/packed-matrix.ts';
import { BLOCK, plainKernel, simdKernel } from '../../src/numerics/product-kernel.ts';

const entry = (i: number, j: number) => Math.sin(1 + 3 * i + 7 * j);

test('a product equals the plain sum to the bit, for any shape and range, while the heap grows', () => {
  const size = fc.nat(90);
  const agrees = fc.property(size, size, size, size, (rows, columns, a, b) => {
    const [first, end] = [a, b].map((n) => Math.min(n, columns)).sort((x, y) => x - y);
    const [vector, into] = [new PackedVector(rows), new PackedVector(columns)];
    const factors = Array.from({ length: rows }, (_, i) => Math.cos(i));
    vector.values().set(factors);
    const matrix = new PackedMatrix(rows, columns);
    for (let j = 0; j < columns; j++)
      matrix.setColumn(
        j,
        Float64Array.from(factors, (_, i) => entry(i, j)),
      );
    const sums = Array.from({ length: columns }, (_, j) =>
      factors.reduce((sum, x, i) => sum + x * entry(i, j), 0),
    );
    expect([...matrix.apply(vector, into, first, end).subarray(first, end)]).toEqual(sums.slice(first, end));
  });
  fc.assert(agrees, {
    seed: 1,
    numRuns: 150,
    examples: [
      [0, 5, 0, 5],
      [1, 1, 0, 1],
      [9, 17, 8, 17],
    ],
  });
});

test('the kernel without SIMD gives the same bits', () => {
  const rows = 13;
  const [vector, output] = [2 * BLOCK * rows, 2 * BLOCK * rows + rows];
  const [fast, plain] = [simdKernel(), plainKernel()].map(({ reserve, product }) => {
    reserve(output).set(Array.from({ length: output }, (_, i) => entry(i, 0)));
    const heap = reserve(100_000);
    product(0, 8 * vector, 8 * output, 8 * output, 8 * (output + 2 * BLOCK));
    return [...heap.subarray(output, output + 2 * BLOCK)];
  });
  expect(plain).toEqual(fast);
  expect(plain).not.toContain(0);
});

test('room that was released comes back as zeros, and its old owner cannot read it', () => {
  releasePacked();
  const old = new PackedVector(3);
  old.values().fill(1);
  releasePacked();
  expect([...new PackedVector(3).values()]).toEqual([0, 0, 0]);
  expect(() => old.values()).toThrow('after its release');
});
