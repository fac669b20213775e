// Power and expected size against the true effect.

import { effectsAt } from '../../design/planning/characteristics.ts';
import { sum } from '../../numerics/arrays.ts';
import { noAnswer } from '../../refusal.ts';
import { MEASURES, type Measure, measuresOf } from '../design-parts.ts';
import type { DesignView, ShownScenario } from '../designs/view.ts';
import { amount, inUnit, percent } from '../figures.ts';
import { listed } from '../words.ts';
import { allAlike, effectLabel, legendName } from './axes.ts';
import { type Axis, type Chart, extent, FAINT, type Label, PENS, type Point, type Series } from './chart.ts';

/** Multiples of the design effect from −0.5 to 2, through every quarter. */
function multiplesFor({ costly }: DesignView): number[] {
  const perUnit = costly ? 4 : 20;
  return Array.from({ length: 2.5 * perUnit + 1 }, (_, step) => step / perUnit - 0.5);
}

const computed = new WeakMap<DesignView, ShownScenario[]>();

/** One set of effects serves a report's table and both of its curves. */
export function scenariosOf(view: DesignView): ShownScenario[] {
  const scenarios =
    computed.get(view) ?? view.scenarios(effectsAt(view.display.endpoint, multiplesFor(view)));
  computed.set(view, scenarios);
  return scenarios;
}

export function multipleOf({ display }: DesignView, effect: number): number {
  const { toTheta, designEffect } = display.endpoint.scale;
  return toTheta(effect) / toTheta(designEffect);
}

export const EXPECTED = {
  information: 'expectedInformation',
  sampleSize: 'expectedSampleSize',
  events: 'expectedEvents',
  duration: 'expectedDuration',
} as const;

export const stopsEarly = (chances: readonly number[]): number => Math.min(1, sum(chances.slice(0, -1)));

/** The endpoint's effect, or its multiples for designs that share none. */
function effectAxis(views: readonly DesignView[]): {
  axis: Axis;
  at(view: DesignView, effect: number): number;
} {
  const shared = allAlike(views, effectLabel);
  const at = shared ? (_: DesignView, effect: number): number => effect : multipleOf;
  const domain = extent(views.flatMap((view) => scenariosOf(view).map(({ effect }) => at(view, effect))));
  const label = shared
    ? `True ${effectLabel(views[0]).toLowerCase()}${views.some(({ display }) => display.arms) ? ' of one treatment' : ''}`
    : 'True effect over the design effect';
  return { axis: { label, domain, log: shared && views[0].display.endpoint.scale.ratio }, at };
}

type Value = (scenario: ShownScenario) => number | undefined;

/** A curve for each design, with dots at its null and design effects. One design's dots are labelled. */
function curveChart(views: readonly DesignView[], title: string, y: Axis, value: Value): Chart {
  const { axis, at } = effectAxis(views);
  // With several arms the curve keeps the others' effect, and H₀ is that no treatment works.
  const pointsOf = (view: DesignView, only?: number): Point[] =>
    (only === 0 && view.globalNull ? [view.globalNull()] : scenariosOf(view))
      .filter(({ effect }) => only === undefined || Math.abs(multipleOf(view, effect) - only) < 0.01)
      .flatMap((scenario) => {
        const found = value(scenario);
        return found === undefined ? [] : [{ x: at(view, scenario.effect), y: found }];
      });
  const series = views.map((view, i) => ({
    name: views.length > 1 ? legendName(view, i) : undefined,
    pen: PENS[i],
    lines: [pointsOf(view)],
    smooth: view.costly,
    dots: [0, 1].flatMap((multiple) => pointsOf(view, multiple)),
  }));
  const [only] = views;
  const labels = (views.length > 1 ? [] : [0, 1]).flatMap((multiple) =>
    pointsOf(only, multiple).map((point): Label => {
      // On the side of the dot that the curve leaves clear: above it, towards where the curve is lower.
      const [before, after] = [-0.25, 0.25].map((step) => pointsOf(only, multiple + step)[0] ?? point);
      const left = (before.y < after.y ? before : after).x < point.x;
      const text = `H${multiple === 0 ? '₀' : '₁'}: ${y.percent ? percent(point.y) : amount(point.y)}`;
      return { ...point, text, anchor: left ? 'end' : 'start', dx: left ? -6 : 6, dy: -10 };
    }),
  );
  return { title, x: axis, y, series, labels };
}

export function powerChart(views: readonly DesignView[]): Chart {
  const label = views.length > 1 ? 'Power' : 'Probability';
  const axis: Axis = { label, domain: [0, 1], percent: true };
  const chart = curveChart(views, 'Power', axis, ({ power }) => power);
  if (views.length > 1) return chart;
  const [view] = views;
  const early = (['efficacy', 'futility'] as const).flatMap((side, i): Series[] => {
    const line = scenariosOf(view).map((at) => ({ x: at.effect, y: stopsEarly(at[side]) }));
    const reason = side === 'efficacy' && view.display.sides === 2 ? 'efficacy or harm' : side;
    const series = { name: `Early stop for ${reason}`, pen: PENS[2 - i], lines: [line], smooth: view.costly };
    return line.some(({ y }) => y > 0) ? [series] : [];
  });
  return { ...chart, series: [{ ...chart.series[0], name: 'Power' }, ...early] };
}

/** The measure asked for, or else the first that all the designs have. */
export function sharedMeasure(views: readonly DesignView[], asked?: Measure): Measure {
  const offered = [...measuresOf(views[0].design), 'information' as const].filter((measure) =>
    views.every(({ design }) => design[measure]),
  );
  if (asked === undefined || offered.includes(asked)) return asked ?? offered[0];
  throw noAnswer(
    '/measure',
    `measure is ${asked}, but only ${listed([...new Set(offered)])} can be drawn here.`,
  );
}

export function expectedSizeChart(views: readonly DesignView[], asked?: Measure): Chart {
  const measure = sharedMeasure(views, asked);
  const value: Value = (scenario) => scenario[EXPECTED[measure]];
  const sizes = views[0].design[measure];
  const levels: [string, number][] = [];
  // The duration of a trial that runs to its end depends on the effect, so it has no one maximum.
  if (views.length === 1 && sizes && 'fixed' in sizes)
    levels.push(['Maximum', sizes.max], ['Fixed design', sizes.fixed]);
  const values = views.flatMap((view) => scenariosOf(view).flatMap((scenario) => value(scenario) ?? []));
  const top = 1.08 * Math.max(...values, ...levels.map(([, size]) => size));
  const label = `Expected ${measure === 'sampleSize' ? 'number of subjects' : MEASURES[measure]}`;
  const unit = measure === 'duration' ? views[0].timeUnit : undefined;
  const chart = curveChart(views, label, { label: inUnit(label, unit), domain: [0, top] }, value);
  if (levels.length === 0) return chart;
  const guides = levels.map(([name, y], i) => ({
    name: `${name}: ${amount(y)}`,
    pen: i === 0 ? FAINT : PENS[1],
    lines: [chart.x.domain.map((x) => ({ x, y }))],
  }));
  return { ...chart, series: [{ ...chart.series[0], name: 'Expected at the stop' }, ...guides] };
}
