// Dunnett's z as a function of the largest z of equal arms. It is smooth, so each short cell is filled in once,
// when it is first asked for, with a Chebyshev series that is as accurate as the integral and far cheaper.
import { dunnettTail } from '../../multi-arm/dunnett.ts';
import { zOfP } from '../combination/combination.ts';

const LOWEST = -1;
const CELL = 0.5;
const CELLS = 24;
const TERMS = 9;

const cosine = (term: number, node: number): number => Math.cos((Math.PI * term * (node + 0.5)) / TERMS);

export function dunnettZ(largest: number, loadings: readonly number[]): number {
  return Math.min(largest, zOfP(dunnettTail(largest, loadings)));
}

export class DunnettTable {
  private readonly loadings: number[];
  private readonly coefficients = new Float64Array(CELLS * TERMS).fill(Number.NaN);

  constructor(loading: number, arms: number) {
    this.loadings = Array.from({ length: arms }, () => loading);
  }

  zOf(largest: number): number {
    const position = (largest - LOWEST) / CELL;
    if (!(position >= 0 && position < CELLS)) return dunnettZ(largest, this.loadings);
    const { coefficients } = this;
    const cell = Math.floor(position);
    const first = cell * TERMS;
    if (Number.isNaN(coefficients[first])) this.fill(cell);
    // Clenshaw's recurrence.
    const x = 2 * (position - cell) - 1;
    let next = 0;
    let afterNext = 0;
    for (let term = TERMS - 1; term > 0; term--) {
      const value = coefficients[first + term] + 2 * x * next - afterNext;
      afterNext = next;
      next = value;
    }
    return coefficients[first] / 2 + x * next - afterNext;
  }

  private fill(cell: number): void {
    this.coefficients.fill(0, cell * TERMS, (cell + 1) * TERMS);
    for (let node = 0; node < TERMS; node++) {
      const value = dunnettZ(LOWEST + CELL * (cell + (1 + cosine(1, node)) / 2), this.loadings);
      for (let term = 0; term < TERMS; term++) {
        this.coefficients[cell * TERMS + term] += (2 * value * cosine(term, node)) / TERMS;
      }
    }
  }
}
