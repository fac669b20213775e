// The analysis of a trial with several hypotheses as tables.
import type { GraphHypothesis } from '../../../schemas/graph-design/design.ts';
import type { GraphAnalysis, TestedHypothesis } from '../../../schemas/graph-design/monitoring.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { armTables } from '../analysis/look-tables.ts';
import { effectHeading } from '../bound-tables.ts';
import { identityLine } from '../design-parts.ts';
import { column, type Document, type Table, tableBlocks, wordColumn } from '../document.ts';
import { effectWriter, percent, pValue, significant, zValue } from '../figures.ts';
import { stepTable } from '../graph/tables.ts';
import { closedWith } from '../render/csv.ts';
import type { Tabular } from '../render/table-formats.ts';
import { CONFIDENTIAL, listed, sentences } from '../words.ts';
import { levelText, type ShownGraph, sizeColumns } from './tables.ts';

export function verdictWords({ decision, rejectedAt, looks }: TestedHypothesis): string {
  if (rejectedAt !== null) return `rejected at analysis ${rejectedAt}`;
  if (decision === 'await-alpha') return 'waits for more α';
  if (decision === 'continue') return 'continue';
  if (decision === 'stop-harm') return 'stop: harm';
  const latest = looks.at(-1);
  return latest?.futility && latest.z <= latest.futility.z ? 'stop: futility' : 'not rejected';
}

function summaryOf({ hypotheses, look, alpha, decision }: GraphAnalysis): string {
  const named = (wanted: TestedHypothesis['decision']): string[] =>
    hypotheses.filter((one) => one.decision === wanted).map(({ name }) => name);
  const [rejected, open, harmed] = [named('stop-efficacy'), named('continue'), named('stop-harm')];
  return sentences(
    `By analysis ${look}, ${rejected.length > 0 ? `the null hypothesis is rejected for ${listed(rejected)}` : 'no null hypothesis is rejected'}, with the one-sided familywise error held at ${significant(alpha)}.`,
    harmed.length > 0 && `The harm bound is crossed for ${listed(harmed)}.`,
    decision === 'continue' && `Testing goes on for ${listed(open)}.`,
    open.length === 0 &&
      rejected.length < hypotheses.length &&
      'By the bounds, no further hypothesis is to be tested.',
  );
}

function verdictTable(hypotheses: readonly TestedHypothesis[]): Table {
  const powers = column('Conditional\npower', hypotheses, (one) => one.conditionalPower?.design, percent);
  return {
    caption: 'Hypotheses',
    columns: [
      ...wordColumn('Hypothesis', hypotheses, ({ name }) => name),
      ...column('Level\nheld', hypotheses, ({ level }) => level, levelText),
      ...column('Adjusted\np', hypotheses, ({ adjustedP }) => adjustedP, pValue),
      ...powers,
      ...wordColumn('Decision', hypotheses, verdictWords),
    ],
    note: powers.length > 0 ? 'Conditional power is at the design effect and the level held now.' : undefined,
  };
}

function lookTables({ design }: GraphHypothesis, { name, looks }: TestedHypothesis): Table[] {
  if (looks.length === 0) return [];
  const { scale } = endpointOf(design.spec.endpoint);
  const columns = [
    ...sizeColumns(looks),
    ...column(effectHeading(scale), looks, (look) => look.effect, effectWriter(scale)),
    ...column('z', looks, (look) => look.z, zValue),
    ...column('Nominal\np', looks, (look) => look.p, pValue),
    ...column('Level', looks, (look) => look.level, levelText),
    ...column('Efficacy\nbound', looks, (look) => look.efficacy?.z, zValue),
    ...column('Futility\nbound', looks, (look) => look.futility?.z, zValue),
    ...column('Harm\nbound', looks, (look) => look.harm?.z, zValue),
  ];
  const note =
    'Positive z favours the treatment. The estimate is not adjusted for the looks or the other hypotheses.';
  const arms = armTables(looks).map((table) => ({ ...table, caption: `${name}: by arm` }));
  return [{ caption: `${name}: the statistic against its bounds`, columns, note }, ...arms];
}

export function graphAnalysisTable(design: ShownGraph, analysis: GraphAnalysis): Tabular {
  const { hypotheses, steps, warnings, look } = analysis;
  return {
    document: (): Document => ({
      title: `Analysis ${look}`,
      subtitle: identityLine(design),
      blocks: [
        { paragraph: CONFIDENTIAL },
        { paragraph: summaryOf(analysis) },
        { warnings },
        ...tableBlocks([
          verdictTable(hypotheses),
          ...(steps.length > 0 ? [stepTable(steps)] : []),
          ...hypotheses.flatMap((tested, i) => lookTables(design.hypotheses[i], tested)),
        ]),
      ],
    }),
    records(): object[] {
      const rows = hypotheses.flatMap(({ looks, level: levelHeld, ...verdict }) =>
        (looks.length > 0 ? looks : [{}]).map((own) => ({ ...verdict, levelHeld, ...own })),
      );
      return closedWith(rows, { trialDecision: analysis.decision }, warnings);
    },
  };
}
