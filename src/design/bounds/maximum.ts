// The bounds of a design whose z is the largest of several statistics, as MaxCombo's is.
import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { findRoot } from '../../numerics/roots.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import type { ZDistribution } from '../../sequential/distribution.ts';
import { componentsOf, maximumStops, underNull } from '../../sequential/maximum.ts';
import { maximumBounds } from '../../sequential/maximum-bounds.ts';
import type { ErrorControl, PlannedBounds } from './efficacy.ts';
import { spendingOf, spendsUnderNull } from './families.ts';

const MOST_LOOKS = 5;

export function checkMaximumLooks({ componentsAt }: Endpoint, looks: number): void {
  if (!componentsAt || looks <= MOST_LOOKS) return;
  throw noAnswer(
    '/looks',
    `There are ${looks} looks, but max-combo takes at most ${MOST_LOOKS}, or its integral would lose accuracy.`,
  );
}

export function checkMaximumDesign({ sides, harm, futility, looks }: DesignSpec, endpoint: Endpoint): void {
  if (!endpoint.componentsAt) return;
  checkMaximumLooks(endpoint, looks.length);
  if (sides === 2 || harm) {
    throw invalid(
      harm ? '/harm' : '/sides',
      'max-combo takes the largest z, which says nothing of harm: its weights can point opposite ways. Give sides: 1 with half of a two-sided alpha, and no harm bound.',
    );
  }
  const spendsBeta = futility && spendingOf(futility, looks) && !spendsUnderNull(futility);
  if (!futility || spendsBeta || (futility.family === 'fixed' && futility.scale === 'z')) return;
  throw invalid(
    '/futility',
    'With max-combo a futility bound is on the largest z, which gives no one estimate or conditional power. Give a family that spends β, or fixed values on the z scale.',
  );
}

/** Undefined where z is one statistic. */
export function maximumControl(distribution: ZDistribution, rough = false): ErrorControl | undefined {
  const given = componentsOf(distribution);
  if (!given) return undefined;
  const components = { ...given, rough };
  return {
    solveBounds: (problem) => ({
      boundary: maximumBounds(problem, { ...(componentsOf(problem.spentUnder) ?? components), rough }),
      densities: [],
    }),
    fitShape({ alpha }, endingAt, search): PlannedBounds {
      let solved!: PlannedBounds;
      const excess = (finalZ: number): number => {
        solved = endingAt(finalZ);
        return (
          upperQuantile(sum(maximumStops(solved.boundary, underNull(components)).benefit)) -
          upperQuantile(alpha)
        );
      };
      findRoot(excess, {
        ...search,
        start: search.start ?? upperQuantile(alpha) + 0.2,
        tolerance: 1e-9,
        residual: 1e-6,
      });
      return solved;
    },
  };
}
