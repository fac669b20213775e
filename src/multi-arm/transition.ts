// One convolution that is applied to many functions. As a matrix it needs its exponentials only once.
import { zeros } from '../numerics/arrays.ts';
import { density } from '../numerics/normal.ts';
import { PackedMatrix, type PackedVector } from '../numerics/packed-matrix.ts';
import { convolve, type Step } from '../sequential/convolve.ts';
import { type Grid, weigh } from '../sequential/grid.ts';

/** Between larger grids most entries are zero, and `convolve` skips them. */
const MOST_ENTRIES = 2 ** 15;

/** Filling a matrix costs about as much as this many convolutions. */
const FEWEST_USES = 8;

/** Standard deviations kept beyond a step's reach, as `convolve` keeps the rest of a panel. */
const MARGIN = 6;

export type Transition = (masses: PackedVector, into: PackedVector) => void;

/** `convolve`, for about `uses` functions. With `weighed` it gives masses, and otherwise densities. */
export function transition(from: Grid, to: Grid, step: Step, uses: number, weighed: boolean): Transition {
  const [rows, columns] = [from.nodes.length, to.nodes.length];
  const finish = (values: Float64Array): Float64Array => (weighed ? weigh(to, values) : values);
  if (uses < FEWEST_USES || rows * columns > MOST_ENTRIES)
    return (masses, into) => into.values().set(finish(convolve(from, masses.values(), to, step)));
  const { shift, sd, reach } = step;
  const scales = finish(zeros(columns).fill(1 / sd));
  const matrix = new PackedMatrix(rows, columns);
  const column = zeros(rows);
  for (let j = 0; j < columns; j++) {
    for (let i = 0; i < rows; i++) {
      const distance = (to.nodes[j] - from.nodes[i] - shift) / sd;
      column[i] = Math.abs(distance) > reach + MARGIN ? 0 : scales[j] * density(distance);
    }
    matrix.setColumn(j, column);
  }
  return (masses, into) => void matrix.apply(masses, into);
}
