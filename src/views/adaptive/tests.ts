// Combination tests and closed tests as tables.
import type { ClosedTestAnswer, ClosedVerdict } from '../../../schemas/adaptive/closed-tests.ts';
import type {
  CombinationTestAnswer,
  FisherBoundsAnswer,
  StageBounds,
} from '../../../schemas/adaptive/combination-tests.ts';
import type { SurvivalCohortsAnswer } from '../../../schemas/adaptive/survival-cohorts.ts';
import { column, fact, type Table, wordColumn } from '../document.ts';
import { amount, chance, pValue, significant, zValue } from '../figures.ts';
import type { Tabular } from '../render/table-formats.ts';
import { decisionWords, estimate, range, tabular } from './parts.ts';

function boundsTable(bounds: readonly StageBounds[]): Table {
  return {
    caption: 'Planned bounds',
    columns: [
      ...column('Stage', bounds, (row) => row.stage),
      ...column('Weight', bounds, (row) => row.weight, estimate),
      ...column('Efficacy', bounds, (row) => row.efficacy, estimate),
      ...column('Futility', bounds, (row) => row.futility, estimate),
    ],
    note: 'Bounds are on the combined z. In Fisher’s test they are on the product, and on the stage’s own p.',
  };
}

export function fisherBoundsTable({
  alpha,
  criticalValues,
  futilityP,
  spent,
  accepted,
  weights,
  localLevel,
  warnings,
}: FisherBoundsAnswer): Tabular {
  const rows = criticalValues.map((criticalValue, k) => ({
    stage: k + 1,
    weight: weights?.[k],
    criticalValue,
    futilityP: futilityP[k],
    spent: spent[k],
    accepted: accepted[k],
  }));
  const columns = [
    ...column('Stage', rows, (row) => row.stage),
    ...column('Weight', rows, (row) => row.weight, estimate),
    ...column('Critical\nproduct', rows, (row) => row.criticalValue, estimate),
    ...column('Futility\np', rows, (row) => row.futilityP, pValue),
    ...column('α\nspent', rows, (row) => row.spent, pValue),
    ...column('Accepted\nunder null', rows, (row) => row.accepted, chance),
  ];
  const facts = [...fact('One-sided α', alpha, significant), ...fact('Local level', localLevel, pValue)];
  return tabular({
    title: 'Fisher’s product test',
    unblinded: false,
    facts,
    tables: [{ caption: 'Bounds', columns }],
    records: rows,
    whole: { alpha, localLevel },
    warnings,
  });
}

export function combinationTable({
  stages,
  bounds,
  warnings,
  decision,
  p,
  ...whole
}: CombinationTestAnswer): Tabular {
  const columns = [
    ...column('Stage', stages, (row) => row.stage),
    ...column('z', stages, (row) => row.z, zValue),
    ...column('p', stages, (row) => row.p, pValue),
    ...column('Combined\nstatistic', stages, (row) => row.statistic, estimate),
    ...column('Repeated\np', stages, (row) => row.repeatedP, pValue),
    ...column('Effect', stages, (row) => row.effect, estimate),
    ...column('Repeated\ninterval', stages, (row) => row.repeatedInterval, range),
    ...wordColumn('Decision', stages, (row) => decisionWords(row.decision)),
  ];
  return tabular({
    title: 'Combination test',
    subtitle: `α = ${significant(whole.alpha)}`,
    unblinded: true,
    facts: [
      ...fact('Decision', decision, decisionWords),
      ...fact('Overall p', p, pValue),
      ...fact('Interval', whole.interval, range),
      ...fact('Median-unbiased estimate', whole.medianUnbiased, estimate),
      ...fact('Conditional error', whole.conditionalRejection, pValue),
    ],
    tables: [{ caption: 'Stages', columns }, boundsTable(bounds)],
    records: stages.map((stage, k) => ({ ...stage, ...bounds[k] })),
    whole: { ...whole, overallP: p },
    warnings,
  });
}

