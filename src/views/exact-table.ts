// For a design for rates: its figures by the normal approximation beside the exact ones.
import { sum } from '../numerics/arrays.ts';
import { Refusal } from '../refusal.ts';
import type { DesignView, ShownScenario } from './designs/view.ts';
import { type Block, column, wordColumn } from './document.ts';
import { amount, chance } from './figures.ts';
import { stopsEarly } from './plots/curves.ts';
import { sentences } from './words.ts';

/** Multiplications: about half a second. */
const REPORT_WORK = 4e8;

const TOO_LARGE =
  'These figures rest on the normal approximation. The design is too large for this report to sum its binomial outcomes: ask for the operating characteristics with method: exact, or simulate it.';

export function exactBlocks({ design, display, hypotheses }: DesignView): Block[] {
  if (!hypotheses || !display.endpoint.binomial || !design.rounded) return [];
  let exact: ShownScenario[];
  try {
    exact = hypotheses('exact', REPORT_WORK);
  } catch (error) {
    if (error instanceof Refusal) return [{ paragraph: TOO_LARGE }];
    throw error;
  }
  const normal = hypotheses('normal', REPORT_WORK);
  const rows = [normal[0], exact[0], normal[1], exact[1]];
  const early = (side: 'efficacy' | 'futility'): ShownScenario[] =>
    design.looks.slice(0, -1).some((look) => look[side]) ? rows : [];
  const columns = [
    ...wordColumn('Under', rows, (_, i) => (i < 2 ? 'H₀' : 'H₁')),
    ...wordColumn('Method', rows, (_, i) => (i % 2 === 0 ? 'normal' : 'exact')),
    ...column(
      'Type I error\nor power',
      rows,
      (row, i) => (i < 2 ? sum(row.efficacy) : row.power),
      (value) => value.toFixed(4),
    ),
    ...column('Early stop\nfor efficacy', early('efficacy'), (row) => stopsEarly(row.efficacy), chance),
    ...column('Early stop\nfor futility', early('futility'), (row) => stopsEarly(row.futility), chance),
    ...column('Expected\nsubjects', rows, (row) => row.expectedSampleSize, amount),
  ];
  const note = sentences(
    'The exact figures sum over the binomial outcomes of the design’s own test, at the whole numbers of subjects and the planned control rate. The normal ones are at the unrounded sizes. Every bound is obeyed.',
    display.arms !== undefined &&
      'Under H₀ no treatment works, and the error is that of declaring a benefit for any.',
  );
  return [{ table: { caption: 'The normal approximation beside the exact figures', columns, note } }];
}
