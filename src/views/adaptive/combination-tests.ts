import type {
  CombinationTestAnswer,
  FisherBoundsAnswer,
  StageBounds,
} from '../../../schemas/adaptive/combination-tests.ts';
import { column, fact, type Table, wordColumn } from '../document.ts';
import { chance, pValue, significant, zValue } from '../figures.ts';
import type { Tabular } from '../render/table-formats.ts';
import { decisionWords, estimate, range, tabular } from './parts.ts';

export function boundsTable(bounds: readonly StageBounds[]): Table {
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
