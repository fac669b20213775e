// The installation check as a Markdown report.
import { VERSION } from '../version.ts';
import { type CaseResult, type Comparison, passed } from './compare.ts';

export interface Run {
  target: string;
  serviceVersion: string;
  date: Date;
  results: CaseResult[];
}

/** What a service sent stays text in a table cell. */
function plain(value: unknown): string {
  const shown =
    typeof value === 'number'
      ? Number(value.toPrecision(10))
      : value === null
        ? 'none'
        : (value ?? 'missing');
  return String(shown)
    .replace(/\p{Cc}+/gu, ' ')
    .replace(/[\\|<>[\]`*_&]/g, '\\$&');
}

function tableRow({ figure, expected, obtained, tolerance, passed: ok }: Comparison): string {
  return `| ${plain(figure)} | ${expected} | ${plain(obtained)} | ${tolerance} | ${ok ? 'pass' : '**FAIL**'} |`;
}

function section(result: CaseResult, index: number): string {
  const { name, source, design, request, note } = result.reference;
  const table = [
    '| Figure | Expected | Obtained | Tolerance | Result |',
    '|---|---|---|---|---|',
    ...result.comparisons.map(tableRow),
  ];
  return [
    `## ${index + 1}. ${name}: ${passed(result) ? 'pass' : 'FAIL'}`,
    `Source: ${source}.${note ? ` ${note}` : ''}`,
    design && `    POST /designs ${JSON.stringify(design)}`,
    request && `    POST ${request.path} ${JSON.stringify(request.body)}`,
    result.failure === undefined ? table.join('\n') : `No answer: ${plain(result.failure)}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function verdict(results: readonly CaseResult[]): string {
  const good = results.filter(passed).length;
  const figures = results.flatMap((result) => result.comparisons).length;
  return `${good === results.length ? 'PASS' : 'FAIL'}: ${good} of ${results.length} cases agree (${figures} figures compared)`;
}

export function writeReport({ target, serviceVersion, date, results }: Run): string {
  const head = [
    '# trialbounds installation check',
    'This report shows whether one installation reproduces a fixed set of reference figures. It is an installation check and no more: it does not validate the software for any use.',
    [
      `- Result: **${verdict(results)}**`,
      `- Checked: ${plain(target)}, version ${plain(serviceVersion)}`,
      `- Checked by: trialbounds ${VERSION} on Node ${process.version}, ${process.platform} ${process.arch}`,
      `- Date: ${date.toISOString()}`,
    ].join('\n'),
    'A tolerance is absolute, and is half a unit in the last digit that the source prints unless the case says otherwise.',
  ];
  return `${[...head, ...results.map(section)].join('\n\n')}\n`;
}
