// The table of each adaptive answer, by the name of its task or operation.
import { assuranceTable } from '../assurance.ts';
import type { Tabular } from '../render/table-formats.ts';
import { biasTable, redesignTable, sampleSizeTable } from './changes.ts';
import { closedTestTable } from './closed-tests.ts';
import { combinationTable, fisherBoundsTable } from './combination-tests.ts';
import { dropTheLosersTable, enrichmentRuleTable, selectBestTable, shortTermTable } from './plans.ts';

export const ADAPTIVE_TABLES = {
  fisherBounds: fisherBoundsTable,
  combinationTest: combinationTable,
  closedTest: closedTestTable,
  survivalCohorts: closedTestTable,
  sampleSize: sampleSizeTable,
  selectBest: selectBestTable,
  dropTheLosers: dropTheLosersTable,
  shortTerm: shortTermTable,
  enrichmentRule: enrichmentRuleTable,
  redesign: redesignTable,
  bias: biasTable,
  assurance: assuranceTable,
} satisfies Record<string, (answer: never) => Tabular>;

export type AdaptiveAnswer = keyof typeof ADAPTIVE_TABLES;
