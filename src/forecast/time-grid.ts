// Days since entry, in bins that are hours wide at first and weeks wide after a year. A hazard is constant within a bin.

/** Nothing is forecast past 50 years. */
export const HORIZON_DAYS = 18_262;

export const BINS = 160;

export const EDGES = Float64Array.from({ length: BINS + 1 }, (_, i) => HORIZON_DAYS * (i / BINS) ** 3);
export const WIDTHS = Float64Array.from({ length: BINS }, (_, i) => EDGES[i + 1] - EDGES[i]);
export const MIDDLES = WIDTHS.map((width, i) => EDGES[i] + width / 2);

export function binOf(days: number): number {
  return Math.min(BINS - 1, Math.floor(BINS * Math.cbrt(days / HORIZON_DAYS)));
}

/** A function that is known at the edges, by straight lines between them. */
export function between(atEdges: Float64Array, days: number, bin = binOf(days)): number {
  return atEdges[bin] + (atEdges[bin + 1] - atEdges[bin]) * Math.min(1, (days - EDGES[bin]) / WIDTHS[bin]);
}

/** The chances of being at risk, and of having had the event, at each edge. */
export interface Incidence {
  atRisk: Float64Array;
  events: Float64Array;
}

export function incidenceOf(event: Float64Array, dropout: Float64Array): Incidence {
  const [atRisk, events] = [new Float64Array(BINS + 1), new Float64Array(BINS + 1)];
  atRisk[0] = 1;
  for (let i = 0; i < BINS; i++) {
    const hazard = event[i] + dropout[i];
    const leaving = -atRisk[i] * Math.expm1(-hazard * WIDTHS[i]);
    atRisk[i + 1] = atRisk[i] - leaving;
    events[i + 1] = events[i] + (hazard > 0 ? (leaving * event[i]) / hazard : 0);
  }
  return { atRisk, events };
}
