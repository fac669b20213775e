// The operations of a design from POST /designs, which differ where it has equivalence margins.

import type { Analysis } from '../../schemas/analysis/analysis.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import { Boundaries, BoundariesRequest } from '../../schemas/design/boundaries.ts';
import type { SequentialDesign } from '../../schemas/design/design.ts';
import { analyseRows } from '../data/analyse-rows.ts';
import { scalesOf } from '../design/stored.ts';
import { analyseBothTests, analyseEquivalence } from '../equivalence/analyse.ts';
import { equivalenceBoundaries, equivalenceCharacteristics, twoTestsOf } from '../equivalence/operations.ts';
import { isEquivalence } from '../equivalence/tests.ts';
import { noAnswer } from '../refusal.ts';
import { forecasts } from './forecasting.ts';
import { type Refused, type Rows, type Served, served } from './kind.ts';
import type { OperationName } from './operations.ts';
import { ordinaryOperations } from './ordinary-operations.ts';

type Run = Served<SequentialDesign>['run'];

/** The same schemas and view, with `run` for an equivalence design. */
function orEquivalence(ordinary: Served<SequentialDesign> | Refused, run: Run): typeof ordinary {
  if (!('run' in ordinary)) return ordinary;
  const either: Run = (design, request) => (isEquivalence(design.spec) ? run : ordinary.run)(design, request);
  return { ...ordinary, run: either };
}

function analyseEquivalenceRows(design: SequentialDesign, { bytes, query }: Rows<RowQuery>): Analysis {
  const two = twoTestsOf(design);
  return analyseRows(two.designs[0], bytes, query, (statisticsOf, options) =>
    analyseBothTests(two, [statisticsOf(two.designs[0]), statisticsOf(two.designs[1])], options),
  );
}

const { forecast, forecastRows } = forecasts<SequentialDesign>(
  served(BoundariesRequest, Boundaries, equivalenceBoundaries),
  (design) => scalesOf(twoTestsOf(design).designs[0]).endpoint,
);

const FOR_EQUIVALENCE: Partial<Record<OperationName, Run>> = {
  characteristics: equivalenceCharacteristics,
  boundaries: equivalenceBoundaries,
  analyses: analyseEquivalence,
  rows: analyseEquivalenceRows,
  forecast: forecast.run,
  forecastRows: forecastRows.run,
};

function refuse(): never {
  throw noAnswer(
    '',
    'This is an equivalence design, which tests two nulls, and this method follows the test of one. Make a design with one margin as nullEffect to study that test alone.',
  );
}

export const operationsWithEquivalence = Object.fromEntries(
  Object.entries(ordinaryOperations).map(([name, ordinary]) => [
    name,
    orEquivalence(ordinary, FOR_EQUIVALENCE[name as OperationName] ?? refuse),
  ]),
) as typeof ordinaryOperations;
