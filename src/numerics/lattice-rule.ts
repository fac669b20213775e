// Rank-one lattice rules (Korobov 1959): point k has the coordinates k zⱼ / N, modulo 1.

/**
 * The vectors z, each component chosen in turn to lower the worst-case error for smooth periodic functions
 * (Sloan, Kuo and Joe 2002), with the weights 0.5 / j^1.5.
 */
const GENERATORS = {
  1021: [
    1, 374, 428, 311, 251, 76, 239, 287, 183, 453, 46, 206, 40, 300, 291, 158, 28, 406, 332, 493, 113, 179,
    394, 258,
  ],
  4093: [
    1, 1715, 1422, 420, 913, 1514, 1107, 545, 326, 395, 2026, 1139, 895, 1612, 728, 1199, 1751, 2012, 235,
    1897, 1972, 342, 642, 1625,
  ],
  16381: [
    1, 3711, 5711, 4539, 5986, 3051, 3309, 4769, 4387, 4897, 4324, 7127, 6993, 7177, 6827, 5588, 3962, 4037,
    5113, 5475, 7061, 5094, 7997, 6199,
  ],
  32749: [
    1, 8859, 5528, 9846, 15236, 12572, 7779, 1315, 14922, 15947, 14424, 11777, 9609, 13157, 14455, 10016,
    13462, 15871, 9987, 3629, 11419, 4654, 11232, 350,
  ],
  65521: [
    1, 25430, 27089, 18842, 29871, 17900, 32138, 15130, 23459, 4940, 4767, 4317, 2326, 19794, 9164, 15943,
    8324, 22793, 2667, 26901, 7896, 29503, 26301, 30001,
  ],
} as const;

export type LatticeSize = keyof typeof GENERATORS;

export const LATTICE_DIMENSIONS = 24;

/** Walks the points in order. Coordinate j of the current point is (cell[j] + 1/4) / size. */
export class LatticeWalk {
  readonly cell: Int32Array;
  private readonly size: number;
  private readonly steps: Int32Array;

  constructor(size: LatticeSize, dimensions: number) {
    if (dimensions > LATTICE_DIMENSIONS)
      throw new Error(`A lattice has at most ${LATTICE_DIMENSIONS} dimensions.`);
    this.size = size;
    this.steps = Int32Array.from(GENERATORS[size].slice(0, dimensions));
    // A fixed shift keeps the points off the corner, and apart when they are folded.
    this.cell = this.steps.map((_, j) => Math.floor(size * ((0.6180339887 * (j + 1) ** 2) % 1)));
  }

  next(): void {
    const { cell, steps, size } = this;
    for (let j = 0; j < cell.length; j++) {
      const moved = cell[j] + steps[j];
      cell[j] = moved >= size ? moved - size : moved;
    }
  }
}

/** The tent map |2x − 1|, which makes any integrand periodic and leaves its integral as it is. */
export function folded(cell: number, size: number): number {
  return Math.abs((2 * cell + 0.5) / size - 1);
}
