// The planned looks as a protocol gives them: at whole events, with the time at which each is expected.
import type { ShownLook } from './bound-tables.ts';
import type { DesignView } from './designs/view.ts';
import type { Table } from './document.ts';
import { sentences } from './words.ts';

type Count = 'events' | 'sampleSize';

export function plannedLooks(
  { design, lookDates, timeUnit }: DesignView,
  counts: readonly Count[],
): ShownLook[] {
  const { looks, rounded } = design;
  if (!rounded && looks.every(({ time }) => time === undefined)) return looks;
  const byCalendar = lookDates?.() !== undefined;
  return looks.map((look, k) => {
    const whole = rounded?.looks[k];
    const time = byCalendar ? look.time : (whole?.time ?? look.time);
    const sizes = Object.fromEntries(counts.map((count) => [count, whole?.[count] ?? look[count]]));
    return { ...look, ...sizes, expected: time === undefined ? undefined : { time, unit: timeUnit } };
  });
}

/** `counts` are those to give in whole numbers. */
export function plannedBoundTables(view: DesignView, counts: readonly Count[]): Table[] {
  const { unit } = view.display.endpoint;
  const looks = plannedLooks(view, counts);
  const rounded =
    unit !== 'information' && looks.some((look, k) => look[unit] !== view.design.looks[k][unit]);
  const key = sentences(
    rounded &&
      `${unit === 'events' ? 'Events' : 'Subjects'} are in whole numbers, and the bounds are those at the information fractions shown.`,
    looks.some((look) => look.expected) && 'Times run from the first entry, under the design effect.',
  );
  const tables = view.boundTables(looks);
  const last = tables.length - 1;
  return key ? tables.with(last, { ...tables[last], note: sentences(tables[last].note, key) }) : tables;
}
