// A closed test as tables.
import type { ClosedTestAnswer, ClosedVerdict } from '../../../schemas/adaptive/closed-tests.ts';
import type { SurvivalCohortsAnswer } from '../../../schemas/adaptive/survival-cohorts.ts';
import { column, fact, type Table, wordColumn } from '../document.ts';
import { amount, chance, pValue, significant, zValue } from '../figures.ts';
import type { Tabular } from '../render/table-formats.ts';
import { boundsTable } from './combination-tests.ts';
import { estimate, range, tabular } from './parts.ts';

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
