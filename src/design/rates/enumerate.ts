// Exact crossing chances of two binomial arms: the joint chances of both counts are carried from look to look,
// and those that cross a bound are taken out.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { BinomialModel } from '../../endpoints/endpoint.ts';
import { last, sum } from '../../numerics/arrays.ts';
import type { Crossing } from '../../sequential/crossing.ts';
import { regionsOf, type StoppingRule } from '../../sequential/regions.ts';
import { addShifted, type Counts, likelyCounts, likelyWidth, runsCost, runsOf } from './counts.ts';

const NOBODY: Arms = { control: 0, treatment: 0 };
const ARMS = ['control', 'treatment'] as const;

export interface BinomialTrial {
  model: BinomialModel;
  /** Whole and cumulative, at each look to come. */
  sizes: readonly Arms[];
  /** The true rates of the subjects to come. */
  rates: Arms;
  /** Counts less likely than this are left out. */
  negligible: number;
  /** The data so far, if the trial is under way. */
  start?: { sizes: Arms; events: Arms };
}

/** `rows[i][j]` is the chance of going on with `from.control` + i and `from.treatment` + j new events. */
interface Grid {
  from: Arms;
  rows: Float64Array[];
}

/** About how many multiplications `enumerateCrossing` takes. */
export function enumerationWork({ model, sizes, rates, negligible, start }: BinomialTrial): number {
  const base = start?.sizes ?? NOBODY;
  const widths = (from: Arms, to: Arms): number[] =>
    ARMS.map((arm) => likelyWidth(to[arm] - from[arm], rates[arm], negligible));
  const byLook = sizes.map((size, k) => {
    const [rows, columns] = widths(base, size);
    const steps = k === 0 ? 2 : sum(widths(sizes[k - 1], size));
    return rows * (columns * steps + runsCost(model, columns)) + 10 * (size.control + size.treatment);
  });
  return sum(byLook);
}

/** The grid after one more stage, whose counts in the two arms are independent, over the counts in `reach`. */
function advanced(grid: Grid, step: Record<keyof Arms, Counts>, reach: Record<keyof Arms, Counts>): Grid {
  const shiftOf = (arm: keyof Arms): number => grid.from[arm] + step[arm].from - reach[arm].from;
  const [down, along] = [shiftOf('control'), shiftOf('treatment')];
  const width = reach.treatment.chances.length;
  const cells = new Float64Array(reach.control.chances.length * width);
  const rows = Array.from(reach.control.chances, (_, i) => cells.subarray(i * width, (i + 1) * width));
  const widened = new Float64Array(width);
  grid.rows.forEach((row, i) => {
    widened.fill(0);
    step.treatment.chances.forEach((chance, added) => {
      addShifted(widened, row, along + added, chance);
    });
    step.control.chances.forEach((chance, added) => {
      const target = i + down + added;
      if (target >= 0 && target < rows.length) addShifted(rows[target], widened, 0, chance);
    });
  });
  return { from: { control: reach.control.from, treatment: reach.treatment.from }, rows };
}

/** `rule` has one look for each of the trial's sizes. */
export function enumerateCrossing(trial: BinomialTrial, rule: StoppingRule): Crossing {
  const { model, sizes, rates, negligible, start = { sizes: NOBODY, events: NOBODY } } = trial;
  const { looks, harmBound } = regionsOf(rule);
  const between = (from: Arms, to: Arms): Record<keyof Arms, Counts> => ({
    control: likelyCounts(to.control - from.control, rates.control, negligible),
    treatment: likelyCounts(to.treatment - from.treatment, rates.treatment, negligible),
  });
  let grid: Grid = { from: NOBODY, rows: [Float64Array.of(1)] };
  const byLook = sizes.map((size, k) => {
    grid = advanced(grid, between(sizes[k - 1] ?? start.sizes, size), between(start.sizes, size));
    const chances = { benefit: 0, harm: 0, futility: 0, continue: 0 };
    const treatment = start.events.treatment + grid.from.treatment;
    grid.rows.forEach((row, i) => {
      const events = { control: start.events.control + grid.from.control + i, treatment };
      for (const { outcome, from, to } of runsOf(model, looks[k], size, events, row.length)) {
        let total = 0;
        for (let j = from; j < to; j++) total += row[j];
        chances[outcome] += total;
        if (outcome !== 'continue') row.fill(0, from, to);
      }
    });
    return chances;
  });
  return {
    benefit: byLook.map(({ benefit }) => benefit),
    harm: byLook.map(({ harm }) => harm),
    futility: byLook.map(({ futility }) => futility),
    undecided: last(byLook).continue,
    harmBound,
  };
}
