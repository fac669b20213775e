// The share of each error that is spent as the trial goes on.
import { spendingOf } from '../../design/bounds/families.ts';
import { last } from '../../numerics/arrays.ts';
import { errorName, SIDES, type Side } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import { significant } from '../figures.ts';
import { legendName, type Progress, progressAxis, progressOf } from './axes.ts';
import { type Chart, PENS, type Point } from './chart.ts';

const STEPS = 100;

interface Spent {
  total: number;
  line: Point[];
  dots: Point[];
}

/** The spending function where the looks lie on it, and otherwise straight lines between the looks. */
function spentBy(side: Side, { design, bounds, display }: DesignView, progress: Progress): Spent | undefined {
  const { looks } = design;
  const [family, total] = [bounds[side], last(looks)[side]?.spent];
  if (!family || !total) return undefined;
  let spent = 0;
  const dots = looks.map((look) => {
    spent = look[side]?.spent ?? spent;
    return { x: progress.at(look), y: spent / total };
  });
  const fractions = looks.map((look) => look.fraction);
  const spending = family.family === 'counts' ? undefined : spendingOf(family, fractions);
  const tail = side === 'efficacy' ? total / display.sides : total;
  const share = (time: number): number => (spending && time > 0 ? spending(tail, 0, time) / tail : 0);
  const follows = spending && dots.every(({ y }, k) => Math.abs(y - share(fractions[k])) < 1e-4);
  const times = [...Array.from({ length: STEPS }, (_, i) => i / STEPS), ...fractions].sort((a, b) => a - b);
  const line = follows
    ? times.map((time) => ({ x: time * last(dots).x, y: share(time) }))
    : [{ x: 0, y: 0 }, ...dots];
  return { total, line, dots };
}

/** Overlaid designs show α alone. */
export function spendingChart(views: readonly DesignView[]): Chart {
  const progress = progressOf(views);
  const one = views.length === 1;
  const drawn = one
    ? SIDES.map((side) => ({ view: views[0], side }))
    : views.map((view) => ({ view, side: 'efficacy' as const }));
  const series = drawn.flatMap(({ view, side }, i) => {
    const spent = spentBy(side, view, progress);
    if (!spent) return [];
    const error = `${errorName(side, view.display)} (${side} bound), ${significant(spent.total, 3)} in all`;
    return [{ name: one ? error : legendName(view, i), pen: PENS[i], lines: [spent.line], dots: spent.dots }];
  });
  return {
    title: 'Error spending',
    x: progressAxis(progress, Math.max(...views.map(({ design }) => progress.at(last(design.looks))))),
    y: {
      label: `Cumulative share of ${series.length > views.length ? 'the error' : 'α'} spent`,
      domain: [0, 1],
      percent: true,
    },
    series,
  };
}
