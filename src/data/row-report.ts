// The account of a file that goes with an answer: what became of every row, and how each column was read.
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { RowReport } from '../../schemas/analysis/row-report.ts';
import type { Warning } from '../../schemas/common.ts';
import type { Cohort } from './subjects/cohort.ts';
import { columnOf, type Sheet } from './subjects/sheet.ts';
import { shortened, textIn } from './values/column.ts';

function setAside({ setAside: rows }: Sheet): RowReport['leftOut'] {
  return [...new Set(rows.map(({ reason }) => reason))].map((reason) => {
    const firstRows = rows.filter((entry) => entry.reason === reason).map(({ row }) => row);
    return { reason, count: firstRows.length, firstRows };
  });
}

/** The one value that the rows used have in a column that names the study or the endpoint. */
function onlyValue({ sheet, selection }: Cohort, role: 'study' | 'description'): string | undefined {
  const column = columnOf(sheet, role);
  const textAt = (row: number): string => (column ? textIn(column, row) : '');
  const first = textAt(selection.rows[0]);
  return first && selection.rows.every((row) => textAt(row) === first) ? shortened(first, 200) : undefined;
}

export function reportOf(
  cohort: Cohort,
  method: RowReport['method'],
  query: RowQuery,
  survival?: RowReport['survival'],
): RowReport {
  const { sheet, selection, labels } = cohort;
  return {
    format: sheet.format,
    sheet: sheet.name,
    rows: sheet.rowNumbers.length + sheet.setAside.length,
    used: selection.rows.length,
    leftOut: [...setAside(sheet), ...selection.leftOut],
    headerRow: sheet.header.row,
    emptyRows: sheet.emptyRows,
    columns: sheet.columns.map(({ role, name, label, readAs, values }) => ({
      role,
      name,
      label: label && shortened(label, 256),
      readAs,
      values,
    })),
    control: labels?.control,
    treatment: labels?.treatments.join(' + '),
    method,
    ties: survival?.control && (query.ties ?? 'efron'),
    study: onlyValue(cohort, 'study'),
    parameter: onlyValue(cohort, 'description'),
    survival,
  };
}

export function rowWarnings({ sheet, selection }: Cohort, plannedLooks: number, query: RowQuery): Warning[] {
  // A column that serves twice, or two tests of the same rows, would say the same twice.
  const warnings = [...new Map(sheet.warnings.map((warning) => [warning.message, warning])).values()];
  const missing = selection.leftOut.find(({ reason }) => reason === 'missing-value');
  if (missing) {
    warnings.push({
      code: 'rows-incomplete',
      message: `Rows left out for a missing value: ${missing.count}. The result is biased if the reason for the missing values depends on the outcome.`,
    });
  }
  if (!query.cutoffs && plannedLooks > 1) {
    warnings.push({
      code: 'no-cutoffs',
      message:
        'Without cutoffs the whole file is the first look. If there were earlier looks, send the date of each.',
    });
  }
  if (!columnOf(sheet, 'subject')) {
    const message =
      'No column of subject ids was found, so a repeated subject would go unseen. Name one with subjectColumn.';
    warnings.push({ code: 'no-subject-ids', message });
  }
  return warnings;
}
