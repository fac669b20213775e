// A design with several hypotheses as tables: the table of an analysis plan, and the same for a running trial.
import type { GraphBound, GraphHypothesis, GraphPlan } from '../../../schemas/graph-design/design.ts';
import type { GraphBoundaries, GraphLook } from '../../../schemas/graph-design/monitoring.ts';
import { endpointOf } from '../../endpoints/index.ts';
import type { IssuedAnalysis } from '../../multiplicity/design/levels.ts';
import { effectHeading } from '../bound-tables.ts';
import { identityLine } from '../design-parts.ts';
import type { ShownDesign } from '../designs/view.ts';
import { type Block, type Column, column, type Table, tableBlocks, wordColumn } from '../document.ts';
import { amount, count, effectWriter, percent, pValue, significant, zValue } from '../figures.ts';
import { share } from '../graph/tables.ts';
import { closedWith } from '../render/csv.ts';
import type { Tabular } from '../render/table-formats.ts';
import { listed, sentences } from '../words.ts';

export type ShownGraph = GraphPlan & Pick<ShownDesign, 'id' | 'engine' | 'methodRevision' | 'trial'>;

type Sized = Pick<GraphLook, 'analysis' | 'fraction' | 'events' | 'sampleSize'> & { time?: number };
type Row = Sized &
  Partial<Pick<GraphLook, 'futility' | 'harm'>> & { efficacy: GraphBound | null; power?: number };

interface Level {
  level: number;
  after: readonly string[];
  looks: readonly Row[];
}

/** With the digits that tell 0.024995, after an edge of 0.999, from 0.025. */
export const levelText = (level: number): string => (level < 1e-4 ? pValue(level) : significant(level));

export function sizeColumns(rows: readonly Sized[]): Column[] {
  const inEvents = rows.some((row) => row.events !== undefined);
  return [
    ...column('Analysis', rows, (row) => row.analysis),
    ...column('Events', rows, (row) => row.events, count),
    ...column('Subjects', inEvents ? [] : rows, (row) => row.sampleSize, count),
    ...column('Time', rows, (row) => row.time, amount),
    ...column('Info.\nfraction', rows, (row) => row.fraction, percent),
  ];
}

function levelTable({ name, design }: GraphHypothesis, levels: readonly Level[]): Table {
  const { scale } = endpointOf(design.spec.endpoint);
  const rows = levels.flatMap(({ level, looks }) =>
    looks.map((look, k) => ({ ...look, level: k === 0 ? levelText(level) : '' })),
  );
  const reached = levels.map(
    ({ level, after }) =>
      `${levelText(level)} ${after.length > 0 ? `after rejecting ${listed(after)}` : 'at the start'}`,
  );
  return {
    caption: `${name}: reject if z ≥ the bound of the level that it holds`,
    columns: [
      ...column('Level', rows, (row) => row.level),
      ...sizeColumns(rows),
      ...column('z', rows, (row) => row.efficacy?.z, zValue),
      ...column('Nominal\np', rows, (row) => row.efficacy?.p, pValue),
      ...column(effectHeading(scale), rows, (row) => row.efficacy?.effect, effectWriter(scale)),
      ...column('Power\nby then', rows, (row) => row.power, percent),
    ],
    note: sentences(
      `Its level is ${reached.join('; ')}.`,
      `p is one-sided, and the ${scale.name} is the estimate that would just reach the bound.`,
    ),
  };
}

function stoppingTables(name: string, looks: readonly Omit<Row, 'efficacy'>[]): Table[] {
  const bounds = [
    ...column('Futility\nz', looks, (look) => look.futility?.z, zValue),
    ...column('Harm\nz', looks, (look) => look.harm?.z, zValue),
  ];
  const caption = `${name}: non-binding bounds, the same at every level; stop if z ≤ the bound`;
  return bounds.length > 0 ? [{ caption, columns: [...sizeColumns(looks), ...bounds] }] : [];
}

