// The looks of an analysis. Everything here is unblinded.
import type { AnalysedLook, Analysis, Decision } from '../../../schemas/analysis.ts';
import { effectHeading, type Reading, sizeColumns } from '../bound-tables.ts';
import { identityLine } from '../design-parts.ts';
import type { DesignView } from '../designs/view.ts';
import { type Block, type Column, column, type Document, type Table, wordColumn } from '../document.ts';
import { effectWriter, givenPercent, pValue, significant, zValue } from '../figures.ts';
import { closedWith } from '../render/csv.ts';
import type { Tabular } from '../render/table-formats.ts';
import { CONFIDENTIAL, sentences, sidedness } from '../words.ts';
import { inferenceBlocks, outlookFacts, rowFacts, standingParagraph } from './standing.ts';

const DECISIONS: Record<Decision, string> = {
  continue: 'continue',
  'stop-efficacy': 'stop: efficacy',
  'stop-futility': 'stop: futility',
  'stop-harm': 'stop: harm',
};

function decisionWords({ decision, final, overrun }: AnalysedLook): string {
  return decision === 'stop-futility' && (final || overrun) ? 'not rejected' : DECISIONS[decision];
}

function testTable(looks: readonly AnalysedLook[], { endpoint, sides }: Reading): Table {
  const late = looks.find((look) => look.overrun);
  return {
    caption: 'The statistic against its bounds',
    columns: [
      ...sizeColumns(looks, endpoint),
      ...column('z', looks, (look) => look.z, zValue),
      ...column('Nominal\np', looks, (look) => look.p, pValue),
      ...column('Efficacy\nbound', looks, (look) => look.efficacy?.z, zValue),
      ...column('Futility\nbound', looks, (look) => look.futility?.z, zValue),
      ...wordColumn('Decision', looks, decisionWords),
    ],
    note: sentences(
      `Positive z favours the treatment, and p is ${sidedness(sides)}.`,
      sides === 2 && 'The bounds apply to |z|.',
      looks.some((look) => look.t !== undefined) && 'z has the nominal level of the t statistic.',
      late && `Row ${late.look} adds the data that came after the stop, and replaces look ${late.look - 1}.`,
    ),
  };
}

function estimateTable(looks: readonly AnalysedLook[], { design, reading }: DesignView): Table {
  const { scale } = reading.endpoint;
  const effect = effectWriter(scale);
  const interval = ({ repeatedInterval: { lower, upper } }: AnalysedLook): string | undefined =>
    lower === null || upper === null ? undefined : `${effect(lower)} to ${effect(upper)}`;
  const level = givenPercent(1 - (2 * design.alpha) / reading.sides);
  return {
    caption: 'Estimates',
    columns: [
      ...column('Look', looks, (look) => look.look),
      ...column(effectHeading(scale), looks, (look) => look.effect, effect),
      ...column(`Standard error${scale.ratio ? '\nof its log' : ''}`, looks, (look) =>
        significant(look.standardError, 3),
      ),
      ...column(`Repeated ${level}\ninterval`, looks, interval),
      ...column('Repeated\np', looks, (look) => look.repeatedP, pValue),
    ],
    note: 'The estimate is not adjusted for interim looks. The repeated intervals hold at all looks together.',
  };
}

function armTables(looks: readonly AnalysedLook[]): Table[] {
  const figure = (value: number): string => significant(value, 5);
  const ofArm = (arm: 'control' | 'treatment', name: string): Column[] => [
    ...column(`${name}\nsubjects`, looks, (look) => look[arm]?.n),
    ...column(`${name}\nevents`, looks, (look) => look[arm]?.events),
    ...column(`${name}\nmean`, looks, (look) => look[arm]?.mean, figure),
    ...column(`${name}\nSD`, looks, (look) => look[arm]?.sd, figure),
  ];
  const arms = [...ofArm('control', 'Control'), ...ofArm('treatment', 'Treatment')];
  const when = [
    ...column('Look', looks, (look) => look.look),
    ...column('Cutoff', looks, (look) => look.cutoff),
  ];
  return arms.length > 0 ? [{ caption: 'By arm', columns: [...when, ...arms] }] : [];
}

/** What the terminal and the committee's page both show, by section. */
export function analysisSections(
  view: DesignView,
  analysis: Analysis,
): Record<'standing' | 'results' | 'outlook' | 'data' | 'bounds', Block[]> {
  const { looks, data, warnings } = analysis;
  const { reading } = view;
  const outlook = outlookFacts(analysis);
  const tables = (list: readonly Table[]): Block[] => list.map((table) => ({ table }));
  return {
    standing: [{ paragraph: standingParagraph(analysis, reading) }, { warnings }],
    results: [
      ...tables([testTable(looks, reading), estimateTable(looks, view)]),
      ...inferenceBlocks(analysis, reading),
    ],
    outlook: outlook.length > 0 ? [{ facts: outlook }] : [],
    data: [...tables(armTables(looks)), ...(data ? [{ facts: rowFacts(data) }] : [])],
    bounds: tables(view.boundTables(looks)),
  };
}

export function analysisTitle({ looks }: Analysis): string {
  const { look, final, overrun } = looks[looks.length - 1];
  if (overrun) return `Analysis after the stop at look ${look - 1}`;
  return final ? 'Final analysis' : `Interim analysis ${look}`;
}

export function analysisTable(view: DesignView, analysis: Analysis): Tabular {
  const { looks, warnings, decision: _, data, ...whole } = analysis;
  return {
    document: (): Document => ({
      title: analysisTitle(analysis),
      subtitle: identityLine(view.design),
      blocks: [{ paragraph: CONFIDENTIAL }, ...Object.values(analysisSections(view, analysis)).flat()],
    }),
    records: () => closedWith(looks, { ...whole, rows: data?.rows, rowsUsed: data?.used }, warnings),
  };
}
