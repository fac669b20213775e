// The distribution of z in a running trial. Where z is the largest of several statistics, it also depends on whether
// the last look is final, and on the covariance that the data show.
import type { ObservedLook } from '../../../schemas/design/boundaries.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, quoted } from '../../refusal.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { crossingUnderNull } from '../../sequential/crossing.ts';
import type { ZDistribution } from '../../sequential/distribution.ts';
import { type BoundsProblem, solveBounds } from '../../sequential/solve.ts';
import { checkMaximumLooks, maximumControl } from '../bounds/maximum.ts';
import { alternativeOf, type MonitoredDesign, scalesOf } from '../stored.ts';
import type { Timing } from './timing.ts';

function checkCovariance(
  matrix: number[][] | undefined,
  before: number[][] | undefined,
  size: number,
  at: string,
): number[][] {
  if (!matrix) throw invalid(at, 'covariance is missing. Give it at every look, or at none.');
  if (matrix.length !== size || matrix.some((row) => row.length !== size)) {
    throw invalid(at, `covariance must have ${size} rows of ${size}, one for each of the test’s weights.`);
  }
  matrix.forEach((row, i) => {
    if (!(row[i] > (before?.[i][i] ?? 0))) {
      throw invalid(
        `${at}/${i}/${i}`,
        `The variance of score ${i + 1} is ${quoted(row[i])}. It must be positive, and grow from look to look.`,
      );
    }
    const scale = (j: number): number => Math.sqrt(row[i] * matrix[j][j]);
    const j = row.findIndex(
      (value, m) => Math.abs(value - matrix[m][i]) > 1e-4 * scale(m) || value > 1.0001 * scale(m),
    );
    if (j < 0) return;
    throw invalid(
      `${at}/${i}/${j}`,
      `covariance has ${row[j]} here, but it must be symmetric, with no correlation above 1.`,
    );
  });
  return matrix;
}

export function withCovariance(timing: Timing, looks: readonly ObservedLook[], endpoint: Endpoint): Timing {
  checkMaximumLooks(endpoint, looks.length);
  const given = looks.findIndex((look) => look.covariance);
  if (given < 0) return timing;
  const size = endpoint.componentsAt?.(true).length;
  if (!size)
    throw invalid(
      `/looks/${given}/covariance`,
      'covariance is for the max-combo test, which this design does not have. Leave it out.',
    );
  const covariance = looks.map((look, k) =>
    checkCovariance(look.covariance, looks[k - 1]?.covariance, size, `/looks/${k}/covariance`),
  );
  return { ...timing, covariance };
}

/** Under the design effect, or another distribution at the same looks. */
export function distributionAt(
  design: MonitoredDesign,
  timing: Timing,
  distribution = alternativeOf(design).at(timing.fractions),
): ZDistribution {
  const { componentsAt } = scalesOf(design).endpoint;
  if (!componentsAt || !('maximum' in distribution) || !distribution.maximum) return distribution;
  const { covariance = distribution.maximum.covariance, times } = timing;
  const tested = times.map((time) => componentsAt(time === 1));
  return { ...distribution, maximum: { ...distribution.maximum, covariance, tested } };
}

/** `spentBy` gives the error of one tail, where that is not the error of a single comparison. */
export type Solver = typeof solveBounds & { spentBy?: (boundary: Boundary) => number };

/** `rough` is for a figure that needs many sets of bounds, and no more than three digits. */
export function solverOf(design: MonitoredDesign, timing: Timing, rough = false): Solver {
  if (!scalesOf(design).endpoint.componentsAt) return solveBounds;
  const distribution = distributionAt(design, timing);
  const solve = maximumControl(distribution, rough)?.solveBounds ?? solveBounds;
  const spentBy = (boundary: Boundary): number => sum(crossingUnderNull(boundary, distribution).benefit);
  return Object.assign((problem: BoundsProblem) => solve(problem), { spentBy });
}
