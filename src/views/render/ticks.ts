// Where an axis is marked, and how the marks are numbered.
import { decimals, givenPercent, significant } from '../figures.ts';
import type { Axis } from '../plots/chart.ts';

const MOST_TICKS = 11;

/** From fine to coarse: the multiples of each power of ten to mark. */
const MANTISSAS = [[1, 1.2, 1.5, 2, 3, 4, 5, 6, 7, 8, 9], [1, 1.5, 2, 3, 5, 7], [1, 2, 5], [1]];

export interface Tick {
  value: number;
  text: string;
}

/** Round numbers with one number of decimals. They serve a short logarithmic axis too. */
function evenTicks({ domain: [low, high], percent }: Axis): Tick[] {
  const least = (high - low) / MOST_TICKS;
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= least) ?? 10);
  const places = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.min(MOST_TICKS + 1, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length }, (_, i) => {
    const value = (first + i) * step;
    return { value, text: percent ? givenPercent(value) : decimals(value, places) };
  });
}

function logTicks({ domain: [low, high] }: Axis): Tick[] {
  const first = Math.floor(Math.log10(low));
  const powers = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, i) => first + i);
  const choices = MANTISSAS.map((mantissas) =>
    powers
      .flatMap((power) => mantissas.map((mantissa) => Number(`${mantissa}e${power}`)))
      .filter((tick) => tick >= low && tick <= high),
  );
  const coarsest = choices[choices.length - 1];
  const stride = Math.ceil(coarsest.length / MOST_TICKS);
  const values =
    choices.find((ticks) => ticks.length <= MOST_TICKS) ?? coarsest.filter((_, i) => i % stride === 0);
  return values.map((value) => ({
    value,
    text: value < 1e-4 || value > 1e5 ? value.toExponential().replace('+', '') : significant(value),
  }));
}

export function ticksOf(axis: Axis): Tick[] {
  if (axis.ticks) return axis.ticks;
  const [low, high] = axis.domain;
  return axis.log && high / low >= 3 ? logTicks(axis) : evenTicks(axis);
}
