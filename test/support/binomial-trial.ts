// A plain second opinion on trials of rates: every pair of counts, a textbook formula for z, and no shortcuts.

export function pmf(n: number, p: number): number[] {
  const logs = [n * Math.log(1 - p)];
  for (let x = 1; x <= n; x++) logs.push(logs[x - 1] + Math.log(((n - x + 1) * p) / (x * (1 - p))));
  return logs.map(Math.exp);
}

/** The pooled z, positive when the treatment's rate is the higher. */
export function pooledZ(xc: number, nc: number, xt: number, nt: number): number {
  const pooled = (xc + xt) / (nc + nt);
  return (xt / nt - xc / nc) / Math.sqrt(pooled * (1 - pooled) * (1 / nc + 1 / nt)) || 0;
}

interface PlainTrial {
  /** Cumulative [control, treatment]. */
  sizes: number[][];
  rates: number[];
  efficacy: number[];
  futility?: number[];
  z(xc: number, nc: number, xt: number, nt: number): number;
  start?: { sizes: number[]; events: number[] };
}

/** The chances of stopping at each look, with one side. */
export function plainCrossing({ sizes, rates, efficacy, futility = [], z, start }: PlainTrial) {
  let before = start?.sizes ?? [0, 0];
  const base = start?.events ?? [0, 0];
  let grid = [[1]];
  const stops = { efficacy: sizes.map(() => 0), futility: sizes.map(() => 0) };
  const spread = (row: number[], step: number[]) => {
    const wider = Array(row.length + step.length - 1).fill(0);
    for (let i = 0; i < row.length; i++) {
      if (row[i] > 1e-18) for (let j = 0; j < step.length; j++) wider[i + j] += row[i] * step[j];
    }
    return wider;
  };
  const turned = (rows: number[][]) => rows[0].map((_, j) => rows.map((row) => row[j]));
  sizes.forEach(([nc, nt], k) => {
    const [control, treatment] = [pmf(nc - before[0], rates[0]), pmf(nt - before[1], rates[1])];
    grid = turned(turned(grid.map((row) => spread(row, treatment))).map((row) => spread(row, control)));
    grid = grid.map((row, i) =>
      row.map((chance, j) => {
        const value = chance > 1e-18 ? z(base[0] + i, nc, base[1] + j, nt) : Number.NaN;
        const side = value >= efficacy[k] ? 'efficacy' : value <= (futility[k] ?? -Infinity) && 'futility';
        if (side) stops[side][k] += chance;
        return side ? 0 : chance;
      }),
    );
    before = [nc, nt];
  });
  return stops;
}
