// A design's main figures and its looks, in whole numbers where it has them, and with dates.

import type { Design, Look, Table } from '../api/answers.ts';
import { amount, column, day, percent, sizeText } from '../figures.ts';
import { choiceLabel } from '../form/words.ts';
import type { Tile } from '../parts/tables.tsx';

export const DAYS_IN = { days: 1, weeks: 7, months: 365.25 / 12, years: 365.25 };

/** How a design's times become dates. It is no part of the design. */
export interface Calendar {
  start: string;
  unit: keyof typeof DAYS_IN;
}

export function dateAt({ start, unit }: Calendar, time: number): string {
  return day(Date.parse(start) + Math.round(time * DAYS_IN[unit]) * 86_400_000);
}

export function wholeLooks({ looks = [], rounded }: Design): Look[] {
  return looks.map((look, k) => ({ ...look, ...rounded?.looks[k] }));
}

export function tilesOf(design: Design, calendar: Calendar): Tile[] {
  if (design.hypotheses) {
    return design.hypotheses.map(({ name, design: own }) => ({
      label: name,
      value: sizeText(wholeLooks(own).at(-1) ?? {}),
      detail: `power ${percent(own.power ?? 0)}, taken alone`,
    }));
  }
  const last = wholeLooks(design).at(-1) ?? {};
  const tile = (label: string, value: number | undefined, expected?: number): Tile[] => {
    const detail = expected === undefined ? undefined : `${amount(expected)} expected under H₁`;
    return value === undefined ? [] : [{ label, value: amount(value), detail }];
  };
  const sizes = [
    ...tile('Maximum events', last.events, design.events?.expectedAlternative),
    ...tile('Maximum subjects', last.sampleSize, design.sampleSize?.expectedAlternative),
  ];
  const { power, inflationFactor, information, duration } = design;
  const time = last.time ?? duration?.max;
  const inflation =
    inflationFactor === undefined ? undefined : `${inflationFactor.toFixed(3)} × a fixed design’s size`;
  return [
    ...(sizes.length > 0
      ? sizes
      : tile('Maximum information', information?.max, information?.expectedAlternative)),
    ...(time === undefined
      ? []
      : [
          {
            label: 'Last look',
            value: dateAt(calendar, time),
            detail: `after ${amount(time)} ${calendar.unit}`,
          },
        ]),
    ...(power === undefined ? [] : [{ label: 'Power', value: percent(power), detail: inflation }]),
  ];
}

export function scheduleOf(design: Design, calendar: Calendar): Table | undefined {
  const looks = wholeLooks(design);
  if (!looks.some(({ time }) => time !== undefined)) return undefined;
  return {
    caption: 'When the looks are expected',
    columns: [
      ...column('Look', looks, (_, k) => k + 1),
      ...column('Events', looks, (look) => look.events, amount),
      ...column('Subjects', looks, (look) => look.sampleSize, amount),
      ...column(choiceLabel(calendar.unit), looks, (look) => look.time, amount),
      ...column(
        'Date',
        looks,
        (look) => look.time,
        (time) => dateAt(calendar, time),
      ),
    ],
    note: 'Under the design effect.',
  };
}
