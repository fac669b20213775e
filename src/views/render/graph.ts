// A weighted directed graph as SVG, with its nodes on a circle.
import * as Plot from '@observablehq/plot';
import { sum } from '../../numerics/arrays.ts';
import { extent, INK, PENS, type Point } from '../plots/chart.ts';
import { marksOf, PIXELS } from './marks.ts';
import type { Markup } from './markup.ts';
import { printable } from './printable.ts';
import { drawing, textWidth } from './svg.ts';
import { wrapped } from './wrap.ts';

interface Edge {
  from: number;
  to: number;
  label: string;
  faint: boolean;
}

export interface Network {
  title: string;
  /** `inside` is written in the node, the rest beside it. A marked node is filled and has a heavy outline. */
  nodes: { name: string; inside: string; lines: string[]; marked: boolean }[];
  edges: Edge[];
}

const [RADIUS, LINE, PADDING, NAME_COLUMNS] = [28, 15, 14, 24];

/** Degrees by which two opposite edges bow apart. */
const BEND = 14;

/** Clockwise, or in pairs from the top down, as two doses with their endpoints are drawn: whichever has shorter edges. */
function placesOf({ nodes: { length }, edges }: Network, tallest: number): Point[] {
  const spacing = length > 12 ? Math.max(90, tallest) : Math.max(length > 4 ? 190 : 220, tallest);
  const radius = length === 1 ? 0 : spacing / 2 / Math.sin(Math.PI / length);
  const at = (slot: number): Point => {
    const angle = (Math.PI * (2 * slot - 1)) / length;
    return { x: radius * Math.sin(angle), y: -radius * Math.cos(angle) };
  };
  const clockwise = Array.from({ length }, (_, i) => at(i));
  const inPairs = Array.from({ length }, (_, i) => at(i % 2 === 0 ? -i / 2 : (i + 1) / 2));
  const ink = (places: Point[]): number =>
    sum(
      edges.map(({ from, to }) => Math.hypot(places[from].x - places[to].x, places[from].y - places[to].y)),
    );
  return ink(clockwise) < ink(inPairs) - 1 ? clockwise : inPairs;
}

/** The label sits on its arrow, a third of the way along, clear of the middle where arrows cross. */
function edgeMarks(
  edge: Edge,
  { edges }: Network,
  places: readonly Point[],
): [arrow: Plot.Markish, label: Plot.Markish] {
  const [from, to] = [places[edge.from], places[edge.to]];
  const bend = edges.some((other) => other.from === edge.to && other.to === edge.from) ? BEND : 0;
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const along = 0.34;
  const bow = 2 * along * (1 - along) * Math.tan((bend * Math.PI) / 360);
  const [x, y] = [from.x + along * dx + bow * dy, from.y + along * dy - bow * dx];
  const half = textWidth(edge.label) / 2 + 3;
  const ends = { x1: from.x, y1: from.y, x2: to.x, y2: to.y };
  return [
    Plot.arrow([edge], {
      ...ends,
      bend,
      inset: RADIUS + 3,
      headLength: 10,
      headAngle: 45,
      strokeWidth: 1.2,
      strokeDasharray: edge.faint ? '4 3' : undefined,
    }),
    [
      Plot.rect([edge], { x1: x - half, x2: x + half, y1: y - 7, y2: y + 7, fill: '#fff' }),
      Plot.text([edge.label], { x, y }),
    ],
  ];
}

export function toGraphSvg(network: Network): Markup {
  const { title, nodes, edges } = network;
  const names = nodes.map(({ name }) => wrapped(printable(name), NAME_COLUMNS));
  const texts = nodes.map(({ lines }, i) => [...names[i], ...lines]);
  const centred = placesOf(network, LINE * (1 + Math.max(...texts.map(({ length }) => length))));
  // Each node's text lies outside the circle: to its left or right, or above or below it near the poles.
  const blocks = centred.map(({ x, y }, i) => {
    const [width, height] = [1.08 * Math.max(...texts[i].map(textWidth)), LINE * texts[i].length];
    const pole = Math.abs(x) < 1 && nodes.length > 1;
    const left = pole ? -width / 2 : x < -1 ? x - RADIUS - 8 - width : x + RADIUS + 8;
    const raised = nodes.length > 6 ? (Math.sign(y) * height * (y / Math.hypot(x, y)) ** 2) / 2 : 0;
    const top = pole ? y + RADIUS + 6 : y - height / 2 + raised;
    return {
      left,
      top,
      width,
      height,
      anchor: pole ? ('middle' as const) : x < -1 ? ('end' as const) : ('start' as const),
    };
  });
  const reach = RADIUS + 8;
  const [west, east] = extent(
    blocks.flatMap(({ left, width }, i) => [left, left + width, centred[i].x - reach, centred[i].x + reach]),
  );
  const [north, south] = extent(
    blocks.flatMap(({ top, height }, i) => [top, top + height, centred[i].y - reach, centred[i].y + reach]),
  );
  const moved = ({ x, y }: Point): Point => ({ x: x - west + PADDING, y: y - north + PADDING });
  const places = centred.map(moved);

  const nodeMarks = nodes.map(({ inside, marked }, i) => {
    const { left, top, width, anchor } = blocks[i];
    const x = left + { start: 0, middle: width / 2, end: width }[anchor];
    const paint = marked
      ? { fill: '#d9eaf4', stroke: PENS[0].colour, strokeWidth: 3.5 }
      : { fill: '#fff', stroke: INK.colour };
    return [
      Plot.dot([0], { ...places[i], r: RADIUS, ...paint }),
      Plot.text([inside], places[i]),
      texts[i].map((text, row) =>
        Plot.text([text], {
          ...moved({ x, y: top + LINE * (row + 0.5) }),
          textAnchor: anchor,
          fontWeight: row < names[i].length ? 'bold' : undefined,
        }),
      ),
    ];
  });
  const drawn = edges.map((edge) => edgeMarks(edge, network, places));
  const [width, height] = [east - west + 2 * PADDING, south - north + 2 * PADDING];
  const marks = [drawn.map(([arrow]) => arrow), drawn.map(([, label]) => label), nodeMarks];
  return drawing(title, width, height, [marksOf({ width, height, x: PIXELS, y: PIXELS, marks })]);
}
