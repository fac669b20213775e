// A full analysis beside rpact's, and how the cost of subject rows grows with their number.
import { AnalysisRequest } from '../schemas/analysis/analysis-request.ts';
import { DesignRequest } from '../schemas/design/design-request.ts';
import { analyse } from '../src/analysis/analyse.ts';
import { analyseRows } from '../src/data/analyse-rows.ts';
import { planDesign } from '../src/design/planning/design.ts';
import { normaliseDesign } from '../src/design/planning/normalise.ts';
import type { MonitoredDesign } from '../src/design/stored.ts';
import { Refusal } from '../src/refusal.ts';
import { validatorFor } from '../src/service/validation/validator.ts';
import { milliseconds, type Row, timeCall, timeInR, versus } from './measure.ts';
import { asCsv, trialRows } from './trial-rows.ts';

const CUTOFFS = ['2021-09-30', '2022-03-31', '2022-09-30', '2023-03-31', '2023-12-31'];

function survivalDesign(looks: number | number[], maxEvents: number, hazardRatio: number): MonitoredDesign {
  const request = { looks, maxEvents, endpoint: { type: 'survival', hazardRatio } };
  return planDesign(normaliseDesign(validatorFor(DesignRequest)(request)));
}

function againstRpact(): Row {
  const design = survivalDesign([205, 285, 387], 387, 0.75);
  const request = validatorFor(AnalysisRequest)({
    looks: [
      { events: 205, z: 1.87 },
      { events: 285, z: 2.9 },
    ],
  });
  const setup = `
    design <- getDesignGroupSequential(typeOfDesign = "asOF", informationRates = c(205, 285, 387) / 387)
    data <- getDataset(overallEvents = c(205, 285), overallLogRanks = c(-1.87, -2.9), overallAllocationRatios = c(1, 1))`;
  const theirs = timeInR('rpact', 'getAnalysisResults(design, data, directionUpper = FALSE)', setup);
  const ours = timeCall(() => JSON.stringify(analyse(design, request)));
  return versus('Two-look survival analysis with full inference', ours, 'rpact', theirs, 100);
}

/** From the bytes of a file with no treatment effect to the answer. */
function timeRows(count: number, covariates?: string[]): number {
  const design = survivalDesign(5, count, 0.95);
  const bytes = Buffer.from(asCsv(trialRows(count, 20_210_101, 1)));
  const query = { control: 'placebo', cutoffs: CUTOFFS, strata: ['region'], covariates };
  return timeCall(() => analyseRows(design, bytes, query));
}

function growth(model: string, covariates?: string[]): Row {
  const [small, large] = [10_000, 100_000].map((count) => timeRows(count, covariates));
  return {
    work: `100,000 rows, five cutoffs, stratified ${model}`,
    ours: milliseconds(large),
    against: `10,000 rows ${milliseconds(small)}`,
    ratio: large / small,
    atMost: 15,
  };
}

function refusal(): Row {
  const design = survivalDesign(5, 1000, 0.75);
  const [header, row] = asCsv(trialRows(1, 1)).split('\n');
  const bytes = Buffer.from(`${header}\n${`${row}\n`.repeat(500_001)}`);
  const ours = timeCall(() => {
    try {
      analyseRows(design, bytes, { control: 'placebo' });
    } catch (error) {
      if (!(error instanceof Refusal && error.message.includes('too many rows'))) throw error;
    }
  });
  return { work: 'Refusing 500,001 rows', ours: milliseconds(ours), against: '' };
}

export function run(): Row[] {
  return [
    againstRpact(),
    growth('log-rank'),
    growth('Cox model with two covariates', ['age', 'grade']),
    refusal(),
  ];
}
