import { analyseClosed } from '../../src/adaptive/closed-testing/analyse.ts';
import { analyseCohorts } from '../../src/adaptive/closed-testing/survival-cohorts.ts';
import { analyseCombination } from '../../src/adaptive/combination/analyse.ts';
import { fisherBounds } from '../../src/adaptive/combination/describe-test.ts';
import { enrichmentRule } from '../../src/adaptive/enrichment/optimal-rule.ts';
import { reestimate } from '../../src/adaptive/reestimation/sample-size.ts';
import { withShortTerm } from '../../src/delayed/planning/short-term.ts';
import { dropTheLosers } from '../../src/multiplicity/drop-the-losers/design.ts';

export const adaptiveTasks = {
  fisherBounds,
  combinationTest: analyseCombination,
  closedTest: analyseClosed,
  sampleSize: reestimate,
  survivalCohorts: analyseCohorts,
  enrichmentRule,
  dropTheLosers,
  shortTerm: withShortTerm,
};
