// What a simulated trial does with data that a route would refuse. Each becomes a warning.
import type { Ledger } from '../counts.ts';

export type Notes = Record<'untestable' | 'short' | 'stalled' | 'unchanged', () => void>;

export function notesOf(ledger: Ledger): Notes {
  return {
    untestable: ledger.oddity('no-statistic', 'a look had data that allow no test, and z was taken as 0.'),
    short: ledger.oddity(
      'events-not-reached',
      'the events for a look never came, and the final analysis was made at the last event.',
    ),
    stalled: ledger.oddity(
      'information-stalled',
      'the estimated information fell or hardly grew at a look, and was taken to have grown a little.',
    ),
    unchanged: ledger.oddity(
      'not-reestimated',
      'the data gave the rule no answer, and the size was left as it was.',
    ),
  };
}
