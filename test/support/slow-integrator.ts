// A second opinion that shares no code with the core: the z scale, one fixed 12-point rule (Abramowitz
// and Stegun, table 25.4) on many narrow panels, an exponential for every kernel term, the library's erfc.
import erfc from '@stdlib/math-base-special-erfc';

const HALF_RULE = [
  [0.1252334085114689, 0.2491470458134028],
  [0.3678314989981802, 0.2334925365383548],
  [0.5873179542866175, 0.2031674267230659],
  [0.7699026741943047, 0.1600783285433462],
  [0.9041172563704749, 0.1069393259953184],
  [0.9815606342467192, 0.0471753363865118],
];
const RULE = [...HALF_RULE.map(([x, w]) => [-x, w]).reverse(), ...HALF_RULE];

export const normalTail = (x: number) => 0.5 * erfc(x / Math.SQRT2);

export interface SlowBounds {
  sides?: number;
  information: readonly number[];
  efficacy: readonly (number | null)[];
  futility?: readonly (number | null)[];
  /** In place of `sides`: a lower bound, and the lower end of each futility region. */
  harm?: readonly number[];
  futilityFrom?: readonly number[];
}

/** Panels at most `width` wide, halved five times towards each end, where steep tails begin. */
function panelEdges(lower: number, upper: number, width: number) {
  const count = Math.max(2, Math.ceil((upper - lower) / width));
  const step = (upper - lower) / count;
  const graded = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2];
  const inner = Array.from({ length: count - 1 }, (_, i) => i + 1);
  const steps = [0, ...graded, ...inner, ...graded.map((g) => count - g).reverse(), count];
  return steps.map((s) => lower + s * step);
}

/**
 * First-crossing probabilities under θ, or under a mean, sd and information for each look. `densityAt(k, z)` is the sub-density of Z at look k, which turns
 * an error in a probability into an error in a bound. `reach` is how many standard deviations are kept.
 */
export function slowCrossing(bounds: SlowBounds, theta, reach = 9) {
  const { sides = 1 } = bounds;
  const information = theta.information ?? bounds.information;
  const centres = theta.mean ?? information.map((at) => theta * Math.sqrt(at));
  const spreads = theta.sd ?? information.map(() => 1);
  const result = { benefit: [] as number[], harm: [] as number[], futility: [] as number[] };
  const densities: ((z: number) => number)[] = [];
  let points = [0];
  let masses = [1];
  for (let k = 0; k < information.length; k++) {
    const correlation = k === 0 ? 0 : Math.sqrt(information[k - 1] / information[k]);
    const sd = spreads[k] * Math.sqrt(k === 0 ? 1 : 1 - information[k - 1] / information[k]);
    const means = points.map(
      (z) => centres[k] + (k === 0 ? 0 : (correlation * spreads[k] * (z - centres[k - 1])) / spreads[k - 1]),
    );
    const held = masses;
    const above = (z: number) => held.reduce((s, m, i) => s + m * normalTail((z - means[i]) / sd), 0);
    const below = (z: number) => held.reduce((s, m, i) => s + m * normalTail((means[i] - z) / sd), 0);
    const densityAt = (z: number) => {
      let total = 0;
      for (let i = 0; i < means.length; i++) {
        const x = (z - means[i]) / sd;
        if (x > -reach && x < reach) total += held[i] * Math.exp((-x * x) / 2);
      }
      return total / (sd * Math.sqrt(2 * Math.PI));
    };
    densities.push(densityAt);

    const b = bounds.efficacy[k] ?? Infinity;
    const a = bounds.futility?.[k] ?? -Infinity;
    const to = sides === 2 ? Math.max(a, 0) : a;
    const harm = bounds.harm?.[k] ?? (sides === 2 ? -b : -Infinity);
    const from = bounds.futilityFrom?.[k] ?? (sides === 2 ? -to : -Infinity);
    result.benefit.push(above(b));
    result.harm.push(below(harm));
    result.futility.push(below(to) - below(from));
    if (k === information.length - 1) break;

    const [centre, radius] = [centres[k], reach * spreads[k]];
    const width =
      2 * Math.min(sd, spreads[k] * Math.min(Math.sqrt(information[k + 1] / information[k] - 1), 0.5));
    const regions = [
      [harm, from],
      [to, b],
    ];
    points = [];
    masses = [];
    for (const region of regions) {
      const [lower, upper] = [Math.max(region[0], centre - radius), Math.min(region[1], centre + radius)];
      const edges = upper > lower ? panelEdges(lower, upper, width) : [];
      for (let e = 1; e < edges.length; e++) {
        const half = (edges[e] - edges[e - 1]) / 2;
        for (const [x, w] of RULE) {
          const z = edges[e - 1] + half * (1 + x);
          points.push(z);
          masses.push(half * w * densityAt(z));
        }
      }
    }
  }
  return { ...result, densityAt: (k: number, z: number) => densities[k](z) };
}

export const total = (values: readonly number[]) => values.reduce((s, v) => s + v, 0);
