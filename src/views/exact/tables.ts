// The tables of an exact design, whose bounds are counts.
import type { AdmissibleDesign, CountBound, ExactLook } from '../../../schemas/exact/design.ts';
import type { BinomialModel } from '../../exact/model.ts';
import type { Side } from '../../exact/rules.ts';
import { effectHeading } from '../bound-tables.ts';
import { type Column, column, type Table } from '../document.ts';
import { amount, chance, decimals, effectWriter, pValue } from '../figures.ts';

/** What is counted, and what the size is. */
export function countWords({ unit }: BinomialModel): { counted: string; size: string } {
  return unit === 'events'
    ? { counted: 'cases on treatment', size: 'cases' }
    : { counted: 'subjects with the event', size: 'subjects' };
}

/** "at least" or "at most". */
export function crossingWords(side: Side, { rising }: BinomialModel): string {
  return rising === (side === 'efficacy') ? 'at least' : 'at most';
}

export function countSizeColumns(looks: readonly ExactLook[]): Column[] {
  return [
    ...column('Look', looks, (look) => look.look),
    ...column('Subjects', looks, (look) => look.sampleSize),
    ...column('Cases\nin all', looks, (look) => look.events),
  ];
}

export function countTables(looks: readonly ExactLook[], model: BinomialModel, binding: boolean): Table[] {
  const sides = (['efficacy', 'futility'] as const).filter((side) => looks.some((look) => look[side]));
  if (sides.length === 0)
    return [{ caption: 'No bound applies at these looks', columns: countSizeColumns(looks) }];
  const actions = {
    efficacy: 'Efficacy: reject H₀',
    futility: `Futility (${binding ? 'binding' : 'non-binding'}): stop`,
  };
  return sides.map((side, i) => {
    const of = (heading: string, field: keyof CountBound, written?: (value: number) => string): Column[] =>
      column(heading, looks, (look) => look[side]?.[field], written);
    return {
      caption: `${actions[side]} if the number of ${countWords(model).counted} is ${crossingWords(side, model)} the count`,
      columns: [
        ...countSizeColumns(looks),
        ...of('Count', 'count'),
        ...of('Nominal\np', 'p', pValue),
        ...of(effectHeading(model.scale), 'effect', effectWriter(model.scale)),
        ...of(`${side === 'efficacy' ? 'α' : 'β'}\nspent`, 'spent', pValue),
        ...of('Stop\nunder H₀', 'stopNull', chance),
        ...of('Stop\nunder H₁', 'stopAlternative', chance),
      ],
      note:
        i === sides.length - 1
          ? 'Every figure is a sum of binomial chances. p is one-sided, and error spent is cumulative. Stop is the chance of first stopping there, with every bound obeyed, under the null (H₀) and the design effect (H₁).'
          : undefined,
    };
  });
}

export function admissibleTable(designs: readonly AdmissibleDesign[]): Table {
  return {
    caption: 'Admissible designs, from the minimax to the optimal',
    columns: [
      ...column('First\nlook', designs, (design) => design.sizes[0]),
      ...column('Futility\ncount', designs, (design) => design.futilityCount),
      ...column('Second\nlook', designs, (design) => design.sizes[1]),
      ...column('Efficacy\ncount', designs, (design) => design.efficacyCount),
      ...column('Expected size\nunder H₀', designs, (design) => design.expectedNull, amount),
      ...column('Early stop\nunder H₀', designs, (design) => design.earlyStopNull, chance),
      ...column('α', designs, (design) => design.attainedAlpha, chance),
      ...column('Power', designs, (design) => design.power, chance),
      ...column(
        'q',
        designs,
        ({ fromWeight, toWeight }) => `${decimals(fromWeight, 3)} to ${decimals(toWeight, 3)}`,
      ),
    ],
    note: 'Each minimises q × the maximum size + (1 − q) × the expected size under H₀, for q in its range.',
  };
}
