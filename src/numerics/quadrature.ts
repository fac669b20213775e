/** A quadrature rule on [−1, 1], its nodes increasing and symmetric about 0. */
export interface Rule {
  nodes: Float64Array;
  weights: Float64Array;
}

const NEWTON_LIMIT = 20;
const rules: (Rule | undefined)[] = [];

/** The Legendre polynomial Pₙ(x) and its derivative, by the three-term recurrence. */
function legendre(order: number, x: number): { value: number; slope: number } {
  let previous = 1;
  let value = x;
  for (let n = 2; n <= order; n++) {
    const next = ((2 * n - 1) * x * value - (n - 1) * previous) / n;
    previous = value;
    value = next;
  }
  return { value, slope: (order * (x * value - previous)) / (x * x - 1) };
}

function buildRule(order: number): Rule {
  const nodes = new Float64Array(order);
  const weights = new Float64Array(order);
  for (let i = 0; i < order / 2; i++) {
    let x = Math.cos((Math.PI * (i + 0.75)) / (order + 0.5));
    for (let step = 0; step < NEWTON_LIMIT; step++) {
      const { value, slope } = legendre(order, x);
      x -= value / slope;
      if (Math.abs(value / slope) < 1e-15) break;
    }
    const weight = 2 / ((1 - x * x) * legendre(order, x).slope ** 2);
    nodes[i] = -x;
    nodes[order - 1 - i] = x;
    weights[i] = weight;
    weights[order - 1 - i] = weight;
  }
  return { nodes, weights };
}

/** The Gauss-Legendre rule with `order` nodes, built once. */
export function gaussLegendre(order: number): Rule {
  rules[order] ??= buildRule(order);
  return rules[order];
}

/** ∫ f from `lower` to `upper`, by equal Gauss-Legendre panels. */
export function integrate(
  f: (x: number) => number,
  lower: number,
  upper: number,
  order: number,
  panels = 1,
): number {
  const { nodes, weights } = gaussLegendre(order);
  const halfWidth = (upper - lower) / (2 * panels);
  let total = 0;
  for (let panel = 0; panel < panels; panel++) {
    const centre = lower + (2 * panel + 1) * halfWidth;
    for (let i = 0; i < order; i++) total += weights[i] * f(centre + halfWidth * nodes[i]);
  }
  return total * halfWidth;
}
