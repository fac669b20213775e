// Stored designs side by side.

import type { Warning } from '../../schemas/common.ts';
import type { ComparedDesign, Comparison } from '../../schemas/views/views.ts';
import { sum } from '../numerics/arrays.ts';
import { MEASURES, measuresOf } from './design-parts.ts';
import type { DesignView } from './designs/view.ts';
import { differences, differenceTables, differenceWords } from './differences.ts';
import { ABSENT, type Block, column, type Document, type Table, tableBlocks } from './document.ts';
import { amount, count, decimals, percent, powerPercent, significant, zValue } from './figures.ts';
import { allAlike, letterOf } from './plots/axes.ts';
import { familyWords } from './prose/families.ts';
import { closedWith } from './render/csv.ts';
import type { Tabular } from './render/table-formats.ts';
import { capitalised, listed, sidedness } from './words.ts';

function compared({ design, display }: DesignView, index: number): ComparedDesign {
  const { id, kind, alpha, power, inflationFactor, information, sampleSize, events, duration } = design;
  const early = (under: 'stopNull' | 'stopAlternative'): number =>
    Math.min(
      1,
      sum(
        design.looks
          .slice(0, -1)
          .map(
            (look) =>
              (look.efficacy?.[under] ?? 0) + (look.futility?.[under] ?? 0) + (look.harm?.[under] ?? 0),
          ),
      ),
    );
  return {
    ...{ label: letterOf(index), id, kind, alpha, sides: display.sides, power, inflationFactor },
    ...{ information, sampleSize, events, duration },
    earlyStopNull: early('stopNull'),
    earlyStopAlternative: early('stopAlternative'),
    looks: design.looks.map(({ look, fraction, sampleSize, events, efficacy, futility }) => ({
      ...{ look, fraction, sampleSize, events },
      efficacyZ: efficacy?.z ?? null,
      futilityZ: futility?.z ?? null,
    })),
  };
}

/** A smaller design is no better if it promises less. */
function unequalTerms(views: readonly DesignView[]): Warning[] {
  const terms: [string, (view: DesignView) => unknown][] = [
    ['the type I error in each tail', ({ design, display }) => design.alpha / display.sides],
    ['power', ({ design }) => design.power.toFixed(3)],
    ['the endpoint’s assumptions', ({ design }) => JSON.stringify(design.spec.endpoint)],
    ['the number of treatments', ({ display }) => display.arms ?? 1],
    ['whether subjects in the pipeline are counted', ({ design }) => design.kind === 'delayed-response'],
  ];
  const differing = terms.filter(([, term]) => !allAlike(views, term)).map(([name]) => name);
  const message = `These designs differ in ${listed(differing)}, so their sizes are not on equal terms.`;
  return differing.length > 0 ? [{ code: 'unequal-terms', message }] : [];
}

export function compare(views: readonly DesignView[]): Comparison {
  const own = views.flatMap(({ design }, i) =>
    design.warnings.map(({ code, message }) => ({ code, message: `Design ${letterOf(i)}: ${message}` })),
  );
  const requests = views.map(({ design, request }) => ({ kind: design.kind, ...request.body }));
  return {
    designs: views.map(compared),
    differences: differences(requests),
    warnings: [...unequalTerms(views), ...own],
  };
}

type Row = [label: string, cell: (design: ComparedDesign, view: DesignView) => string | undefined];

function sizeRows(views: readonly DesignView[]): Row[] {
  const fields = {
    max: 'maximum',
    expectedNull: 'expected under H₀',
    expectedAlternative: 'expected under H₁',
  };
  return [...new Set(views.flatMap(({ design }) => measuresOf(design)))].flatMap((measure) =>
    Object.entries(fields).map(([field, name]): Row => {
      const cell: Row[1] = (design) => {
        const size = design[measure]?.[field as keyof typeof fields];
        return size === undefined ? undefined : amount(size);
      };
      return [`${capitalised(MEASURES[measure])}, ${name}`, cell];
    }),
  );
}

function summaryTable(views: readonly DesignView[], { designs }: Comparison): Table {
  const rows: Row[] = [
    ['Looks', ({ looks }) => String(looks.length)],
    ['α', ({ alpha, sides }) => `${significant(alpha)} ${sidedness(sides)}`],
    ['Design effect', (_, { display }) => significant(display.endpoint.scale.designEffect, 4)],
    ['Power', ({ power }) => powerPercent(power)],
    ['Inflation factor', ({ inflationFactor }) => decimals(inflationFactor, 3)],
    ...sizeRows(views),
    ['Early stop under H₀', ({ earlyStopNull }) => percent(earlyStopNull)],
    ['Early stop under H₁', ({ earlyStopAlternative }) => percent(earlyStopAlternative)],
  ];
  const columns = designs.map((design, i) => ({
    heading: design.label,
    cells: rows.map(([, cell]) => cell(design, views[i]) ?? ABSENT),
  }));
  return {
    caption: 'Size and power',
    columns: [{ heading: '', words: true, cells: rows.map(([label]) => label) }, ...columns],
  };
}

function boundsTable({ designs }: Comparison): Table {
  const rows = designs.flatMap(({ label, looks }) => looks.map((look) => ({ label, ...look })));
  return {
    caption: 'Bounds on the z scale',
    columns: [
      ...column('Design', rows, (row) => row.label),
      ...column('Look', rows, (row) => row.look),
      ...column('Info. fraction', rows, (row) => row.fraction, percent),
      ...column('Events', rows, (row) => row.events, count),
      ...column('Subjects', rows, (row) => row.sampleSize, count),
      ...column('Efficacy', rows, (row) => row.efficacyZ, zValue),
      ...column('Futility', rows, (row) => row.futilityZ, zValue),
    ],
  };
}

function description({ design, title, bounds: { efficacy, futility } }: DesignView): string {
  const binding = futility?.binding ? 'binding' : 'non-binding';
  const stops = futility ? `${binding} ${familyWords(futility).short}` : 'no';
  const bounds =
    design.looks.length > 1 ? `: ${familyWords(efficacy).short} efficacy bound, ${stops} futility bound` : '';
  return `${title}${bounds} (${design.id})`;
}

export function comparisonTable(views: readonly DesignView[]): Tabular {
  const comparison = compare(views);
  const { designs, warnings } = comparison;
  const blocks: Block[] = [
    { facts: views.map((view, i) => [letterOf(i), description(view)]) },
    { warnings },
    ...tableBlocks(differenceTables(comparison.differences)),
    { table: summaryTable(views, comparison) },
    { table: boundsTable(comparison) },
  ];
  return {
    document: (): Document => ({ title: 'Comparison of designs', blocks }),
    records: () =>
      closedWith(
        designs.flatMap(({ looks, ...design }, i) =>
          looks.map((look) => ({
            ...design,
            planned: look,
            differences: differenceWords(comparison.differences, i),
          })),
        ),
        {},
        warnings,
      ),
  };
}
