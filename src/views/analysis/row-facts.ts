// How a file of subject rows was read and analysed, in words.
import type { RowReport } from '../../../schemas/analysis/row-report.ts';
import { type Block, column, type Fact, fact, factBlocks, tableBlocks, wordColumn } from '../document.ts';
import { capitalised, listed } from '../words.ts';

const METHODS: Record<RowReport['method'], string> = {
  means: 'comparison of means',
  rates: 'comparison of rates',
  'log-rank': 'log-rank test',
  cox: 'Cox model',
  ancova: 'analysis of covariance',
  'cochran-mantel-haenszel': 'Cochran-Mantel-Haenszel test',
  'miettinen-nurminen': 'Miettinen-Nurminen test',
  'stratified-score': 'score test of the Mantel-Haenszel odds ratio',
  'negative-binomial': 'negative binomial model',
  'fleming-harrington': 'Fleming-Harrington weighted log-rank test',
  'magirr-burman': 'modestly weighted log-rank test',
  'max-combo': 'MaxCombo test',
  rmst: 'difference in restricted mean survival times',
  milestone: 'difference in survival at a fixed time',
  logistic: 'logistic regression',
};

const FORMATS: Record<RowReport['format'], string> = {
  delimited: 'Delimited text',
  'sas-transport': 'SAS transport',
  'dataset-json': 'Dataset-JSON',
  xlsx: 'Excel workbook',
};

/** More would fill a page. The JSON answer has them all. */
const MOST_LABELS = 30;

/** "Log-rank test, stratified by region". */
export function methodPhrase({ method, columns }: RowReport): string {
  const part = (role: string, words: string): string => {
    const names = columns.filter((entry) => entry.role === role).map(({ name }) => name);
    return names.length > 0 ? `, ${words} ${listed(names)}` : '';
  };
  const name = METHODS[method];
  return capitalised(name) + part('stratum', 'stratified by') + part('covariate', 'adjusted for');
}

export function rowCountFacts({ format, sheet, rows, used }: RowReport): Fact[] {
  return [
    ['File', `${FORMATS[format]}${sheet ? ` (${sheet})` : ''}`],
    ['Rows used', `${used} of ${rows}`],
  ];
}

export function rowBlocks(data: RowReport): Block[] {
  const { leftOut, columns, ties } = data;
  const reasons = leftOut.map(({ reason, count }) => `${count} (${reason.replaceAll('-', ' ')})`);
  const read = columns.map(
    ({ role, name, readAs }) =>
      `${name}${name.toLowerCase() === role ? '' : ` as ${role}`}${readAs ? ` (${readAs})` : ''}`,
  );
  const labels = columns.flatMap(({ name, values = [] }) => values.map((value) => ({ name, ...value })));
  const shown = labels.slice(0, MOST_LABELS);
  const table = {
    caption: 'How the labels were read',
    columns: [
      ...wordColumn('Column', shown, ({ name }) => name),
      ...wordColumn('Label', shown, ({ value }) => value),
      ...column('Rows', shown, ({ count }) => count),
      ...wordColumn('Read as', shown, ({ readAs }) => readAs),
    ],
    note: `The counts are of rows in the file, in which an event may come after the cutoff.${labels.length > shown.length ? ` ${labels.length - shown.length} more labels are not shown.` : ''}`,
  };
  const cuts = columns.some(({ role }) => role === 'entry');
  return [
    ...factBlocks([
      ...rowCountFacts(data),
      ['Rows left out', listed(reasons) || 'none'],
      ['Columns', read.join(', ')],
      ...fact('Ties in the Cox model', ties, (method) => `${capitalised(method)}’s method`),
    ]),
    ...tableBlocks(
      shown.length > 0
        ? [{ ...table, note: cuts || labels.length > shown.length ? table.note : undefined }]
        : [],
    ),
  ];
}
