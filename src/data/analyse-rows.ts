// The analysis of a file of subject rows: read it, cut it at each date, and go on as from summaries.
import type { Analysis } from '../../schemas/analysis/analysis.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { analyseStatistics } from '../analysis/analyse.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import { endpointOf } from '../endpoints/index.ts';
import { noAnswer, repointed } from '../refusal.ts';
import { endpointRows } from './endpoints/index.ts';
import { optionsOf } from './row-options.ts';
import { reportOf, rowWarnings } from './row-report.ts';
import { cohortOf } from './subjects/cohort.ts';
import { withEventCutoffs } from './subjects/event-cutoffs.ts';
import { openSheet, type Sheet } from './subjects/sheet.ts';
import { isoDate } from './values/date-text.ts';
import { readCutoffs } from './values/dates.ts';

/** Every look goes through every row once. */
const MOST_ROW_LOOKS = 10_000_000;

/** A file, opened, with the day of each look, and the query with those days as its cutoffs. */
export function openLooks(
  spec: EndpointSpec,
  bytes: Uint8Array,
  given: RowQuery,
): { sheet: Sheet; dates: number[]; query: RowQuery } {
  const oneArm = endpointOf(spec).arms === 1;
  const query = given.cutoffEvents ? { ...given, cutoffs: given.cutoffs ?? [] } : given;
  const stated = readCutoffs(query);
  const sheet = openSheet(bytes, query, endpointRows(spec).columns, oneArm);
  const dates = withEventCutoffs(sheet, query, stated, oneArm);
  const rows = sheet.rowNumbers.length;
  if (rows * dates.length > MOST_ROW_LOOKS) {
    throw noAnswer(
      '/cutoffs',
      `${rows} rows at ${dates.length} cutoffs pass the limit of ${MOST_ROW_LOOKS} for their product. Send each look’s summary as JSON.`,
    );
  }
  return { sheet, dates, query: { ...query, cutoffs: query.cutoffs && dates.map(isoDate) } };
}

function analyseFile(design: MonitoredDesign, bytes: Uint8Array, given: RowQuery): Analysis {
  const spec = design.spec.endpoint;
  const endpoint = endpointOf(spec);
  const { statistics: statisticsAt, method } = endpointRows(spec);
  const options = optionsOf(spec, given);
  const { sheet, dates, query } = openLooks(spec, bytes, given);
  const cohort = cohortOf(sheet, query, dates, endpoint.arms === 1);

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
    data: reportOf(cohort, method(query), query, statistics.at(-1)?.curves),
    warnings: [...rowWarnings(cohort, design.looks.length, query), ...warnings],
  };
}

/** A pointer into a JSON request, as the query parameter that stands for it. */
function asParameter(pointer: string, query: RowQuery): string {
  if (pointer === '/prior/mean') return '/priorMean';
  const look = /^\/looks(\/\d+)?(\/spendingTime)?/.exec(pointer);
  if (!look) return pointer;
  if (look[2] && query.spendingTimes) return `/spendingTimes${look[1]}`;
  const byEvents = Number(look[1]?.slice(1) ?? Infinity) - (query.cutoffs?.length ?? 0);
  if (query.cutoffEvents && byEvents >= 0) return `/cutoffEvents${look[1] ? `/${byEvents}` : ''}`;
  return query.cutoffs ? `/cutoffs${look[1] ?? ''}` : '';
}

export function analyseRows(design: MonitoredDesign, bytes: Uint8Array, query: RowQuery): Analysis {
  return repointed(
    (pointer) => asParameter(pointer, query),
    () => analyseFile(design, bytes, query),
  );
}
