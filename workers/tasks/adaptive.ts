import { analyseClosed } from '../../src/adaptive/analyse-closed.ts';
import { analyseCombination } from '../../src/adaptive/analyse-combination.ts';
import { fisherBounds } from '../../src/adaptive/describe-test.ts';
import { reestimate } from '../../src/adaptive/sample-size.ts';
import { analyseCohorts } from '../../src/adaptive/survival-cohorts.ts';

export const adaptiveTasks = {
  fisherBounds,
  combinationTest: analyseCombination,
  closedTest: analyseClosed,
  sampleSize: reestimate,
  survivalCohorts: analyseCohorts,
};
