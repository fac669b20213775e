// A sweep as a plot: one figure against one varied field, with a line for each combination of the others.

import { SWEEP_FIGURES, type SweepFigure, type SweepQuery } from '../../../schemas/finding/sweep.ts';
import { noAnswer } from '../../refusal.ts';
import { valueWords } from '../field-values.ts';
import { inUnit } from '../figures.ts';
import { type Axis, type Chart, extent, PENS, type Point, runs, type Series } from '../plots/chart.ts';
import { listed } from '../words.ts';
import { type BriefRow, type BriefSweep, figureNames } from './brief.ts';

export type SweepAxes = Omit<SweepQuery, 'format'>;

const MOST_DOTS = 300;
const MOST_NAMED_TICKS = 12;
/** Characters that fit along the horizontal axis, and in a line of the legend. */
const AXIS_CHARACTERS = 80;

const numeric = (values: readonly unknown[]): boolean => values.every((value) => typeof value === 'number');

const shortened = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

function padded(values: readonly number[]): [number, number] {
  const [low, high] = extent(values);
  const margin = high - low > 1e-6 * Math.abs(high) ? 0.04 * (high - low) : 0.1 * Math.abs(high) || 1;
  return [low - margin, high + margin];
}

function horizontal(path: string, values: readonly unknown[]): { axis: Axis; at: number[] } {
  const named = values.length <= MOST_NAMED_TICKS;
  if (numeric(values)) {
    const at = values as number[];
    const whole = named && at.every((value) => Number.isInteger(value) && Math.abs(value) <= 20);
    const ticks = whole ? [...new Set(at)].map((value) => ({ value, text: valueWords(value) })) : undefined;
    return { axis: { label: path, domain: padded(at), ticks }, at };
  }
  const at = values.map((_, i) => i + 1);
  const room = Math.floor(AXIS_CHARACTERS / values.length);
  const ticks = at.map((value, i) => ({ value, text: shortened(valueWords(values[i]), room) }));
  const domain: Axis['domain'] = [0.5, values.length + 0.5];
  return {
    axis: named ? { label: path, domain, ticks } : { label: `${path}, by its place in the list`, domain },
    at,
  };
}

/** The size, or else the first figure that changes. */
function chosenFigure(rows: readonly BriefRow[], asked?: SweepFigure): SweepFigure {
  const valuesOf = (figure: SweepFigure): number[] => rows.flatMap(({ design }) => design?.[figure] ?? []);
  const offered = SWEEP_FIGURES.filter((figure) => valuesOf(figure).length > 0);
  if (offered.length === 0)
    throw noAnswer('/vary', `No row has a figure to plot. ${rows[0].error?.detail ?? 'Ask for JSON.'}`);
  if (asked && !offered.includes(asked))
    throw noAnswer('/y', `y is ${asked}, but these designs have only ${listed(offered)}.`);
  const changes = (figure: SweepFigure): boolean => {
    const [low, high] = extent(valuesOf(figure));
    return high - low > 1e-7 * high;
  };
  return asked ?? [offered[0], 'power' as const, ...offered].find(changes) ?? offered[0];
}

export function sweepChart({ vary, rows }: BriefSweep, axes: SweepAxes): Chart {
  const paths = Object.keys(vary);
  const weight = (path: string): number => (numeric(vary[path]) ? vary[path].length : 1.5);
  const x = axes.x ?? paths.reduce((best, path) => (weight(path) > weight(best) ? path : best));
  const figure = chosenFigure(rows, axes.y);
  const { axis, at } = horizontal(x, vary[x]);
  const others = paths.filter((path) => path !== x && vary[path].length > 1);

  const stride = paths.slice(paths.indexOf(x) + 1).reduce((count, path) => count * vary[path].length, 1);
  const inOrder = at.map((_, i) => i).sort((i, j) => at[i] - at[j]);
  const starts = rows.map((_, row) => row).filter((row) => Math.floor(row / stride) % at.length === 0);
  const lines = starts.map((start) => ({
    values: rows[start].values,
    runs: runs(
      inOrder.map((i): Point | undefined => {
        const y = rows[start + i * stride].design?.[figure];
        return y === undefined ? undefined : { x: at[i], y };
      }),
    ),
  }));

  // With more lines than pens, a pen stands for a value of one field, or all lines share one.
  const named =
    lines.length <= PENS.length
      ? others
      : others.filter((path) => vary[path].length <= PENS.length).slice(0, 1);
  const byName = new Map<string, Point[][]>();
  for (const line of lines) {
    const name = named.map((path) => `${path}: ${valueWords(line.values[path])}`).join('; ');
    byName.set(name, (byName.get(name) ?? []).concat(line.runs));
  }
  const joined = numeric(vary[x]);
  const series = [...byName].map(
    ([name, own], i): Series => ({
      name: shortened(name, AXIS_CHARACTERS) || undefined,
      pen: PENS[i],
      lines: joined ? own.filter((run) => run.length > 1) : [],
      dots: own.filter((run) => !joined || rows.length <= MOST_DOTS || run.length === 1).flat(),
    }),
  );
  const unnamed = others.filter((path) => !named.includes(path));
  const label = figureNames(rows)[figure];
  const [low, high] = padded(lines.flatMap((line) => line.runs.flat().map(({ y }) => y)));
  const percent = figure === 'power';
  return {
    title: `${label} by ${x}`,
    note:
      unnamed.length > 0
        ? shortened(`One for each value of ${listed(unnamed)}.`, AXIS_CHARACTERS)
        : undefined,
    x: axis,
    y: {
      label: figure === 'duration' ? inUnit(label, axes.timeUnit) : label,
      percent,
      domain: [Math.max(0, low), percent ? Math.min(1, high) : high],
    },
    series,
  };
}
