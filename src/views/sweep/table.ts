// A sweep as a table: one row for each combination.
import type { Warning } from '../../../schemas/common.ts';
import { SWEEP_FIGURES, type SweepFigure } from '../../../schemas/finding/sweep.ts';
import { column, type Document, wordColumn } from '../document.ts';
import { valueWords } from '../field-values.ts';
import { amount, decimals, percent } from '../figures.ts';
import type { Tabular } from '../render/table-formats.ts';
import { counted, listed } from '../words.ts';
import { type BriefRow, type BriefSweep, figureNames, UNITS } from './brief.ts';

const LISTED_REMARKS = 20;

const WRITERS: Partial<Record<SweepFigure, (value: number) => string>> = {
  power: percent,
  inflationFactor: (value) => decimals(value, 3),
};

/** For each kind of error or warning, its first row's words and how many more rows have it. */
function remarks(rows: readonly BriefRow[]): Warning[] {
  const found = new Map<string, Warning & { more: number }>();
  rows.forEach(({ design, error }, i) => {
    const refusal: Warning = { code: 'no-design', message: `No design. ${error?.detail}` };
    for (const { code, message } of design?.warnings ?? [refusal]) {
      const kind = code + (error?.errors[0].pointer ?? '');
      const first = found.get(kind);
      if (first) first.more++;
      else found.set(kind, { code, message: `Row ${i + 1}: ${message}`, more: 0 });
    }
  });
  return [...found.values()].slice(0, LISTED_REMARKS).map(({ code, message, more }) => ({
    code,
    message: more > 0 ? `${message} (Likewise in ${counted(more, 'later row')}.)` : message,
  }));
}

function sweepDocument({ vary, rows }: BriefSweep): Document {
  const paths = Object.keys(vary);
  const names = figureNames(rows);
  const units = new Set(rows.flatMap(({ design }) => design?.unit ?? []));
  const figures = SWEEP_FIGURES.filter((figure) => figure !== 'information' || units.has(figure));
  const columns = [
    ...column('Row', rows, (_, i) => i + 1),
    ...paths.map((path) => {
      const words = vary[path].some((value) => typeof value !== 'number');
      const cells = rows.map(({ values }) => valueWords(values[path]));
      return { heading: path.replaceAll('.', '.\n'), cells, words };
    }),
    ...figures.flatMap((figure) =>
      column(
        names[figure].replace(/ (?!H)/g, '\n'),
        rows,
        ({ design }) => design?.[figure],
        WRITERS[figure] ?? amount,
      ),
    ),
    ...wordColumn('Size in', units.size > 1 ? rows : [], ({ design }) => design?.unit && UNITS[design.unit]),
    ...wordColumn('Remark', rows, ({ design }) =>
      design ? design.warnings.map(({ code }) => code).join(', ') || undefined : 'no design',
    ),
  ];
  return {
    title: `Sweep over ${listed(paths)}`,
    blocks: [
      { table: { caption: counted(rows.length, 'row'), columns, note: 'Sizes are unrounded.' } },
      { warnings: remarks(rows) },
    ],
  };
}

function recordOf({ values, design, error }: BriefRow): object {
  const { id, warnings = [], power, ...figures } = design ?? {};
  const plain = (value: unknown): unknown =>
    value && typeof value === 'object' ? JSON.stringify(value) : value;
  return {
    ...Object.fromEntries(Object.entries(values).map(([path, value]) => [path, plain(value)])),
    // Named apart, since power and inflationFactor may be varied fields too.
    design: { ...figures, power, id },
    warnings: warnings.map(({ message }) => message).join(' ') || undefined,
    error: error?.detail,
  };
}

export function sweepTable(sweep: BriefSweep): Tabular {
  return { document: () => sweepDocument(sweep), records: () => sweep.rows.map(recordOf) };
}
