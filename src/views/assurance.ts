// Assurance as a table.
import type { Assurance } from '../../schemas/design/assurance.ts';
import { tabular } from './adaptive/parts.ts';
import { column, fact } from './document.ts';
import { amount, chance } from './figures.ts';
import type { Tabular } from './render/table-formats.ts';

export function assuranceTable({ efficacy, futility, required, warnings, ...whole }: Assurance): Tabular {
  const records = efficacy.map((value, k) => ({ look: k + 1, efficacy: value, futility: futility[k] }));
  const columns = [
    ...column('Look', records, (row) => row.look),
    ...column('Stop for\nefficacy', records, (row) => row.efficacy, chance),
    ...column('Stop for\nfutility', records, (row) => row.futility, chance),
  ];
  const note = 'With two sides, efficacy counts both tails. Stops at a harm bound are not shown.';
  return tabular({
    title: 'Assurance',
    subtitle: 'Power averaged over the prior, with every bound obeyed',
    unblinded: false,
    facts: [
      ...fact('Assurance', whole.assurance, chance),
      ...fact('Prior chance of a real benefit', whole.priorChanceOfBenefit, chance),
      ...fact('Expected subjects', whole.expectedSampleSize, amount),
      ...fact('Expected events', whole.expectedEvents, amount),
      ...fact('Expected information', whole.expectedInformation, amount),
      ...fact('Subjects for the target', required?.sampleSize, amount),
      ...fact('Events for the target', required?.events, amount),
      ...fact('Information for the target', required?.information, amount),
      ...fact('Power at that size', required?.power, chance),
    ],
    tables: [{ caption: 'The chance of first stopping at each look', columns, note }],
    records,
    whole: { ...whole, required: required && { ...required, request: undefined } },
    warnings,
  });
}
