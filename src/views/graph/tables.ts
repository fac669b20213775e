// A graphical procedure, at one look or over several, as tables.
import type { GraphTest } from '../../../schemas/multiplicity/graph.ts';
import type { SequentialGraphTest } from '../../../schemas/multiplicity/sequential-graph.ts';
import { type Block, column, type Document, type Table, wordColumn } from '../document.ts';
import { percent, pValue, significant, zValue } from '../figures.ts';
import { closedWith } from '../render/csv.ts';
import type { Tabular } from '../render/table-formats.ts';
import { CONFIDENTIAL, listed } from '../words.ts';

export type AnyGraphTest = GraphTest | SequentialGraphTest;

type Verdict = AnyGraphTest['hypotheses'][number];
type Step = AnyGraphTest['steps'][number];

/** A sequential graph without p-values is a plan, and holds no outcome. */
export function isPlan(test: AnyGraphTest): boolean {
  return 'look' in test && test.look === 0;
}

/** A weight to four digits, or to as many as tell it from 1: edges of 1 − 1e-12 are common. */
export function share(value: number): string {
  if (value < 1 && value > 0.99995) return `1 − ${(1 - value).toExponential(0)}`;
  return value > 0 && value < 1e-4 ? Number(value.toPrecision(2)).toExponential() : significant(value, 4);
}

export function decisionOf(verdict: Verdict): string {
  if (!verdict.rejected) return 'not rejected';
  return 'rejectedAt' in verdict ? `rejected at look ${verdict.rejectedAt}` : 'rejected';
}

function hypothesisTable(test: AnyGraphTest): Table {
  const rows: Verdict[] = test.hypotheses;
  const tested = isPlan(test) ? [] : rows;
  return {
    caption: 'Hypotheses',
    columns: [
      ...wordColumn('Hypothesis', rows, (row) => row.name),
      ...column('Initial\nweight', rows, (_, i) => test.graph.weights[i], share),
      ...column('p', tested, (row) => ('p' in row ? row.p : undefined), pValue),
      ...column('Adjusted\np', tested, (row) => row.adjustedP, pValue),
      ...column('Level\nheld', tested, (row) => row.level, pValue),
      ...wordColumn('Decision', tested, decisionOf),
    ],
  };
}

export function stepTable(steps: readonly Step[]): Table {
  return {
    caption: 'Rejections in order',
    columns: [
      ...column('Step', steps, (row) => row.step),
      ...wordColumn('Hypothesis', steps, (row) => row.hypothesis),
      ...column('Look', steps, (row) => ('look' in row ? row.look : undefined)),
      ...column('p from\nlook', steps, (row) => ('crossedAt' in row ? row.crossedAt : undefined)),
      ...column('p', steps, (row) => row.p, pValue),
      ...column('Level\nheld', steps, (row) => row.level, pValue),
      ...column(
        'Nominal\nlevel',
        steps,
        (row) => ('nominalLevel' in row ? row.nominalLevel : undefined),
        pValue,
      ),
    ],
  };
}

function levelTable({ name, levels }: SequentialGraphTest['hypotheses'][number]): Table {
  const rows = levels.flatMap((level) =>
    level.looks.map((look, k) => ({ ...look, level: k === 0 ? level : undefined })),
  );
  const after = (names: readonly string[]): string => listed(names) || '(none)';
  return {
    caption: `Bounds for ${name} at each level that it can reach`,
    columns: [
      ...column('Level', rows, (row) => (row.level ? pValue(row.level.level) : '')),
      ...wordColumn('After rejecting', rows, (row) => (row.level ? after(row.level.after) : '')),
      ...column('Look', rows, (row) => row.look),
      ...column('Info.\nfraction', rows, (row) => row.fraction, percent),
      ...column('z', rows, (row) => row.efficacy?.z, zValue),
      ...column('Nominal\np', rows, (row) => row.efficacy?.p, pValue),
      ...column('α\nspent', rows, (row) => row.efficacy?.spent, pValue),
    ],
  };
}

/** One row for each member of each intersection. */
function memberRows({ intersections = [] }: AnyGraphTest): {
  intersection: string;
  name: string;
  weight: number;
  p?: number;
  nominalLevels: (number | null)[];
}[] {
  return intersections.flatMap((row) =>
    row.hypotheses.map((name, j) => ({
      intersection: row.hypotheses.join(' + '),
      name,
      weight: row.weights[j],
      p: 'p' in row ? row.p : undefined,
      nominalLevels: 'looks' in row ? row.looks.map((look) => look.nominalLevels[j]) : [],
    })),
  );
}

function intersectionTable(test: AnyGraphTest): Table {
  const rows = memberRows(test);
  const starts = (j: number): boolean => rows[j].intersection !== rows[j - 1]?.intersection;
  let number = 0;
  return {
    caption: 'Intersections, with the tests of their groups',
    columns: [
      ...column('Intersection', rows, (_, j) => (starts(j) ? ++number : '')),
      ...wordColumn('Member', rows, (row) => row.name),
      ...column('Weight', rows, (row) => row.weight, share),
      ...column('p', rows, (row, j) => (starts(j) ? row.p : undefined), pValue),
      ...rows[0].nominalLevels.flatMap((_, k) =>
        column(`Nominal p\nat look ${k + 1}`, rows, (row) => row.nominalLevels[k], pValue),
      ),
    ],
  };
}

export function graphDocument(test: AnyGraphTest): Document {
  const levels = test.intersections
    ? [intersectionTable(test)]
    : 'look' in test
      ? test.hypotheses.map(levelTable)
      : [];
  const tables = [hypothesisTable(test), stepTable(test.steps), ...levels];
  const blocks: Block[] = tables.filter(({ columns }) => columns.length > 0).map((table) => ({ table }));
  const stage = 'look' in test ? (isPlan(test) ? ': the plan' : ` at look ${test.look}`) : '';
  return {
    title: `Graphical testing procedure${stage}`,
    subtitle: `Familywise error ${significant(test.alpha)}`,
    blocks: [...(isPlan(test) ? [] : [{ paragraph: CONFIDENTIAL }]), { warnings: test.warnings }, ...blocks],
  };
}

/** A row for each hypothesis, or in a sequential graph for each of its levels and looks. */
function recordsOf(test: AnyGraphTest): object[] {
  const { weights } = test.graph;
  if (!('look' in test))
    return test.hypotheses.map((verdict, i) => ({ ...verdict, initialWeight: weights[i] }));
  if (test.intersections) {
    const verdicts = test.hypotheses.map(({ levels: _, ...verdict }, i) => ({
      ...verdict,
      initialWeight: weights[i],
    }));
    return [...verdicts, ...memberRows(test)];
  }
  return test.hypotheses.flatMap(({ levels, ...verdict }, i) => {
    const own = { ...verdict, initialWeight: weights[i] };
    const rows = levels.flatMap(({ level, after, looks }) =>
      looks.map((look) => ({ ...own, boundLevel: level, after: after.join(' + '), ...look })),
    );
    return rows.length > 0 ? rows : [own];
  });
}

export function graphTable(test: AnyGraphTest): Tabular {
  return {
    document: () => graphDocument(test),
    records: () => closedWith(recordsOf(test), {}, test.warnings),
  };
}
