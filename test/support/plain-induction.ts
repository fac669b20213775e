// A second opinion on the least Bayes risk that shares no code with the induction: every score on one even
// grid, the trapezoid rule, likelihood ratios to the null, and no assumption about where the trial goes on.
const STEP = 0.004;
const REACH = 8;

export interface PlainProblem {
  looks: readonly number[];
  drift: number;
  /** Where the size is counted: drifts and their weights. */
  points: readonly { theta: number; weight: number }[];
  typeOneCost: number;
  typeTwoCost: number;
}

/** The least E[fraction] + typeOneCost × α + typeTwoCost × β of any stopping rule. */
export function plainBayesRisk({ looks, drift, points, typeOneCost, typeTwoCost }: PlainProblem) {
  const thetas = [0, drift, ...points.map(({ theta }) => theta)];
  const first = Math.floor((Math.min(...thetas) - REACH) / STEP);
  const count = Math.ceil((Math.max(...thetas) + REACH) / STEP) - first;
  const ratio = (theta: number, at: number, score: number) => Math.exp(theta * (score - (theta * at) / 2));
  let risk = new Float64Array(0);
  for (let k = looks.length - 1; k >= -1; k--) {
    const at = looks[k] ?? 0;
    const increment = looks[k + 1] - at;
    const band = Math.ceil(((REACH + 4) * Math.sqrt(increment)) / STEP) || 0;
    const kernel = Float64Array.from(
      { length: band },
      (_, j) => (STEP * Math.exp(-((j * STEP) ** 2) / (2 * increment))) / Math.sqrt(2 * Math.PI * increment),
    );
    const ahead = risk;
    const goingOn = (i: number, score: number, stopping: number) => {
      let total = 0;
      for (const { theta, weight } of points) total += weight * increment * ratio(theta, at, score);
      if (total > stopping) return total;
      for (let j = Math.max(0, i - band + 1); j < Math.min(count, i + band); j++) {
        total += ahead[j] * kernel[Math.abs(i - j)];
      }
      return total;
    };
    if (k === -1) return goingOn(-first, 0, Infinity);
    risk = Float64Array.from({ length: count }, (_, i) => {
      const score = (first + i) * STEP;
      const stopping = Math.min(typeOneCost, typeTwoCost * ratio(drift, at, score));
      return k === looks.length - 1 ? stopping : Math.min(stopping, goingOn(i, score, stopping));
    });
  }
  return Number.NaN;
}

/** A normal distribution as evenly spaced points, which integrate a smooth function to many digits. */
export function normalPoints(mean: number, sd: number) {
  return Array.from({ length: 49 }, (_, i) => {
    const x = (i - 24) / 4;
    return { theta: mean + sd * x, weight: Math.exp((-x * x) / 2) / (4 * Math.sqrt(2 * Math.PI)) };
  });
}
