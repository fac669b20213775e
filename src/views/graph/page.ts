// A graphical procedure as a drawing, and as a page.
import { invalid, noAnswer } from '../../refusal.ts';
import type { Document, PageBlock } from '../document.ts';
import { pValue } from '../figures.ts';
import { type Network, toGraphSvg } from '../render/graph.ts';
import type { Markup } from '../render/markup.ts';
import { counted } from '../words.ts';
import { type AnyGraphTest, decisionOf, graphDocument, isPlan, share } from './tables.ts';

/** More cannot be read. */
const MOST_EDGES = 60;

/** The graph after `step` rejections, or without a step the initial graph with the decisions marked. */
function networkOf(test: AnyGraphTest, step?: number): Network {
  const { weights, transitions } = step ? test.steps[step - 1].after : test.graph;
  const removed = new Set(test.steps.slice(0, step ?? 0).map(({ hypothesis }) => hypothesis));
  const nodes = test.hypotheses.map((verdict, i) => {
    const { name, rejected, adjustedP } = verdict;
    if (removed.has(name)) return { name, inside: '', lines: ['rejected'], marked: true };
    const inside = share(weights[i]);
    if (step !== undefined || isPlan(test)) return { name, inside, lines: [], marked: false };
    const adjusted = adjustedP === undefined ? [] : [`adjusted p ${pValue(adjustedP)}`];
    return { name, inside, lines: [...adjusted, decisionOf(verdict)], marked: rejected };
  });
  const edges = transitions.flatMap((row, from) =>
    row.flatMap((weight, to) =>
      weight > 0 ? [{ from, to, label: share(weight), faint: weight < 1e-3 }] : [],
    ),
  );
  return { title: 'Multiplicity graph', nodes, edges };
}

export function graphPlot(test: AnyGraphTest, step?: number): Markup {
  const { length } = test.steps;
  if (step !== undefined && step > length) {
    throw invalid(
      '/step',
      `step is ${step}, but there ${length === 1 ? 'is' : 'are'} ${counted(length, 'rejection')}. Give 0 to ${length}.`,
    );
  }
  const network = networkOf(test, step);
  if (network.edges.length <= MOST_EDGES) return toGraphSvg(network);
  throw noAnswer(
    '/format',
    `The graph has ${network.edges.length} edges, and a drawing holds at most ${MOST_EDGES}. Ask for text or html.`,
  );
}

export function graphFigure(test: AnyGraphTest, caption: string, step?: number): PageBlock {
  const network = networkOf(test, step);
  return network.edges.length <= MOST_EDGES
    ? { drawing: toGraphSvg(network), caption }
    : { paragraph: `${caption} Not drawn: it has ${network.edges.length} edges.` };
}

export function graphPage(test: AnyGraphTest): Document<PageBlock> {
  const { title, subtitle, blocks } = graphDocument(test);
  const { length } = test.steps;
  const remaining = length > 0 && length < test.hypotheses.length;
  return {
    title,
    subtitle,
    blocks: [
      ...blocks.map((block) => ('paragraph' in block ? { notice: block.paragraph } : block)),
      { heading: 'Graph' },
      graphFigure(
        test,
        'The initial graph. Each circle holds a share of α. A rejected hypothesis passes its level on along its arrows, in the shares shown.',
      ),
      ...(remaining ? [graphFigure(test, `The graph after ${counted(length, 'rejection')}.`, length)] : []),
    ],
  };
}
