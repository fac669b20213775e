// Operating characteristics as tables: power and expected sizes by the true effect, and stopping at each look.
import type { Warning } from '../../schemas/common.ts';
import { effectHeading, SIDES, type Side } from './bound-tables.ts';
import { hypothesisFacts, identityLine, MEASURES, measuresOf } from './design-parts.ts';
import type { DesignView, ShownScenario } from './designs/view.ts';
import { type Column, column, type Fact, fact, type Table, tableBlocks } from './document.ts';
import { valueWords } from './field-values.ts';
import { amount, chance, effectWriter, givenPercent, percent, significant } from './figures.ts';
import { EXPECTED, stopsEarly } from './plots/curves.ts';
import { closedWith } from './render/csv.ts';
import type { Tabular } from './render/table-formats.ts';
import { sentences } from './words.ts';

/** With what an exact design and one for a delayed response add. */
type Row = ShownScenario & { rate?: number; reversal?: number; rejections?: number[] };

function effectColumn({ display }: DesignView, rows: readonly Row[]): Column[] {
  const { scale } = display.endpoint;
  return column(effectHeading(scale), rows, (row) => row.effect, effectWriter(scale));
}

function reasonFor(side: Side, { display }: DesignView): string {
  return side === 'efficacy' && display.sides === 2 ? 'efficacy or harm' : side;
}

/** `written` sets the digits of the chances. */
export function scenarioTable(
  view: DesignView,
  rows: readonly Row[],
  note?: string | false,
  written = percent,
): Table {
  const { design } = view;
  const early = SIDES.filter((side) => design.looks.slice(0, -1).some((look) => look[side]));
  return {
    caption: 'By the true effect, with every bound obeyed',
    columns: [
      ...effectColumn(view, rows),
      ...column('Rate', rows, (row) => row.rate, givenPercent),
      ...column('Power', rows, (row) => row.power, written),
      ...column('Power after\ndeletion', rows, (row) => row.powerAfterDeletion, written),
      ...early.flatMap((side) =>
        column(
          `Early stop\nfor ${reasonFor(side, view)}`,
          rows,
          (row) => stopsEarly(row[side] ?? []),
          written,
        ),
      ),
      ...column('Reversal by\nthe pipeline', rows, (row) => row.reversal, written),
      ...measuresOf(design).flatMap((measure) =>
        column(`Expected\n${MEASURES[measure]}`, rows, (row) => row[EXPECTED[measure]], amount),
      ),
    ],
    note: sentences(
      view.powerNote ?? 'Power counts rejection in the direction of the design effect only.',
      note,
    ),
  };
}

function lookTables(view: DesignView, rows: readonly Row[]): Table[] {
  const { looks } = view.design;
  const byLook = (what: string, field: Side | 'rejections'): Table[] => {
    const columns = looks.flatMap(({ look }, k) =>
      column(`Look ${look}`, rows, (row) => row[field]?.[k], chance),
    );
    const caption = `The chance of ${what} at each look`;
    return columns.length > 1 ? [{ caption, columns: [...effectColumn(view, rows), ...columns] }] : [];
  };
  return [
    ...SIDES.filter((side) => looks.slice(0, -1).some((look) => look[side])).flatMap((side) =>
      byLook(`stopping for ${reasonFor(side, view)}`, side),
    ),
    ...byLook('stopping and then rejecting', 'rejections'),
  ];
}

export function characteristicsTable(
  view: DesignView,
  { scenarios, otherEffect, warnings = [] }: { scenarios: Row[]; otherEffect?: number; warnings?: Warning[] },
  { method, overrun }: { method?: string; overrun?: unknown } = {},
): Tabular {
  const facts: Fact[] = [
    ...hypothesisFacts(view),
    ...fact('Other treatments’ effect', otherEffect, significant),
    ...fact('Method', method === 'exact' ? 'exact, at the whole numbers of subjects' : undefined),
    ...fact('Overrun', overrun, valueWords),
  ];
  return {
    document: () => ({
      title: 'Operating characteristics',
      subtitle: identityLine(view.design),
      blocks: [
        { facts },
        ...tableBlocks([scenarioTable(view, scenarios, false, chance), ...lookTables(view, scenarios)]),
        { warnings },
      ],
    }),
    records: () => closedWith(scenarios, { otherEffect }, warnings),
  };
}
