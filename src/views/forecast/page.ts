// A forecast as a plot of the count so far with the band to come, and as a page.
import type { Forecast } from '../../../schemas/forecast/forecast.ts';
import { last } from '../../numerics/arrays.ts';
import type { Document, PageBlock } from '../document.ts';
import { givenPercent } from '../figures.ts';
import { type Chart, FAINT, INK, type Label, PENS } from '../plots/chart.ts';
import { toSvg } from '../render/chart.ts';
import type { Markup } from '../render/markup.ts';
import { forecastTable } from './table.ts';

const MONTH_MS = (365.25 / 12) * 86_400_000;

/** With more targets their dates would overlap, and are left to the table. */
const MOST_LABELS = 8;

function forecastChart({ cutoff, level, observed, band, targets, soFar }: Forecast): Chart {
  const months = (date: string): number => (Date.parse(date) - Date.parse(cutoff)) / MONTH_MS;
  const what = soFar.events === undefined ? 'Subjects entered' : 'Events';
  const domain: [number, number] = [months(observed[0].date), Math.max(1, months(last(band).date))];
  const levels = targets.map(({ events, sampleSize, date }) => ({ y: events ?? sampleSize ?? 0, date }));
  const sofar = observed.map(({ date, count }) => ({ x: months(date), y: count }));
  const labels = levels.map(
    ({ y, date }): Label => ({
      x: domain[0],
      y,
      text: `${y}: ${date ?? 'may never come'}`,
      anchor: 'start',
      dx: 6,
      dy: -8,
    }),
  );
  return {
    title: `${what} so far, and the forecast`,
    note: `Shaded: ${givenPercent(level)} interval.`,
    x: { label: `Months from ${cutoff}`, domain },
    y: { label: what, domain: [0, 1.08 * Math.max(last(band).upper, last(levels).y)] },
    regions: [
      {
        colour: PENS[0].colour,
        spans: band.map(({ date, lower, upper }) => ({ x: months(date), y: lower, to: upper })),
      },
    ],
    series: [
      { name: 'So far', pen: INK, lines: [sofar], dots: [last(sofar)] },
      {
        name: 'Forecast (median)',
        pen: PENS[0],
        lines: [band.map(({ date, count }) => ({ x: months(date), y: count }))],
      },
      { name: 'Targets', pen: FAINT, lines: levels.map(({ y }) => domain.map((x) => ({ x, y }))) },
    ],
    labels: labels.length > MOST_LABELS ? [] : labels,
  };
}

export function forecastPlot(forecast: Forecast): Markup {
  return toSvg(forecastChart(forecast));
}

export function forecastPage(forecast: Forecast): Document<PageBlock> {
  const document = forecastTable(forecast).document();
  const caption = 'The count in both arms together, by the calendar.';
  return { ...document, blocks: [...document.blocks, { drawing: forecastPlot(forecast), caption }] };
}
