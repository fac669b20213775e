// The analysis of a file of subject rows: read it, cut it at each date, and go on as from summaries.
import type { Analysis } from '../../schemas/analysis/analysis.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { RowReport } from '../../schemas/analysis/row-report.ts';
import type { Warning } from '../../schemas/common.ts';
import { analyseStatistics } from '../analysis/analyse.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import { endpointOf } from '../endpoints/index.ts';
import { noAnswer, repointed } from '../refusal.ts';
import { endpointRows } from './endpoints/index.ts';
import { optionsOf } from './row-options.ts';
import { type Cohort, cohortOf } from './subjects/cohort.ts';
import { columnOf, openSheet } from './subjects/sheet.ts';
import { isoDate } from './values/date-text.ts';
import { readCutoffs } from './values/dates.ts';

/** Every look goes through every row once. */
const MOST_ROW_LOOKS = 10_000_000;

function reportOf({ sheet, selection, labels }: Cohort, method: RowReport['method']): RowReport {
  return {
    rows: sheet.rowNumbers.length,
    used: selection.rows.length,
    leftOut: selection.leftOut,
    headerRow: sheet.header.row,
    emptyRows: sheet.emptyRows,
    columns: sheet.columns.map(({ role, name, readAs }) => ({ role, name, readAs })),
    ...labels,
    method,
  };
}

function rowWarnings({ sheet, selection }: Cohort, design: MonitoredDesign, query: RowQuery): Warning[] {
  const warnings = [...sheet.warnings];
  const missing = selection.leftOut.find(({ reason }) => reason === 'missing-value');
  if (missing) {
    warnings.push({
      code: 'rows-incomplete',
      message: `Rows left out for a missing value: ${missing.count}. The result is biased if why they are missing depends on the outcome.`,
    });
  }
  if (!query.cutoffs && design.looks.length > 1) {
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

function analyseFile(design: MonitoredDesign, bytes: Uint8Array, query: RowQuery): Analysis {
  const spec = design.spec.endpoint;
  const endpoint = endpointOf(spec);
  const oneArm = endpoint.arms === 1;
  const { columns, statistics: statisticsAt, method } = endpointRows(spec);
  const options = optionsOf(spec, query);
  const dates = readCutoffs(query);
  const sheet = openSheet(bytes, query, columns, oneArm);
  const rows = sheet.rowNumbers.length;
  if (rows * dates.length > MOST_ROW_LOOKS) {
    throw noAnswer(
      '/cutoffs',
      `${rows} rows at ${dates.length} cutoffs pass the limit of ${MOST_ROW_LOOKS} for their product. Send each look’s summary as JSON.`,
    );
  }
  const cohort = cohortOf(sheet, query, dates, oneArm);

  const context = { spec, endpoint, fractionBy: options.fractionBy };
  const statistics = statisticsAt(cohort, context, query, query.cutoffs ? dates : [Infinity]).map(
    (look, k) => ({
      ...look,
      progress: { ...look.progress, spendingTime: query.spendingTimes?.[k] },
      shown: { ...look.shown, cutoff: query.cutoffs && isoDate(dates[k]) },
    }),
  );
  const { warnings, ...analysis } = analyseStatistics(design, statistics, options);
  return {
    ...analysis,
    data: reportOf(cohort, method(query)),
    warnings: [...rowWarnings(cohort, design, query), ...warnings],
  };
}

/** A pointer into a JSON request, as the query parameter that stands for it. */
function asParameter(pointer: string, query: RowQuery): string {
  if (pointer === '/prior/mean') return '/priorMean';
  const look = /^\/looks(\/\d+)?(\/spendingTime)?/.exec(pointer);
  if (!look) return pointer;
  if (look[2] && query.spendingTimes) return `/spendingTimes${look[1]}`;
  return query.cutoffs ? `/cutoffs${look[1] ?? ''}` : '';
}

export function analyseRows(design: MonitoredDesign, bytes: Uint8Array, query: RowQuery): Analysis {
  return repointed(
    (pointer) => asParameter(pointer, query),
    () => analyseFile(design, bytes, query),
  );
}
