// Plans for trials that select or wait, as tables.
import type { EnrichmentRule } from '../../../schemas/adaptive/enrichment-rule.ts';
import type { ShortTerm } from '../../../schemas/delayed/short-term.ts';
import type { DropTheLosers } from '../../../schemas/multiplicity/drop-the-losers.ts';
import type { SelectBest } from '../../../schemas/multiplicity/select-best.ts';
import { column, fact, wordColumn } from '../document.ts';
import { amount, chance, decimals, significant, zValue } from '../figures.ts';
import type { Tabular } from '../render/table-formats.ts';
import { lookTable } from './changes.ts';
import { decisionWords, estimate, pathFacts, tabular } from './parts.ts';

export function selectBestTable({ warnings, ...answer }: SelectBest): Tabular {
  const unblinded = answer.decision !== undefined;
  return tabular({
    title: 'Select the best treatment, then test it',
    unblinded,
    facts: pathFacts(answer),
    tables: [],
    records: [answer],
    warnings,
  });
}

export function dropTheLosersTable({ stages, warnings, size, ...whole }: DropTheLosers): Tabular {
  const columns = [
    ...column('Stage', stages, (row) => row.stage),
    ...column('Treatment\narms', stages, (row) => row.arms),
    ...column('Size of one\ncomparison', stages, (row) => row.size, amount),
    ...column('On\ncontrol', stages, (row) => row.control),
    ...column('On each\ntreatment', stages, (row) => row.treatment),
  ];
  const facts = [
    ...fact('One-sided familywise error', whole.alpha, significant),
    ...fact('Critical z', whole.criticalZ, zValue),
    ...fact('Power', whole.power, chance),
    ...fact('The best arm is the last', whole.selection, chance),
    ...fact('Subjects in all', whole.roundedSampleSize),
  ];
  return tabular({
    title: 'Drop-the-losers design',
    unblinded: false,
    facts,
    tables: [{ caption: 'Stages', columns }],
    records: stages,
    whole: { ...whole, lastComparison: size },
    warnings,
  });
}

export function shortTermTable({ looks, design, without, warnings }: ShortTerm): Tabular {
  const gains = [
    ...column('Look', looks, (row) => row.look),
    ...column('Primary\nresponses', looks, (row) => row.observed, significant),
    ...column('Short-term\nonly', looks, (row) => row.shortTerm, significant),
    ...column('Worth', looks, (row) => row.equivalent, amount),
    ...column(
      'Information\nratio',
      looks,
      (row) => row.informationRatio,
      (ratio) => decimals(ratio, 3),
    ),
  ];
  const both = [design, without].map(({ power, sampleSize, information }) => ({
    power,
    ...(sampleSize ?? information),
  }));
  const sizes = [
    ...wordColumn('Short-term endpoint', both, (_, i) => (i === 0 ? 'used' : 'not used')),
    ...column('Power', both, (row) => row.power, chance),
    ...column('Maximum', both, (row) => row.max, amount),
    ...column('Expected\nunder null', both, (row) => row.expectedNull, amount),
    ...column('Expected\nunder effect', both, (row) => row.expectedAlternative, amount),
  ];
  return tabular({
    title: 'A delayed response with a short-term endpoint',
    unblinded: false,
    tables: [
      { caption: 'Information added', columns: gains },
      lookTable('The design that follows', design.looks),
      { caption: 'Sizes', columns: sizes },
    ],
    records: design.looks.map((look, k) => ({ ...looks[k], ...look })),
    whole: { used: both[0], notUsed: both[1] },
    warnings,
  });
}

const TRIALS = {
  adaptive: 'optimal enrichment',
  fullPopulation: 'full population',
  subgroupOnly: 'subgroup only',
} as const;

export function enrichmentRuleTable({
  overPrior,
  scenarios = [],
  regions,
  interim,
  warnings,
}: EnrichmentRule): Tabular {
  const truths = [
    { ...overPrior, truth: 'prior' },
    ...scenarios.map((row) => ({
      ...row,
      truth: `${estimate(row.subgroup)} and ${estimate(row.complement)}`,
    })),
  ];
  const rows = truths.flatMap((row) =>
    (Object.keys(TRIALS) as (keyof typeof TRIALS)[]).map((trial) => ({
      truth: row.truth,
      trial: TRIALS[trial],
      ...row[trial],
      enrich: trial === 'adaptive' ? row.enrich : undefined,
    })),
  );
  const comparison = [
    ...wordColumn('Effects', rows, (row) => (row.enrich === undefined ? '' : row.truth)),
    ...wordColumn('Trial', rows, (row) => row.trial),
    ...column('Expected\ngain', rows, (row) => row.gain, estimate),
    ...column('Reject for\neveryone', rows, (row) => row.rejectFull, chance),
    ...column('For subgroup\nalone', rows, (row) => row.rejectSubgroupOnly, chance),
    ...column('Enrich', rows, (row) => row.enrich, chance),
  ];
  const shown = regions.filter((_, j) => j % 4 === 0);
  const words = ({ from, to }: EnrichmentRule['regions'][number]['enrich'][number]): string => {
    if (from === null) return to === null ? 'always' : `below ${estimate(to)}`;
    return to === null ? `above ${estimate(from)}` : `${estimate(from)} to ${estimate(to)}`;
  };
  const rule = [
    ...column('Estimate in\nthe subgroup', shown, (row) => row.subgroup, estimate),
    ...wordColumn(
      'Enrich if the estimate\nin the complement is',
      shown,
      (row) => row.enrich.map(words).join(', or ') || 'never',
    ),
  ];
  return tabular({
    title: 'Optimal enrichment rule',
    unblinded: interim !== undefined,
    facts: [
      ...fact('Decision', interim?.decision, decisionWords),
      ...fact('Gain if enriched', interim?.gainIfEnriched, estimate),
      ...fact('Gain if not', interim?.gainIfFull, estimate),
    ],
    tables: [
      { caption: 'Three trials of the same size', columns: comparison },
      { caption: 'The rule', columns: rule },
    ],
    records: [
      ...rows,
      ...regions.map(({ subgroup, enrich }) => ({
        subgroupEstimate: subgroup,
        enrichIf: enrich.map(words).join(', or ') || 'never',
        range: enrich,
      })),
    ],
    whole: { interim },
    warnings,
  });
}
