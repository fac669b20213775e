// The operations of a design from POST /designs, which differ where it has equivalence margins.
import type { Analysis } from '../../schemas/analysis/analysis.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { SequentialDesign } from '../../schemas/design/design.ts';
import { analyseRows } from '../data/analyse-rows.ts';
import { analyseBothTests, analyseEquivalence } from '../equivalence/analyse.ts';
import { equivalenceBoundaries, equivalenceCharacteristics, twoTestsOf } from '../equivalence/operations.ts';
import { isEquivalence } from '../equivalence/tests.ts';
import { noAnswer } from '../refusal.ts';
import type { Operations, Refused, Rows, Served } from './kind.ts';
import { ordinaryOperations } from './ordinary-operations.ts';

type Run = Served<SequentialDesign>['run'];

/** The same schemas and view, with `run` for an equivalence design. */
function orEquivalence<Serving extends Served<SequentialDesign> | Refused | undefined>(
  ordinary: Serving,
  run: Run,
): Serving {
  if (!ordinary || !('run' in ordinary)) return ordinary;
  const either: Run = (design, request) => (isEquivalence(design.spec) ? run : ordinary.run)(design, request);
  return { ...ordinary, run: either };
}

function analyseEquivalenceRows(design: SequentialDesign, { bytes, query }: Rows<RowQuery>): Analysis {
  const two = twoTestsOf(design);
  return analyseRows(two.designs[0], bytes, query, (statisticsOf, options) =>
    analyseBothTests(two, [statisticsOf(two.designs[0]), statisticsOf(two.designs[1])], options),
  );
}

export const operationsWithEquivalence: Operations<SequentialDesign> = {
  ...ordinaryOperations,
  characteristics: orEquivalence(ordinaryOperations.characteristics, equivalenceCharacteristics),
  boundaries: orEquivalence(ordinaryOperations.boundaries, equivalenceBoundaries),
  analyses: orEquivalence(ordinaryOperations.analyses, analyseEquivalence),
  rows: orEquivalence(ordinaryOperations.rows, analyseEquivalenceRows),
  efficiency: orEquivalence(ordinaryOperations.efficiency, () => {
    throw noAnswer(
      '',
      'This is an equivalence design, and the optimum is known only for a test of one null. Compare expected sizes with GET /designs/{id}/comparison.',
    );
  }),
};
