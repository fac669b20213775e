// The history of a trial: entries that are only ever added, each with a hash that covers the one before.
import type { Warning } from '../common.ts';
import { choice, integer, list, nullable, optional, output, type Static, text } from '../fields.ts';
import type { EnteredLook } from './trial.ts';

/** A look with its bounds. Its other fields are those of a look in the boundaries of its kind of design. */
export interface RecordedLook {
  look: number;
  final: boolean;
  date?: string;
  entered: EnteredLook;
  warnings: Warning[];
}

const entryFields = {
  entry: integer('Counted from 1.'),
  trial: text('The trial’s id.'),
  action: choice('What was done.', ['created', 'look-entered', 'look-amended']),
  at: text('When, in UTC, by the clock of the service.'),
  by: text('The name of the API key; anonymous if the service ran without keys.'),
  engine: text('The version of the service.'),
  methodRevision: integer('The revision of its numerical method.'),
  name: optional(text('On creation: the trial’s name.')),
  design: optional(text('On creation: the design’s id.')),
  kind: optional(text('On creation: the kind of the design.')),
  designHash: optional(text('On creation: the SHA-256 of the stored design’s JSON.')),
  look: optional(output('The look as it was issued, in the form that the trial shows.', {})),
  reason: optional(text('Why the look was amended.')),
  previous: nullable('Null in the first entry.', text('The hash of the entry before.')),
  hash: text('The SHA-256 of this entry without its hash, as JSON with sorted keys and no spaces.'),
};

export const HistoryEntry = output('One entry.', entryFields, { title: 'HistoryEntry' });
export type HistoryEntry = Omit<Static<typeof HistoryEntry>, 'look'> & { look?: RecordedLook };

export const TrialHistory = output(
  'Everything that was entered for a trial.',
  { trial: text('The trial’s id.'), entries: list('Oldest first.', HistoryEntry) },
  { title: 'TrialHistory' },
);
