// A stored design, and the bounds of a running trial, for a terminal or a spreadsheet.

import type { Boundaries } from '../../schemas/design/boundaries.ts';
import type { ShownLook } from './bound-tables.ts';
import { assumptions, hypothesisFacts, identityLine, sizeTable, wholeNumberTables } from './design-parts.ts';
import type { DesignView } from './designs/view.ts';
import type { Document, Fact } from './document.ts';
import { chance, pValue } from './figures.ts';
import { plannedBoundTables } from './planned-looks.ts';
import { closedWith } from './render/csv.ts';
import type { Tabular } from './render/table-formats.ts';

export function designTable(view: DesignView): Tabular {
  const { design } = view;
  return {
    document: (): Document => ({
      title: view.title,
      subtitle: identityLine(design),
      blocks: [
        { facts: assumptions(view) },
        ...[...plannedBoundTables(view, ['events']), sizeTable(view), ...wholeNumberTables(view)].map(
          (table) => ({
            table,
          }),
        ),
        { warnings: design.warnings },
      ],
    }),
    records: () =>
      closedWith(
        design.looks.map((look, k) => ({ ...look, rounded: design.rounded?.looks[k] })),
        {},
        design.warnings,
      ),
  };
}

/** The monitoring answer of any kind of design. */
type ShownBoundaries = Omit<Boundaries, 'looks'> & { looks: (ShownLook & { final: boolean })[] };

export function boundariesTable(
  view: DesignView,
  { looks, warnings, ...attained }: ShownBoundaries,
): Tabular {
  const { look, final } = looks[looks.length - 1];
  const summary: Fact[] = [
    [`Look ${look}`, final ? 'final: it spends all remaining α' : 'interim'],
    ['Attained α', `${pValue(attained.attainedAlpha)} by this look, with every bound obeyed`],
    ['Attained power', `${chance(attained.attainedPower)} by this look`],
  ];
  return {
    document: (): Document => ({
      title: 'Bounds at the information observed',
      subtitle: identityLine(view.design),
      blocks: [
        { facts: [...hypothesisFacts(view), ...summary] },
        ...view.boundTables(looks).map((table) => ({ table })),
        { warnings },
      ],
    }),
    records: () => closedWith(looks, attained, warnings),
  };
}
