// The fit of events and dropout to counts alone. They cannot show a shape, so only the two levels are fitted, to the
// multinomial counts of subjects with an event, lost, and without either.
import type { Warning } from '../../schemas/common.ts';
import type { FittedModel, Forecast } from '../../schemas/forecast/forecast.ts';
import { sum } from '../numerics/arrays.ts';
import { AccrualShape, STEADY } from './accrual.ts';
import { conflicts, conflictWarning, ratePrior, type StartingBelief } from './belief.ts';
import { isConstant } from './hazard-models.ts';
import { DRAWS, deviates, laplace, STREAMS } from './posterior.ts';
import { BINS, between, type Incidence, incidenceOf } from './time-grid.ts';
import { type EventFit, NO_DROPOUT, nothingToFit } from './trial-state.ts';

/** The subjects are taken to have entered in this many equal groups, spread as the design's accrual is. */
const ENTRY_GROUPS = 32;

const CONSTANT = new Float64Array(BINS).fill(1);

export interface CountedTrial {
  soFar: Forecast['soFar'] & { events: number };
  /** From the first entry to the cutoff, and to the last entry. */
  elapsed: number;
  accrualDays: number;
}

function daysFollowed(
  { soFar, elapsed, accrualDays }: CountedTrial,
  { accrual, followUpDays }: StartingBelief,
): number[] {
  const planned = accrual && new AccrualShape(accrual);
  const expected = planned?.total(accrualDays) ?? 0;
  const shape = planned && expected > 0 && !conflicts(soFar.subjects, expected) ? planned : STEADY;
  const dayOf = (group: number): number =>
    shape.dayOf((shape.total(accrualDays) * (group + 0.5)) / ENTRY_GROUPS);
  return Array.from({ length: ENTRY_GROUPS }, (_, group) => Math.min(elapsed - dayOf(group), followUpDays));
}

export function fitCounts(
  trial: CountedTrial,
  belief: StartingBelief,
): { fit: EventFit; warnings: Warning[] } {
  const { subjects, events, dropouts } = trial.soFar;
  const followed = daysFollowed(trial, belief);
  const share = (atEdges: Float64Array): number =>
    sum(followed.map((days) => between(atEdges, days))) / ENTRY_GROUPS;
  const { eventHazards, dropoutHazard = 0 } = belief;
  const planned = incidenceOf(
    eventHazards ?? CONSTANT.map(() => 0),
    CONSTANT.map(() => dropoutHazard),
  );
  const expected = {
    events: subjects * share(planned.events),
    dropouts: subjects * (1 - share(planned.events) - share(planned.atRisk)),
  };
  const believesEvents = expected.events > 0 && !conflicts(events, expected.events);
  const believesDropout =
    dropoutHazard > 0 && (dropouts === undefined || !conflicts(dropouts, expected.dropouts));
  if (!believesEvents && events === 0) throw nothingToFit('/soFar/events');

  const shape = (believesEvents && eventHazards) || CONSTANT;
  const anyDropout = believesDropout || (dropouts ?? 0) > 0;
  const rough = (count: number): number => Math.log(count / ((subjects * sum(followed)) / ENTRY_GROUPS));
  const start = [
    believesEvents ? 0 : rough(events),
    believesDropout ? Math.log(dropoutHazard) : rough(dropouts || 1),
  ];
  const priors = [believesEvents, believesDropout].map((believed, i) =>
    ratePrior(believed ? start[i] : undefined, start[i]),
  );
  const incidenceAt = ([level, loss]: readonly number[]): Incidence => {
    const [multiple, lost] = [Math.exp(level), anyDropout ? Math.exp(loss) : 0];
    return incidenceOf(
      shape.map((hazard) => hazard * multiple),
      new Float64Array(BINS).fill(lost),
    );
  };
  const logPosterior = (parameters: readonly number[]): number => {
    const incidence = incidenceAt(parameters);
    const [had, clear] = [share(incidence.events), share(incidence.atRisk)];
    const cells =
      dropouts === undefined
        ? [
            [events, had],
            [subjects - events, 1 - had],
          ]
        : [
            [events, had],
            [dropouts, 1 - had - clear],
            [subjects - events - dropouts, clear],
          ];
    return sum([
      ...cells.map(([count, chance]) => (count > 0 ? count * Math.log(chance) : 0)),
      ...priors.map((prior, i) => prior(parameters[i])),
    ]);
  };
  const posterior = laplace(logPosterior, start);
  if (!posterior) throw nothingToFit('/soFar/events');

  // Those without an event are more often the recent entrants; if dropouts were not counted, some are already lost.
  const fitted = incidenceAt(posterior.mode);
  const eventFree =
    (subjects - events - (dropouts ?? 0)) /
    (dropouts === undefined ? 1 - share(fitted.events) : share(fitted.atRisk));
  const groups = followed
    .filter((days) => days < belief.followUpDays)
    .map((days) => ({
      subjects: (eventFree * between(fitted.atRisk, days)) / ENTRY_GROUPS || 0,
      followed: days,
      unseen: 0,
    }));
  const limit = 'Counts cannot show how a hazard changes with time; subject rows can.';
  const dropout: FittedModel = {
    model: 'exponential',
    why:
      dropouts === undefined
        ? 'Dropouts were not counted, so the design’s hazard stands.'
        : `A constant hazard was fitted to ${dropouts} dropouts.`,
  };
  return {
    fit: {
      incidences: Array.from({ length: DRAWS }, (_, j) =>
        incidenceAt(
          posterior.at([STREAMS.events[0], STREAMS.dropout[0]].map((stream) => deviates(stream)[j])),
        ),
      ),
      groups,
      events: {
        model: isConstant(shape) ? 'exponential' : 'design',
        why: believesEvents
          ? `The design’s hazard was multiplied by ${Math.exp(posterior.mode[0]).toFixed(2)} to fit ${events} events. ${limit}`
          : `A constant hazard was fitted to ${events} events. ${limit}`,
      },
      dropout: anyDropout ? dropout : NO_DROPOUT,
    },
    warnings: [
      ...(expected.events > 0 && !believesEvents ? [conflictWarning('events', events, expected.events)] : []),
      ...(dropoutHazard > 0 && !believesDropout
        ? [conflictWarning('dropouts', dropouts ?? 0, expected.dropouts)]
        : []),
    ],
  };
}
