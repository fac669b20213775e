// What one stage of an adaptive trial showed.
import { ArmSummary } from '../analysis/analysis-request.ts';
import { input, number, optional, type Static } from '../fields.ts';

const STATISTIC = { minimum: -1000, maximum: 1000 };
const COUNT = { minimum: 1, maximum: 1e10 };
const INFORMATION = { minimum: 1e-30, maximum: 1e30 };

const LogRank = input(
  'A log-rank test of all data so far: z or hazardRatio, with events or information. Its increment is the stage.',
  {
    z: optional(number('The cumulative statistic; positive favours the treatment.', STATISTIC)),
    hazardRatio: optional(
      number('Treatment over control. It needs a survival endpoint.', { minimum: 1e-6, maximum: 1e6 }),
    ),
    events: optional(number('Events so far in the two arms compared.', COUNT)),
    information: optional(number('The variance of the unstandardised log-rank statistic.', INFORMATION)),
  },
  { title: 'CumulativeLogRank' },
);
export type LogRank = Static<typeof LogRank>;

export const Stage = input(
  'One stage, from its own data alone: p, z, t with degrees, estimate with standardError, or control and treatment. Only logRank is cumulative.',
  {
    p: optional(number('One-sided; small favours the treatment.', { minimum: 0, maximum: 1 })),
    z: optional(number('Positive favours the treatment.', STATISTIC)),
    t: optional(number('Positive favours the treatment. It needs degrees.', STATISTIC)),
    estimate: optional(
      number(
        'Treatment against control: a difference, or the logarithm of a ratio. The endpoint says which way is better; without one, higher is.',
        { minimum: -1e12, maximum: 1e12 },
      ),
    ),
    standardError: optional(number('Of the estimate.', { minimum: 1e-15, maximum: 1e15 })),
    degrees: optional(number('Degrees of freedom, for t or for an estimated standardError.', COUNT)),
    control: optional(ArmSummary),
    treatment: optional(ArmSummary),
    logRank: optional(LogRank),
    sampleSize: optional(number('Subjects of this stage, in all arms compared.', COUNT)),
    events: optional(number('Events of this stage, for survival.', COUNT)),
    information: optional(number('One over the variance of this stage’s estimate.', INFORMATION)),
  },
  { title: 'Stage' },
);
export type Stage = Static<typeof Stage>;
