// Running sums, from which every figure and its Monte Carlo standard error come.
import type { Figure } from '../../schemas/simulation/result.ts';

/** Counts how often something happens, or sums a quantity over the trials that have it. */
export class Cell {
  count = 0;
  sum = 0;
  squares = 0;

  add(value: number): void {
    this.count++;
    this.sum += value;
    this.squares += value * value;
  }

  /** Undefined with fewer than two values. */
  mean(): Figure | undefined {
    const { count, sum, squares } = this;
    if (count < 2) return undefined;
    const estimate = sum / count;
    const spread = squares - sum * estimate;
    // The sums of a constant leave rounding error, which is no variance.
    const variance = spread > 1e-10 * squares ? spread / (count - 1) : 0;
    return { estimate, standardError: Math.sqrt(variance / count) };
  }
}

/** The cells of one scenario. They are made in a fixed order, so a list of numbers carries them between threads. */
export class Tally {
  private readonly cells: Cell[] = [];
  readonly trials = this.cell();

  cell(): Cell {
    const cell = new Cell();
    this.cells.push(cell);
    return cell;
  }

  several(count: number): Cell[] {
    return Array.from({ length: count }, () => this.cell());
  }

  /** The share of trials counted in any of these cells, which exclude one another. */
  chance(...cells: readonly Cell[]): Figure {
    const trials = this.trials.count;
    const estimate = cells.reduce((total, cell) => total + cell.count, 0) / trials;
    return { estimate, standardError: Math.sqrt((estimate * (1 - estimate)) / trials) };
  }

  save(): number[] {
    return this.cells.flatMap(({ count, sum, squares }) => [count, sum, squares]);
  }

  /** With no numbers, empties every cell. */
  load(numbers: readonly number[] = []): void {
    this.cells.forEach((cell, i) => {
      cell.count = numbers[3 * i] ?? 0;
      cell.sum = numbers[3 * i + 1] ?? 0;
      cell.squares = numbers[3 * i + 2] ?? 0;
    });
  }
}
