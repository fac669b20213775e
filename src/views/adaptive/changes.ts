// Changes to a running trial as tables: a new size, a redesign, and the bias that follows.
import type { BiasCurve } from '../../../schemas/adaptive/bias.ts';
import type { DelayedRedesign, Redesign } from '../../../schemas/adaptive/redesign.ts';
import type { SampleSizeAnswer } from '../../../schemas/adaptive/sample-size.ts';
import { column, fact, type Table, wordColumn } from '../document.ts';
import { amount, chance, decimals, percent, pValue, zValue } from '../figures.ts';
import type { Tabular } from '../render/table-formats.ts';
import { decisionWords, estimate, range, tabular } from './parts.ts';

type UnstoredLook = (Redesign | DelayedRedesign)['remaining']['looks'][number];

export function sampleSizeTable({ warnings, ...answer }: SampleSizeAnswer): Tabular {
  const { rounded, assumed } = answer;
  const facts = [
    ...fact('Next stage', answer.nextStageSize, amount),
    ...fact('In whole numbers', rounded?.nextStageSize),
    ...fact('On control', rounded?.control),
    ...fact('On treatment', rounded?.treatment),
    ...fact('All remaining stages', answer.remainingSize, amount),
    ...fact('The whole trial', answer.totalSize, amount),
    ...fact('Conditional power', answer.conditionalPower, chance),
    ...fact('If nothing changes', answer.plannedConditionalPower, chance),
    ...fact('Conditional error', answer.conditionalRejection, pValue),
    ...fact('Zone', answer.zone),
    ...fact('Assumed effect', assumed.effect, estimate),
    ...fact('Assumed standard deviation', assumed.sd, estimate),
    ...fact('Assumed on treatment', assumed.treatmentSd, estimate),
    ...fact('Assumed control rate', assumed.controlRate, estimate),
  ];
  return tabular({
    title: 'The size of the next stage',
    unblinded: true,
    facts,
    tables: [],
    records: [answer],
    warnings,
  });
}

/** The looks of a design that is not stored. */
export function lookTable(caption: string, looks: readonly UnstoredLook[]): Table {
  return {
    caption,
    columns: [
      ...column('Look', looks, (row) => row.look),
      ...column('Info.\nfraction', looks, (row) => row.fraction, percent),
      ...column('Information', looks, (row) => row.information, amount),
      ...column('Subjects', looks, (row) => row.sampleSize, amount),
      ...column('Events', looks, (row) => row.events, amount),
      ...column(
        'With\npipeline',
        looks,
        (row) => ('withPipeline' in row ? row.withPipeline.sampleSize : undefined),
        amount,
      ),
      ...column('Efficacy\nz', looks, (row) => row.efficacy?.z, zValue),
      ...column('Futility\nz', looks, (row) => row.futility?.z, zValue),
      ...column('Decision\nz', looks, (row) => ('decisionZ' in row ? row.decisionZ : undefined), zValue),
    ],
  };
}

export function redesignTable({
  remaining,
  analysis,
  warnings,
  ...whole
}: Redesign | DelayedRedesign): Tabular {
  const observed: readonly { look: number; fraction: number; z: number; effect: number; decision: string }[] =
    analysis?.looks ?? [];
  const inference = analysis && 'inference' in analysis ? analysis.inference : undefined;
  const columns = [
    ...column('Look', observed, (row) => row.look),
    ...column('Info.\nfraction', observed, (row) => row.fraction, percent),
    ...column('z', observed, (row) => row.z, zValue),
    ...column('Effect', observed, (row) => row.effect, estimate),
    ...wordColumn('Decision', observed, (row) => decisionWords(row.decision)),
  ];
  return tabular({
    title: 'Redesign at the conditional error',
    unblinded: true,
    facts: [
      ...fact('Conditional error', whole.conditionalError, pValue),
      ...fact('Conditional power as planned', whole.plannedConditionalPower, chance),
      ...fact('Conditional power as redesigned', remaining.power, chance),
      ...fact('Size so far', whole.usedSize, amount),
      ...fact('Largest total size', whole.totalSize, amount),
      ...fact('Decision', analysis?.decision, decisionWords),
      ...fact('Overall p', inference?.p, pValue),
      ...fact('Interval', inference, range),
      ...fact('Median-unbiased estimate', inference?.medianUnbiased, estimate),
    ],
    tables: [
      lookTable('The design for the new data alone', remaining.looks),
      { caption: 'The new data', columns },
    ],
    records: remaining.looks.map((look, k) => ({ ...look, observed: observed[k] })),
    whole: { ...whole, power: remaining.power, decision: analysis?.decision, inference },
    warnings,
  });
}

export function biasTable({ scenarios, warnings }: BiasCurve): Tabular {
  const largest = Math.max(1e-5, ...scenarios.map(({ bias }) => Math.abs(bias)));
  const written = (bias: number): string => decimals(bias, Math.max(0, 2 - Math.floor(Math.log10(largest))));
  const columns = [
    ...column('Effect', scenarios, (row) => row.effect, estimate),
    ...column('Bias of\nthe MLE', scenarios, (row) => row.bias, written),
    ...column('Bias once\nadjusted', scenarios, (row) => row.adjustedBias, written),
    ...column('Adjusted\nestimate', scenarios, (row) => row.adjustedEstimate, estimate),
    ...column('Power', scenarios, (row) => row.power, chance),
    ...column('Expected\nsize', scenarios, (row) => row.expectedSize, amount),
  ];
  const note = 'The adjusted estimate is for a trial whose maximum likelihood estimate (MLE) is that effect.';
  return tabular({
    title: 'Bias of the estimate at the stop',
    unblinded: false,
    tables: [{ caption: 'By true effect', columns, note }],
    records: scenarios,
    warnings,
  });
}
