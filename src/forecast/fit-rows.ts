// The fit of events and dropout to blinded rows.
import type { StartingBelief } from './belief.ts';
import { type BlindedSubjects, contactRule, SWEPT_DAYS } from './contact.ts';
import type { RiskGroup } from './future-counts.ts';
import { type Exposure, fitHazard, NO_HAZARD } from './hazard-models.ts';
import { STREAMS } from './posterior.ts';
import { BINS, binOf, EDGES, incidenceOf, WIDTHS } from './time-grid.ts';
import { NO_DROPOUT, nothingToFit, type TrialState } from './trial-state.ts';

/** An event on the day of entry, and the day of the cutoff, each count part of a day at risk. */
const SHORTEST_DAYS = 0.25;

interface Tallied {
  events: Exposure;
  dropouts: Exposure;
  groups: RiskGroup[];
  eventDates: number[];
}

function tally(
  { entry, days, event }: BlindedSubjects,
  cutoff: number,
  allowed: number,
  followUpDays: number,
): Tallied {
  const [events, dropouts, daysAtRisk, ending] = Array.from({ length: 4 }, () => new Float64Array(BINS));
  const groups = new Map<number, RiskGroup>();
  const eventDates: number[] = [];
  for (let i = 0; i < days.length; i++) {
    const possible = cutoff - entry[i];
    const unseen = Math.min(possible, followUpDays) - days[i];
    const happened = event[i] > 0 && days[i] <= possible;
    const lost = !happened && unseen > allowed;
    const current = !happened && !lost && unseen <= SWEPT_DAYS;
    const followed = Math.max(SHORTEST_DAYS, current ? Math.min(possible + 0.5, followUpDays) : days[i]);
    const bin = binOf(followed);
    ending[bin]++;
    daysAtRisk[bin] += followed - EDGES[bin];
    if (happened) {
      events[bin]++;
      eventDates.push(entry[i] + Math.round(days[i]));
    } else if (lost) dropouts[bin]++;
    else if (followed < followUpDays) {
      const key = 2 * (bin >> 1) + Number(current);
      const group = groups.get(key) ?? { subjects: 0, followed: 0, unseen: 0 };
      group.subjects++;
      group.followed += (followed - group.followed) / group.subjects;
      group.unseen += ((current ? 0 : possible + 0.5 - followed) - group.unseen) / group.subjects;
      groups.set(key, group);
    }
  }
  for (let bin = BINS - 1, beyond = 0; bin >= 0; beyond += ending[bin--])
    daysAtRisk[bin] += beyond * WIDTHS[bin];
  const inOrder = [...groups].sort((a, b) => a[0] - b[0]).map(([, group]) => group);
  return {
    events: { counts: events, daysAtRisk },
    dropouts: { counts: dropouts, daysAtRisk },
    groups: inOrder,
    eventDates,
  };
}

export function stateOfEntries(entry: Float64Array, cutoff: number): TrialState {
  const entryDates = entry.slice().sort();
  return { firstEntry: entryDates[0], cutoff, soFar: { subjects: entry.length }, entryDates, warnings: [] };
}

export function stateOfRows(
  subjects: BlindedSubjects,
  cutoff: number,
  belief: StartingBelief,
  contactDays?: number,
): TrialState {
  const { followUpDays, dropoutHazard } = belief;
  const contact =
    contactDays === undefined
      ? contactRule(subjects, cutoff, belief)
      : { allowed: Math.max(contactDays, SWEPT_DAYS), warnings: [] };
  const tallied = tally(subjects, cutoff, contact.allowed, followUpDays);
  const events = fitHazard(tallied.events, belief.eventHazards, STREAMS.events, 'events');
  if (!events) throw nothingToFit('');
  const planned = dropoutHazard ? new Float64Array(BINS).fill(dropoutHazard) : undefined;
  const dropout = fitHazard(tallied.dropouts, planned, STREAMS.dropout, 'dropouts');
  return {
    ...stateOfEntries(subjects.entry, cutoff),
    soFar: {
      subjects: subjects.entry.length,
      events: tallied.eventDates.length,
      dropouts: tallied.dropouts.counts.reduce((total, count) => total + count),
    },
    eventDates: Float64Array.from(tallied.eventDates).sort(),
    eventFit: {
      incidences: events.draws.map((hazards, j) => incidenceOf(hazards, dropout?.draws[j] ?? NO_HAZARD)),
      groups: tallied.groups,
      events: events.summary,
      dropout: dropout?.summary ?? NO_DROPOUT,
    },
    warnings: [...contact.warnings, ...events.warnings, ...(dropout?.warnings ?? [])],
  };
}
