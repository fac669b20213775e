import { ClosedTestAnswer, ClosedTestRequest } from '../schemas/adaptive/closed-tests.ts';
import {
  CombinationTestAnswer,
  CombinationTestRequest,
  FisherBoundsAnswer,
  FisherBoundsRequest,
} from '../schemas/adaptive/combination-tests.ts';
import { EnrichmentRule, EnrichmentRuleRequest } from '../schemas/adaptive/enrichment-rule.ts';
import { SampleSizeAnswer, SampleSizeRequest } from '../schemas/adaptive/sample-size.ts';
import { SurvivalCohortsAnswer, SurvivalCohortsRequest } from '../schemas/adaptive/survival-cohorts.ts';
import { problems } from '../schemas/common.ts';
import { ShortTerm, ShortTermRequest } from '../schemas/delayed/short-term.ts';
import { DropTheLosers, DropTheLosersRequest } from '../schemas/multiplicity/drop-the-losers.ts';
import { SelectBest, SelectBestRequest } from '../schemas/multiplicity/select-best.ts';
import { formatField, inFormats, lenientQuery } from '../schemas/views/formats.ts';
import type { Routes } from './plugin.ts';
import { adaptiveFormats, sendAdaptive } from './send-outcomes.ts';

const OPERATIONS = [
  {
    path: 'fisher-bounds',
    task: 'fisherBounds',
    operationId: 'getFisherBounds',
    summary: 'Critical values of Fisher’s product test',
    description: 'From cumulative errors or spending functions, with early rejection and acceptance.',
    body: FisherBoundsRequest,
    answer: FisherBoundsAnswer,
  },
  {
    path: 'combination-tests',
    task: 'combinationTest',
    operationId: 'runCombinationTest',
    summary: 'Combine the stages of an adaptive trial',
    description: 'The decision so far and, on a stop, the overall p-value, interval and estimate.',
    body: CombinationTestRequest,
    answer: CombinationTestAnswer,
  },
  {
    path: 'sample-size',
    task: 'sampleSize',
    operationId: 'reestimateSampleSize',
    summary: 'Choose the size of the next stage',
    description:
      'By conditional power, a promising zone, a cost for each subject, or a new variance or rate.',
    body: SampleSizeRequest,
    answer: SampleSizeAnswer,
  },
  {
    path: 'closed-tests',
    task: 'closedTest',
    operationId: 'runClosedTest',
    summary: 'Test several doses or populations over stages',
    description: 'A combination test of every intersection, with hypotheses dropped on the way.',
    body: ClosedTestRequest,
    answer: ClosedTestAnswer,
  },
  {
    path: 'survival-cohorts',
    task: 'survivalCohorts',
    operationId: 'runSurvivalCohorts',
    summary: 'Test a survival trial cohort by cohort',
    description: 'A closed test from subjects’ times, valid when early outcomes chose the arm or population.',
    body: SurvivalCohortsRequest,
    answer: SurvivalCohortsAnswer,
  },
  {
    path: 'select-best',
    task: 'selectBest',
    operationId: 'selectBest',
    tags: ['Several arms'],
    summary: 'Select the best treatment, then test it',
    description: 'Thall, Simon and Ellenberg’s critical value, power, best stage sizes and decision.',
    body: SelectBestRequest,
    answer: SelectBest,
  },
  {
    path: 'drop-the-losers',
    task: 'dropTheLosers',
    operationId: 'planDropTheLosers',
    tags: ['Several arms'],
    summary: 'Size a trial that drops a fixed number of arms at each stage',
    description: 'Its critical value, power and sizes, over two or three stages.',
    body: DropTheLosersRequest,
    answer: DropTheLosers,
  },
  {
    path: 'enrichment-rule',
    task: 'enrichmentRule',
    operationId: 'findEnrichmentRule',
    summary: 'The enrichment rule with the highest expected gain',
    description:
      'Burnett and Jennison’s Bayes rule, beside the trials that do not adapt. format=svg or png draws its decision regions.',
    body: EnrichmentRuleRequest,
    answer: EnrichmentRule,
  },
  {
    path: 'short-term-endpoint',
    task: 'shortTerm',
    operationId: 'addShortTermEndpoint',
    tags: ['Delayed response'],
    summary: 'Add a short-term endpoint to a design for a delayed response',
    description: 'The information that it adds at each look, and the design that follows.',
    body: ShortTermRequest,
    answer: ShortTerm,
  },
] as const;

/** These take no outcomes, so a blinded key may call them. */
const BLINDED: readonly string[] = ['fisherBounds', 'dropTheLosers', 'shortTerm'];

/** These take milliseconds. */
const QUICK_TASKS: readonly string[] = ['fisherBounds', 'combinationTest', 'sampleSize'];

export const adaptiveRoutes: Routes = async (app, { pool }) => {
  for (const { path, task, answer, description, ...rest } of OPERATIONS) {
    const formats = adaptiveFormats(task);
    const schema = {
      tags: ['Adaptive'],
      ...rest,
      querystring: lenientQuery('The form of the answer.', { format: formatField(formats) }),
      description: `${description} Nothing is stored, cached or logged.`,
      response: { 200: inFormats(answer, formats), ...problems },
    };
    app.post(
      `/adaptive/${path}`,
      { schema, config: { needs: BLINDED.includes(task) ? [] : ['outcomes'] } },
      async (request, reply) =>
        sendAdaptive(
          request,
          reply,
          pool,
          task,
          await pool.run(task, request.body, { quick: QUICK_TASKS.includes(task) }),
        ),
    );
  }
};
