import { ClosedTestAnswer, ClosedTestRequest } from '../schemas/adaptive/closed-tests.ts';
import {
  CombinationTestAnswer,
  CombinationTestRequest,
  FisherBoundsAnswer,
  FisherBoundsRequest,
} from '../schemas/adaptive/combination-tests.ts';
import { SampleSizeAnswer, SampleSizeRequest } from '../schemas/adaptive/sample-size.ts';
import { SurvivalCohortsAnswer, SurvivalCohortsRequest } from '../schemas/adaptive/survival-cohorts.ts';
import { problems } from '../schemas/common.ts';
import { type Routes, sendConfidential } from './plugin.ts';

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
] as const;

export const adaptiveRoutes: Routes = async (app, { pool }) => {
  for (const { path, task, answer, description, ...rest } of OPERATIONS) {
    const schema = {
      ...rest,
      tags: ['Adaptive'],
      description: `${description} Nothing is stored, cached or logged.`,
      response: { 200: answer, ...problems },
    };
    app.post(
      `/adaptive/${path}`,
      { schema, config: { needs: task === 'fisherBounds' ? [] : ['outcomes'] } },
      async (request, reply) => sendConfidential(reply, await pool.run(task, request.body)),
    );
  }
};
