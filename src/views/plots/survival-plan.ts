// What a survival design assumes: its curves, its enrolment and events, and its average hazard ratio.

import type { Recruitment } from '../../endpoints/endpoint.ts';
import { ARMS, survivalIn } from '../../endpoints/survival/population.ts';
import { last } from '../../numerics/arrays.ts';
import { noAnswer } from '../../refusal.ts';
import type { DesignView } from '../designs/view.ts';
import { count, inUnit, significant } from '../figures.ts';
import { type Axis, type Chart, extent, FAINT, type Label, PENS, type Point, type Series } from './chart.ts';

const STEPS = 120;

/** More looks than this are marked, but only the last is labelled. */
const MOST_LABELS = 6;

type SurvivalPlot = 'survival' | 'events' | 'hazard-ratio';

function recruitmentOf({ design, display }: DesignView): Recruitment | undefined {
  return design.events && display.endpoint.calendar?.recruit(design.events.max);
}

export function hasSurvivalPlots(view: DesignView): boolean {
  return view.display.endpoint.population !== undefined && view.design.duration !== undefined;
}

function traced(until: number, value: (time: number) => number, from = 0): Point[] {
  return Array.from({ length: STEPS + 1 - from }, (_, step) => {
    const x = (until * (step + from)) / STEPS;
    return { x, y: value(x) };
  });
}

function timeAxis(name: string, until: number, { timeUnit }: DesignView): Axis {
  return { label: inUnit(name, timeUnit), domain: [0, until] };
}

/** A guide at each look's date, and a label to the left of its dot, on the side that the curve leaves free. */
function lookMarks(
  dots: readonly Point[],
  y: Axis,
  written: (value: number) => string,
  fallsTo: (dot: Point) => boolean = () => false,
): { guides: Series; labels: Label[] } {
  const labels = dots.flatMap((dot, k): Label[] =>
    dots.length > MOST_LABELS && k < dots.length - 1
      ? []
      : [
          {
            ...dot,
            text: `Look ${k + 1}: ${written(dot.y)}`,
            anchor: 'end',
            dx: -6,
            dy: fallsTo(dot) ? 11 : -9,
          },
        ],
  );
  return { guides: { pen: FAINT, lines: dots.map(({ x }) => y.domain.map((at) => ({ x, y: at }))) }, labels };
}

export function assumptionChart(name: SurvivalPlot, views: readonly DesignView[]): Chart {
  const [view] = views;
  const { population, scale } = view.display.endpoint;
  const recruitment = hasSurvivalPlots(view) ? recruitmentOf(view) : undefined;
  if (!population || !recruitment) {
    throw noAnswer(
      '/name',
      `${name}.svg needs a survival design with a control arm and accrual, and this design has none.`,
    );
  }
  if (views.length > 1) throw noAnswer('/with', `${name}.svg shows one design. Leave with out.`);
  const dates = view.design.looks.map((look) => look.time ?? 0);
  const end = view.design.duration?.max ?? last(dates);
  const calendar = timeAxis('Time from the first entry', end, view);

  if (name === 'survival') {
    const until = Math.min(end, population.maxFollowUp);
    return {
      title: `Assumed survival${population.strata.length > 1 ? ', over all strata' : ''}`,
      x: timeAxis('Time since entry', until, view),
      y: { label: 'Without the event', domain: [0, 1], percent: true },
      series: ARMS.map((arm, j) => ({
        name: j > 0 ? 'Treatment' : population.shares.control > 0 ? 'Control' : 'Reference',
        pen: PENS[1 - j],
        lines: [traced(until, (time) => survivalIn(population, arm, time))],
      })),
    };
  }
  if (name === 'events') {
    const events = (time: number): number => recruitment.sizeBy?.(time, scale.designEffect) ?? 0;
    const y: Axis = { label: 'Subjects and events', domain: [0, 1.08 * recruitment.subjectsAt(end)] };
    const dots = dates.map((x) => ({ x, y: events(x) }));
    const { guides, labels } = lookMarks(dots, y, count);
    const series = [
      { name: 'Subjects entered', pen: PENS[1], lines: [traced(end, recruitment.subjectsAt)] },
      { name: 'Events under the design effect', pen: PENS[0], lines: [traced(end, events)], dots },
    ];
    return { title: 'Enrolment and events', x: calendar, y, series: [guides, ...series], labels };
  }
  const average = (time: number): number => recruitment.averageHazardRatio?.(time) ?? 1;
  const line = traced(end, average, 1);
  const [lowest, highest] = extent([1, ...line.map((point) => point.y)]);
  const y: Axis = { label: 'Average hazard ratio', domain: [lowest / 1.05, highest * 1.05], log: true };
  const dots = dates.map((x) => ({ x, y: average(x) }));
  const { guides, labels } = lookMarks(
    dots,
    y,
    (ratio) => significant(ratio, 3),
    (dot) => average(0.9 * dot.x) > dot.y,
  );
  guides.lines.push(calendar.domain.map((x) => ({ x, y: 1 })));
  return {
    title: 'Average hazard ratio',
    x: calendar,
    y,
    series: [guides, { pen: PENS[0], lines: [line], dots }],
    labels,
  };
}
