// What a simulated trial does with data that a route would refuse. Each becomes a warning.
import type { SimulationCounts } from '../counts.ts';

export type WarningFlags = Record<'untestable' | 'short' | 'stalled' | 'unchanged', () => void>;

export function warningFlagsOf(counts: SimulationCounts): WarningFlags {
  return {
    untestable: counts.trialWarning(
      'no-statistic',
      'a look had data that allow no test, and z was taken as 0.',
    ),
    short: counts.trialWarning(
      'events-not-reached',
      'the events for a look never came, and the final analysis was made at the last event.',
    ),
    stalled: counts.trialWarning(
      'information-stalled',
      'the estimated information fell or hardly grew at a look, and was taken to have grown a little.',
    ),
    unchanged: counts.trialWarning(
      'not-reestimated',
      'the data gave the rule no answer, and the size was left as it was.',
    ),
  };
}
