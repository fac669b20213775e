// Survival times in days, and how they stand to the calendar, which cutting at a date depends on.
import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import { type Column, cellFault, keyOf, mapCells } from '../values/column.ts';
import { isoDate } from '../values/date-text.ts';
import { readDates } from '../values/dates.ts';
import { readCensoring, readEvents } from '../values/flags.ts';
import { checkNoDates, dayNumberWarnings } from '../values/misplaced-dates.ts';
import { missingCodeWarnings } from '../values/missing-codes.ts';
import { readNumbers } from '../values/numbers.ts';
import { daysIn, inDays, type TimeUnit, unitName, unitsOf } from '../values/time-units.ts';
import type { Cohort } from './cohort.ts';
import { columnOf, columnsOf } from './sheet.ts';

export interface FollowUp {
  days: Float64Array;
  /** The time of an event on the day of entry. */
  firstDay: number;
  /** That of the file, if it is known. */
  unit?: TimeUnit;
}

const DAYS = { name: 'days', size: 1 };

/** ADaM's AVAL is ADT − STARTDT, or more often that plus 1. The rows with an ADT must all agree on which. */
function firstDayByDates(
  cohort: Cohort,
  ends: Column,
  times: Column,
  days: Float64Array,
): number | undefined {
  const { selection, entry } = cohort;
  const absent = mapCells(ends, selection.rows, ({ text }) => Number(selection.isMissing(text)));
  const timetable = selection.rows.map((_, i) => i).filter((i) => !absent[i]);
  if (timetable.length === 0) return undefined;
  const rows = timetable.map((i) => selection.rows[i]);
  const endDays = readDates(ends, rows, cohort.dateFormat, entry[0]).days;
  const elapsed = timetable.map((i, at) => endDays[at] - entry[i]);
  const offsets = timetable.map((i, at) => Math.round(days[i] - elapsed[at]) + 0);
  const odd = offsets.findIndex((offset) => offset !== offsets[0] || (offset !== 0 && offset !== 1));
  if (odd < 0) return offsets[0];
  throw cellFault(
    times,
    rows[odd],
    'firstDay',
    `, but ${ends.name} is ${elapsed[odd]} days after entry, so the rows do not show one way of counting time. If it is not in days, set timeUnit. To go by ${times.name} alone, set firstDay to the time of an event on the day of entry, 0 or 1.`,
  );
}

/** The days from the date of entry to that of the event or of censoring. `timeUnit` is the unit to count them in. */
function betweenDates(
  { sheet, selection, entry, dateFormat }: Cohort,
  { firstDay = 0, timeUnit = 'days' }: RowQuery,
): FollowUp {
  const [column] = columnsOf(sheet, 'end');
  const ends = readDates(column, selection.rows, dateFormat, entry[0]).days;
  const early = ends.findIndex((end, i) => end < entry[i]);
  if (early >= 0) {
    const rest = `, which is before that subject’s entry on ${isoDate(entry[early])}.`;
    throw cellFault(column, selection.rows[early], undefined, rest);
  }
  column.readAs = `entry is day ${firstDay}`;
  return {
    days: ends.map((end, i) => end - entry[i] + firstDay),
    firstDay,
    unit: { name: timeUnit, size: daysIn(timeUnit) ?? 1 },
  };
}

/** 1 for each subject whose time ends in an event. */
export function eventsOf({ sheet, selection: { rows } }: Cohort, { eventValues }: RowQuery): Float64Array {
  const [status] = columnsOf(sheet, 'event', 'censor');
  return status.role === 'censor' && !eventValues
    ? readCensoring(status, rows, sheet.warnings)
    : readEvents(status, rows, eventValues, sheet.warnings);
}

export function followUpOf(cohort: Cohort, query: RowQuery): FollowUp {
  const { sheet, selection } = cohort;
  const column = columnOf(sheet, 'time');
  if (!column) return betweenDates(cohort, query);
  checkNoDates(column, selection.rows);
  const times = readNumbers(column, selection.rows, cohort.style);
  const negative = times.findIndex((time) => time < 0);
  if (negative >= 0) {
    const advice = 'If it stands for no value, add it to missingValues and set missing=omit.';
    throw cellFault(
      column,
      selection.rows[negative],
      'missingValues',
      `, but a time must be 0 or more. ${advice}`,
    );
  }
  sheet.warnings.push(
    ...dayNumberWarnings(column, selection.rows, times),
    ...missingCodeWarnings(column, selection.rows, times),
  );
  const units = unitsOf(cohort, column, query);
  const unit = units && { name: unitName(units[0]), size: units[0] };
  if (!query.cutoffs) {
    if (units?.some((size) => size !== units[0])) return { days: inDays(times, units), firstDay: 0, unit };
    return { days: times, firstDay: 0, unit: unit && { ...unit, size: 1 } };
  }

  const days = units ? inDays(times, units) : times;
  const ends = columnOf(sheet, 'end');
  const byDates = ends && firstDayByDates(cohort, ends, column, days);
  const firstDay = query.firstDay ?? byDates;
  if (firstDay === undefined && keyOf(column.name) === 'aval') {
    sheet.warnings.push({
      code: 'first-day-assumed',
      message:
        'AVAL was read as the days after entry. If it counts the day of entry as day 1, set firstDay=1 or include ADT.',
    });
  }
  if (!units && days.some((time) => !Number.isInteger(time))) {
    sheet.warnings.push({
      code: 'time-unit-assumed',
      message:
        'Some times are not whole numbers, and all were read as days when cutting. Set timeUnit to confirm or change that.',
    });
  }
  column.readAs = `entry is day ${firstDay ?? 0}`;
  // Dates that agree show each time to be a whole day, though a month may have been taken as 30.44 of them.
  const timetable = byDates !== undefined && units?.some((unit) => unit !== 1);
  return { days: timetable ? days.map(Math.round) : days, firstDay: firstDay ?? 0, unit: unit ?? DAYS };
}
