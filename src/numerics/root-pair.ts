// Two equations in two unknowns, by Broyden's method. It is fast near a root and gives up elsewhere,
// so a caller keeps a bracketed search behind it.
export type Pair = readonly [number, number];

/** Rows are equations and columns unknowns. */
export type Jacobian = readonly [Pair, Pair];

/** A root with the slopes there, from which the search for a nearby root can start. */
export interface PairRoot {
  at: Pair;
  jacobian?: Jacobian;
}

export interface PairSearch {
  /** Accepted |f| in both equations. */
  residual: number;
  longestStep: number;
}

const STEP_LIMIT = 30;
const NUDGE = 1e-3;

function differences(f: (x: Pair) => Pair, x: Pair, y: Pair): Jacobian {
  const first = f([x[0] + NUDGE, x[1]]);
  const second = f([x[0], x[1] + NUDGE]);
  const row = (i: number): Pair => [(first[i] - y[i]) / NUDGE, (second[i] - y[i]) / NUDGE];
  return [row(0), row(1)];
}

function newtonStep([[a, b], [c, d]]: Jacobian, y: Pair): Pair {
  const determinant = a * d - b * c;
  return [(b * y[1] - d * y[0]) / determinant, (c * y[0] - a * y[1]) / determinant];
}

/** The least change to the slopes that fits the step just taken. */
function updated(jacobian: Jacobian, step: Pair, before: Pair, after: Pair): Jacobian {
  const row = (i: number): Pair => {
    const [a, b] = jacobian[i];
    const miss = (after[i] - before[i] - a * step[0] - b * step[1]) / (step[0] ** 2 + step[1] ** 2);
    return [a + miss * step[0], b + miss * step[1]];
  };
  return [row(0), row(1)];
}

function length([a, b]: Pair): number {
  return Math.sqrt(a * a + b * b);
}

/** The root is the last x passed to f, so a caller can keep what that call computed. Undefined on failure. */
export function findRootPair(f: (x: Pair) => Pair, near: PairRoot, search: PairSearch): PairRoot | undefined {
  let { at, jacobian } = near;
  let y = f(at);
  for (let count = 0; count < STEP_LIMIT && Number.isFinite(length(y)); count++) {
    if (length(y) <= search.residual) return { at, jacobian };
    jacobian ??= differences(f, at, y);
    const full = newtonStep(jacobian, y);
    if (!Number.isFinite(length(full))) return undefined;
    const share = Math.min(1, search.longestStep / length(full));
    const step: Pair = [share * full[0], share * full[1]];
    at = [at[0] + step[0], at[1] + step[1]];
    const next = f(at);
    // Progress is measured in the unknowns, so that the scale of either equation does not matter.
    const nearer: boolean = length(newtonStep(jacobian, next)) < length(full);
    jacobian = nearer ? updated(jacobian, step, y, next) : undefined;
    y = next;
  }
  return undefined;
}
