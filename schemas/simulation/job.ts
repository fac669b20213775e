import { Fault, Problem } from '../common.ts';
import { choice, integer, list, number, optional, output, type Static, text } from '../fields.ts';
import { lenientQuery, TableQuery } from '../views/formats.ts';
import { SimulationResult } from './result.ts';

const JobStatus = choice('A job is queued, then running, and ends in one of the other three.', [
  'queued',
  'running',
  'done',
  'failed',
  'cancelled',
]);
export type JobStatus = Static<typeof JobStatus>;

export const JobError = output('Why the job failed.', {
  detail: Problem.properties.detail,
  code: optional(Problem.properties.code),
  errors: list('Each fault found.', Fault),
});
export type JobError = Static<typeof JobError>;

export const Job = output(
  'A simulation, and its result once it is done.',
  {
    id: text('A hash of the normalised request, its seed and the revision of the method.'),
    status: JobStatus,
    type: optional(text('In a list of finished jobs: the type of simulation.')),
    progress: number('The share of the work that is saved, from 0 to 1.', { minimum: 0, maximum: 1 }),
    secondsLeft: optional(number('While running: the time left at the pace of the last 20 seconds.')),
    createdAt: text('When it was accepted, as ISO 8601 in UTC.'),
    startedAt: optional(text('When work began.')),
    finishedAt: optional(text('When it ended.')),
    engine: text('The release that accepted it.'),
    result: optional(SimulationResult),
    error: optional(JobError),
  },
  { title: 'Job' },
);
export type Job = Static<typeof Job>;

export const JobList = output(
  'Unfinished jobs, which count against the limit, or one page of finished ones.',
  {
    jobs: list(
      'Queued and running jobs, oldest first; or finished jobs without their results, latest first.',
      Job,
    ),
    next: optional(text('If there are more finished jobs: send this as after.')),
  },
  { title: 'JobList' },
);

export const JobListQuery = lenientQuery('Which jobs to list.', {
  status: optional(
    choice('unfinished if left out. finished is done, failed and cancelled together.', [
      'unfinished',
      'finished',
      'done',
      'failed',
      'cancelled',
    ]),
  ),
  limit: optional(
    integer('For finished jobs: the most to list, 50 if left out.', { minimum: 1, maximum: 200 }),
  ),
  after: optional(text('For finished jobs: the next of the page before.', { minLength: 1, maxLength: 100 })),
});
export type JobListQuery = Static<typeof JobListQuery>;

export const JobQuery = lenientQuery('The form of the answer.', TableQuery.properties);

export const JobEvents = {
  description: 'A stream that ends with the job.',
  content: {
    'text/event-stream': {
      schema: text(
        '`progress` events with status, progress and secondsLeft; then one `done`, `failed` or `cancelled` event with the whole job.',
      ),
    },
  },
};
