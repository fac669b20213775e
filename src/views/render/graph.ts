// A directed graph as SVG, laid out by dagre. This file is loaded when first needed.
import { Graph, layout } from '@dagrejs/dagre';
import { INK, PENS, type Point } from '../plots/chart.ts';
import { type Markup, markup } from './markup.ts';
import { drawing, textWidth } from './svg.ts';
import { wrapped } from './wrap.ts';

export interface Network {
  title: string;
  /** A marked node is filled and has a heavy outline. */
  nodes: { name: string; lines: string[]; marked: boolean }[];
  edges: { from: number; to: number; label: string; faint: boolean }[];
}

const LINE = 16;
const NAME_COLUMNS = 24;

const pixel = (value: number): number => Math.round(10 * value) / 10;
const at = ({ x, y }: Point): string => `${pixel(x)},${pixel(y)}`;

/** Straight from each end, and round every corner between. */
function curve(points: readonly Point[]): string {
  const midway = (a: Point, b: Point): string => at({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
  const corners = points
    .slice(1, -1)
    .map((corner, i) => `L${midway(points[i], corner)}Q${at(corner)} ${midway(corner, points[i + 2])}`);
  return `M${at(points[0])}${corners.join('')}L${at(points[points.length - 1])}`;
}

/** Drawn as a shape, since not every program that takes SVG knows markers. */
function arrowhead(points: readonly Point[]): string {
  const [from, tip] = points.slice(-2);
  const angle = Math.atan2(tip.y - from.y, tip.x - from.x);
  const barb = (turn: number): string =>
    at({ x: tip.x - 10 * Math.cos(angle + turn), y: tip.y - 10 * Math.sin(angle + turn) });
  return `M${at(tip)}L${barb(0.38)}L${barb(-0.38)}Z`;
}

export function toGraphSvg({ title, nodes, edges }: Network): Markup {
  const graph = new Graph().setGraph({ nodesep: 44, ranksep: 64, edgesep: 22, marginx: 14, marginy: 14 });
  const names = nodes.map(({ name }) => wrapped(name, NAME_COLUMNS));
  nodes.forEach(({ lines }, i) => {
    const texts = [...names[i], ...lines];
    graph.setNode(`n${i}`, {
      width: 1.1 * Math.max(...texts.map(textWidth)) + 24,
      height: LINE * texts.length + 16,
    });
  });
  for (const { from, to, label } of edges) {
    graph.setEdge(`n${from}`, `n${to}`, { width: textWidth(label) + 8, height: LINE, labelpos: 'c' });
  }
  layout(graph);

  const placed = edges.map((edge) => ({
    ...edge,
    ...(graph.edge(`n${edge.from}`, `n${edge.to}`) as Point & { points: Point[]; width: number }),
    label: edge.label,
  }));
  const arrows = placed.map(
    ({ points, faint }) =>
      markup`<path d="${curve(points)}" fill="none" stroke="${INK.colour}"${faint && markup` stroke-dasharray="4 3"`}/><path d="${arrowhead(points)}"/>`,
  );
  const labels = placed.map(
    ({ x, y, width, label }) =>
      markup`<rect x="${pixel(x - width / 2)}" y="${pixel(y - LINE / 2)}" width="${pixel(width)}" height="${LINE}" fill="#fff"/><text x="${pixel(x)}" y="${pixel(y + 4)}">${label}</text>`,
  );
  const boxes = nodes.map(({ lines, marked }, i) => {
    const { x, y, width, height } = graph.node(`n${i}`) as Point & { width: number; height: number };
    const top = y - height / 2;
    const texts = [...names[i], ...lines].map(
      (text, row) =>
        markup`<text x="${pixel(x)}" y="${pixel(top + 20 + LINE * row)}"${row < names[i].length && markup` font-weight="bold"`}>${text}</text>`,
    );
    return markup`<rect x="${pixel(x - width / 2)}" y="${pixel(top)}" width="${pixel(width)}" height="${height}" rx="8" fill="${marked ? '#d9eaf4' : '#fff'}" stroke="${marked ? PENS[0].colour : INK.colour}" stroke-width="${marked ? 3 : 1}"/>${texts}`;
  });
  const { width = 0, height = 0 } = graph.graph();
  return drawing(title, width, height, [markup`<g text-anchor="middle">${arrows}${labels}${boxes}</g>`]);
}
