// What a plot shows, in the units of its axes, apart from how it is drawn.
export interface Point {
  x: number;
  y: number;
}

export interface Axis {
  label: string;
  domain: [number, number];
  log?: boolean;
  /** Its values are shares, written as percentages. */
  percent?: boolean;
  /** Its own marks, in place of round numbers. */
  ticks?: { value: number; text: string }[];
}

/** Okabe and Ito's colours, each with a dash and a symbol of its own, so that none depends on colour alone. */
export const PENS = [
  { colour: '#0072b2', dash: undefined, symbol: 'circle' },
  { colour: '#d55e00', dash: '7 4', symbol: 'square' },
  { colour: '#009e73', dash: '2 3', symbol: 'diamond' },
  { colour: '#cc79a7', dash: '9 3 2 3', symbol: 'cross' },
  { colour: '#e69f00', dash: '13 4', symbol: 'star' },
  { colour: '#56b4e9', dash: '4 2', symbol: 'wye' },
] as const;
export const INK = { colour: '#1a1a1a', dash: undefined, symbol: 'triangle' } as const;
export const FAINT = { colour: '#707070', dash: '3 3', symbol: 'circle' } as const;
export type Pen = (typeof PENS)[number] | typeof INK | typeof FAINT;

export interface Series {
  /** Its entry in the legend, if it has one. */
  name?: string;
  pen: Pen;
  /** Each is one unbroken line. */
  lines: Point[][];
  /** Whether its points are few, and a monotone curve should join them. */
  smooth?: boolean;
  dots?: Point[];
  /** Dots for values that are projected or only advisory. */
  hollow?: Point[];
  /** Short upright strokes, as for censored times. */
  ticks?: Point[];
}

/** Shading between `y` and `to`, and a bar at each point. */
export interface Region {
  colour: string;
  spans: (Point & { to: number })[];
}

export interface Label extends Point {
  text: string;
  anchor: 'start' | 'middle' | 'end';
  /** Pixels to the right and down. */
  dx: number;
  dy: number;
  bold?: boolean;
  /** To the right of the frame, whatever its x. */
  margin?: boolean;
}

export interface Chart {
  title: string;
  /** A last line of the legend. */
  note?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  regions?: Region[];
  labels?: Label[];
  /** Beneath the chart, with a value for each of `x.ticks`. */
  counts?: { title: string; rows: { name: string; pen: Pen; values: number[] }[] };
}

export function extent(values: readonly number[]): [number, number] {
  // A sweep can have more values than a call may have arguments.
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

/** The unbroken stretches of a list with gaps. */
export function runs<Item>(items: readonly (Item | undefined)[]): Item[][] {
  const found: Item[][] = [[]];
  for (const item of items) {
    if (item === undefined) found.push([]);
    else found[found.length - 1].push(item);
  }
  return found.filter((run) => run.length > 0);
}
