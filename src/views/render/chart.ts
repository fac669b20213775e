// A chart as SVG.
import * as Plot from '@observablehq/plot';
import { type Axis, type Chart, INK, type Label, type Region, type Series } from '../plots/chart.ts';
import { countsOf } from './counts.ts';
import { marksOf, PIXELS } from './marks.ts';
import { type Markup, markup } from './markup.ts';
import { drawing, FONT_SIZE, textWidth } from './svg.ts';
import { ticksOf } from './ticks.ts';

const [WIDTH, HEIGHT] = [700, 400];
const MARGINS = { marginLeft: 72, marginTop: 20, marginBottom: 48 };
const LEGEND_ROW = 19;
const XY = { x: 'x', y: 'y' };

function regionMarks({ colour, spans }: Region): Plot.Markish[] {
  const between = { x: 'x', y1: 'y', y2: 'to', clip: true };
  return [
    Plot.areaY(spans, { ...between, fill: colour, fillOpacity: 0.1 }),
    Plot.ruleX(spans, {
      ...between,
      stroke: colour,
      strokeOpacity: 0.45,
      strokeWidth: spans.length > 20 ? 0.6 : 2,
    }),
  ];
}

function lineMarks({ pen, lines, smooth }: Series, clip: boolean): Plot.Markish[] {
  const options = { ...XY, stroke: pen.colour, strokeDasharray: pen.dash, strokeWidth: 1.8, clip };
  return lines.map((line) => Plot.line(line, { ...options, curve: smooth ? 'monotone-x' : 'linear' }));
}

function dotMarks({ pen: { colour, symbol }, dots = [], hollow = [] }: Series): Plot.Markish[] {
  const options = { ...XY, symbol, stroke: colour, r: dots.length + hollow.length > 20 ? 2 : 3.5 };
  return [Plot.dot(hollow, { ...options, fill: '#fff' }), Plot.dot(dots, { ...options, fill: colour })];
}

function tickMarks({ pen, ticks }: Series): Plot.Markish {
  return (
    ticks &&
    Plot.vector(ticks, {
      ...XY,
      length: 7,
      anchor: 'middle',
      r: 0,
      shape: 'spike',
      stroke: pen.colour,
      fill: 'none',
      fillOpacity: 0,
      strokeWidth: 1,
    })
  );
}

function labelMark({ x, y, text, anchor, dx, dy, bold, margin }: Label): Plot.Markish {
  const place = margin ? { y, frameAnchor: 'right' as const, dx: 22 } : { x, y, dx };
  const font = bold ? { fontWeight: 'bold' } : { fontSize: FONT_SIZE - 1 };
  return Plot.text([text], { ...place, ...font, dy, textAnchor: anchor, lineHeight: 1.15, fill: INK.colour });
}

function scaleOf({ domain, log }: Axis): Plot.ScaleOptions {
  return { domain, type: log ? 'log' : 'linear', label: null };
}

function axisMarks(name: 'x' | 'y', axis: Axis, grid: boolean): Plot.Markish[] {
  const ticks = ticksOf(axis);
  const values = ticks.map(({ value }) => value);
  const text = ticks.map((tick) => tick.text);
  return name === 'x'
    ? [grid ? Plot.gridX(values) : null, Plot.axisX(values, { text }), Plot.frame({ anchor: 'bottom' })]
    : [grid ? Plot.gridY(values) : null, Plot.axisY(values, { text }), Plot.frame({ anchor: 'left' })];
}

/** Entries run on in rows, in pixels from the top left. */
function legendOf({ series, note }: Chart): { content: Markup; height: number } {
  let [x, y] = [MARGINS.marginLeft, LEGEND_ROW / 2 + 4];
  const marks: Plot.Markish[] = [];
  const add = (text: string, sample?: Series): void => {
    const indent = sample ? 40 : 0;
    const width = indent + textWidth(text) + 14;
    if (x > MARGINS.marginLeft && x + width > WIDTH) [x, y] = [MARGINS.marginLeft, y + LEGEND_ROW];
    if (sample) {
      const dots = sample.dots?.length || sample.hollow?.length ? [{ x: x + 17, y }] : [];
      const drawn = {
        pen: sample.pen,
        lines: sample.lines.length > 0 ? [[x, x + 34].map((end) => ({ x: end, y }))] : [],
        dots,
      };
      marks.push(lineMarks(drawn, false), dotMarks(drawn));
    }
    marks.push(Plot.text([text], { x: x + indent, y, textAnchor: 'start' }));
    x += width;
  };
  for (const entry of series) if (entry.name) add(entry.name, entry);
  if (note) add(note);
  const height = marks.length > 0 ? y + LEGEND_ROW / 2 : 0;
  return { content: marksOf({ width: WIDTH, height: height + 1, x: PIXELS, y: PIXELS, marks }), height };
}

export function toSvg(chart: Chart): Markup {
  const { title, x, y, series, regions = [], labels = [] } = chart;
  const marginRight = labels.some((label) => label.margin) ? 112 : 24;
  const marginLeft = Math.ceil(
    Math.max(MARGINS.marginLeft, ...ticksOf(y).map(({ text }) => textWidth(text) + 38)),
  );
  const marks = marksOf({
    width: WIDTH,
    height: HEIGHT,
    ...MARGINS,
    marginLeft,
    marginRight,
    x: scaleOf(x),
    y: scaleOf(y),
    marks: [
      axisMarks('x', x, regions.length === 0),
      axisMarks('y', y, true),
      regions.map(regionMarks),
      // The first series has the solid line, which the dashed ones must not lie under.
      series.map((entry) => lineMarks(entry, true)),
      series.toReversed().map(dotMarks),
      series.map(tickMarks),
      labels.map(labelMark),
    ],
  });
  const legend = legendOf(chart);
  const middle = {
    x: (marginLeft + WIDTH - marginRight) / 2,
    y: (MARGINS.marginTop + HEIGHT - MARGINS.marginBottom) / 2,
  };
  const titles = markup`<g text-anchor="middle" font-size="${FONT_SIZE + 1}"><text x="${middle.x}" y="${HEIGHT - 8}">${x.label}</text><text transform="translate(15,${middle.y}) rotate(-90)">${y.label}</text></g>`;
  const counts = countsOf(chart, marginLeft, WIDTH - marginRight);
  return drawing(title, WIDTH, HEIGHT + legend.height + counts.height, [
    legend.content,
    markup`<g transform="translate(0,${legend.height})">${marks}${titles}</g>`,
    markup`${chart.counts && markup`<g transform="translate(0,${legend.height + HEIGHT})">${counts.content}</g>`}`,
  ]);
}