export function plannedTables(hypothesis: GraphHypothesis): Table[] {
  const { name, design, levels } = hypothesis;
  const looks = design.looks.map((look, k) => ({
    ...look,
    analysis: levels[0].looks[k].analysis,
    futility: k < design.looks.length - 1 ? look.futility : null,
  }));
  // A plan gives whole events, and the times at which they are expected.
  const whole = <Look extends Sized>(look: Look, k: number): Look => {
    const { events = look.events, time = look.time } = design.rounded?.looks[k] ?? {};
    return { ...look, events, time: design.spec.lookTimes ? look.time : time };
  };
  const planned = levels.map((level) => ({ ...level, looks: level.looks.map(whole) }));
  return [levelTable(hypothesis, planned), ...stoppingTables(name, looks.map(whole))];
}

function observedTables(hypothesis: GraphHypothesis, levels: readonly Level[]): Table[] {
  const [{ looks }] = levels;
  return looks.length > 0 ? [levelTable(hypothesis, levels), ...stoppingTables(hypothesis.name, looks)] : [];
}

export function overviewTables({ spec, hypotheses, graph }: GraphPlan): Table[] {
  const first = (i: number): GraphHypothesis['design'] | undefined =>
    graph.weights[i] > 0 ? hypotheses[i].design : undefined;
  const names = wordColumn('Hypothesis', hypotheses, ({ name }) => name);
  const overview = [
    ...names,
    ...column('Initial\nweight', graph.weights, (weight) => weight, share),
    ...column('First\nlevel', hypotheses, (_, i) => first(i)?.alpha, levelText),
    ...column('Power\nthere', hypotheses, (_, i) => first(i)?.power, percent),
    ...column('Events', hypotheses, ({ design }) => design.events?.max, count),
    ...column('Subjects', hypotheses, ({ design }) => design.sampleSize?.max, count),
    ...wordColumn('Analyses', spec.hypotheses, ({ analyses }) => analyses.join(', ')),
    ...wordColumn('Look-back', spec.hypotheses, ({ lookBack }) => (lookBack ? 'yes' : 'no')),
  ];
  const passes = graph.transitions.map((row) =>
    row.flatMap((edge, j) => (edge > 0 ? [`${share(edge)} to ${hypotheses[j].name}`] : [])),
  );
  return [
    {
      caption: `Hypotheses, with a one-sided familywise error of ${significant(spec.alpha)}`,
      columns: overview,
    },
    {
      caption: 'Where the level goes on a rejection',
      columns: [...names, ...wordColumn('Shares', passes, (shares) => listed(shares) || 'nowhere')],
    },
  ];
}

/** A row for each hypothesis, level and look. */
function recordsOf(hypotheses: readonly { name: string; levels: readonly Level[] }[]): object[] {
  return hypotheses.flatMap(({ name, levels }) =>
    levels.flatMap(({ level, after, looks }) =>
      looks.map((look) => ({ name, level, after: after.join(' + '), ...look })),
    ),
  );
}

export const GRAPH_TITLE = 'Design with several hypotheses';

export function graphDesignTable(design: ShownGraph): Tabular {
  const { hypotheses, warnings } = design;
  const blocks = (): Block[] => [
    ...tableBlocks([...overviewTables(design), ...hypotheses.flatMap(plannedTables)]),
    { warnings },
  ];
  return {
    document: () => ({ title: GRAPH_TITLE, subtitle: identityLine(design), blocks: blocks() }),
    records: () => closedWith(recordsOf(hypotheses), {}, warnings),
  };
}

export function graphBoundariesTable(
  design: ShownGraph,
  { hypotheses, warnings, ...issuer }: GraphBoundaries,
): Tabular {
  const tables = (): Table[] =>
    hypotheses.flatMap(({ levels }, i) => observedTables(design.hypotheses[i], levels));
  return {
    document: () => ({
      title: 'Bounds at the information observed',
      subtitle: identityLine(design),
      blocks: [...tableBlocks(tables()), { warnings }],
    }),
    records: () => closedWith(recordsOf(hypotheses), issuer, warnings),
  };
}

/** For these analyses of a trial's record. */
export function recordedTables(design: GraphPlan, analyses: readonly IssuedAnalysis[]): Table[] {
  return design.hypotheses.flatMap((hypothesis) => {
    const own = analyses.flatMap(({ hypotheses }) =>
      hypotheses.filter(({ name }) => name === hypothesis.name),
    );
    const levels = hypothesis.levels.map((level, l) => ({
      ...level,
      looks: own.map((look) => ({ ...look, efficacy: look.levels[l].efficacy })),
    }));
    return observedTables(hypothesis, levels);
  });
}
