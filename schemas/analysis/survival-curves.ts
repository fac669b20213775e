import { integer, list, nullable, number, optional, output, type Static, text } from '../fields.ts';

const reached = (what: string): ReturnType<typeof nullable<ReturnType<typeof number>>> =>
  nullable('Null if it has not been reached.', number(what));

const SurvivalCurve = output(
  'A Kaplan-Meier estimate.',
  {
    n: integer('Subjects.'),
    events: integer('Their events.'),
    median: output(
      'The median time to the event, with a 95% interval from the log-log limits of the curve.',
      {
        estimate: reached('The median.'),
        lower: reached('The lower limit.'),
        upper: reached('The upper limit.'),
      },
    ),
    longest: number('The longest time observed, where the curve ends.'),
    atRisk: list('At each of times.', integer('Subjects still followed.')),
    steps: list(
      'The curve after each event time. Steps that together are under 0.002 are joined.',
      output('One step.', { time: number('Its time.'), survival: number('The estimate from then on.') }),
    ),
    censored: list(
      'Times of censoring, for a plot. Those that would overlap are given once.',
      number('A time.'),
    ),
  },
  { title: 'SurvivalCurve' },
);
export type SurvivalCurve = Static<typeof SurvivalCurve>;

export const SurvivalCurves = output(
  'The times to the event at the last look, not adjusted for strata or covariates.',
  {
    timeUnit: optional(text('days, weeks, months or years, if the file or the query shows it.')),
    times: list('Where the numbers at risk are counted.', number('A time from entry.')),
    control: optional(SurvivalCurve),
    treatment: SurvivalCurve,
    pooled: SurvivalCurve,
    medianFollowUp: reached('By the reverse Kaplan-Meier method, over all subjects.'),
  },
  { title: 'SurvivalCurves' },
);
export type SurvivalCurves = Static<typeof SurvivalCurves>;