function verdictWords({ rejectedAt, open }: ClosedVerdict): string {
  if (rejectedAt !== null) return `rejected at stage ${rejectedAt}`;
  return open ? 'open' : 'not rejected';
}

function intersectionTable({ hypotheses, intersections }: ClosedTestAnswer): Table {
  const numbers = new Map(hypotheses.map(({ name }, i) => [name, i + 1]));
  return {
    caption: 'Intersections',
    columns: [
      ...wordColumn('Members', intersections, (row) =>
        row.hypotheses.map((name) => numbers.get(name)).join(' '),
      ),
      ...intersections[0].stages.flatMap((_, k) =>
        column(`p at\nstage ${k + 1}`, intersections, (row) => row.stages[k]?.p, pValue),
      ),
      ...column(
        'Combined\nstatistic',
        intersections,
        (row) => row.stages.findLast((stage) => stage)?.statistic,
        estimate,
      ),
      ...column('Overall\np', intersections, (row) => row.p, pValue),
      ...column('Rejected\nat stage', intersections, (row) => row.rejectedAt),
    ],
  };
}

export function closedTestTable(
  answer: ClosedTestAnswer & Partial<Pick<SurvivalCohortsAnswer, 'comparisons'>>,
): Tabular {
  const { alpha, hypotheses, nextStage, comparisons = [], warnings } = answer;
  const named = wordColumn('Hypothesis', hypotheses, (row, i) => `${i + 1} ${row.name}`);
  const estimated = hypotheses.filter(({ effect }) => effect !== undefined);
  const ahead = nextStage?.hypotheses ?? [];
  const verdicts = [
    ...named,
    ...column('Adjusted\np', hypotheses, (row) => row.adjustedP, pValue),
    ...column('Repeated\np', hypotheses, (row) => row.repeatedP, pValue),
    ...wordColumn('Decision', hypotheses, verdictWords),
  ];
  const estimates = [
    ...wordColumn('Hypothesis', estimated, (row) => row.name),
    ...column('Effect', estimated, (row) => row.effect, estimate),
    ...column('Adjusted for\nselection', estimated, (row) => row.selectionAdjusted, estimate),
    ...column('Simultaneous\ninterval', estimated, (row) => row.simultaneousInterval, range),
  ];
  const logRanks = [
    ...wordColumn('Hypothesis', comparisons, (row) => row.name),
    ...column('Cohort', comparisons, (row) => row.cohort),
    ...column('Subjects', comparisons, (row) => row.sampleSize),
    ...column('Events', comparisons, (row) => row.events),
    ...column('z', comparisons, (row) => row.z, zValue),
  ];
  const powers = [
    ...wordColumn('Hypothesis', ahead, (row) => row.name),
    ...column('Assumed\neffect', ahead, (row) => row.effect, estimate),
    ...column(
      `Conditional\npower${nextStage?.lowerBound ? ', at least' : ''}`,
      ahead,
      (row) => row.conditionalPower,
      chance,
    ),
  ];
  return tabular({
    title: 'Closed test',
    subtitle: `One-sided familywise error ${significant(alpha)}`,
    unblinded: true,
    facts: [
      ...fact('Next stage, one comparison', nextStage?.size, amount),
      ...fact('Next stage, control', nextStage?.rounded?.control),
      ...fact('Next stage, each arm', nextStage?.rounded?.treatment),
    ],
    tables: [
      { caption: 'Hypotheses', columns: verdicts },
      { caption: 'Estimates', columns: estimates },
      { caption: 'The next stage', columns: powers },
      { caption: 'Log-rank tests', columns: logRanks },
      intersectionTable(answer),
      boundsTable(answer.bounds),
    ],
    records: hypotheses.map((row) => ({
      ...row,
      conditionalPower: ahead.find(({ name }) => name === row.name)?.conditionalPower,
    })),
    whole: { alpha, nextStageSize: nextStage?.size },
    warnings,
  });
}
