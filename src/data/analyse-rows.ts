// The analysis of a file of subject rows: read it, cut it at each date, and go on as from summaries.

import type { Analysis } from '../../schemas/analysis/analysis.ts';
import type { AnalysisOptions } from '../../schemas/analysis/analysis-request.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { analyseStatistics } from '../analysis/analyse.ts';
import type { LookStatistic } from '../analysis/statistics/look-statistic.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import { endpointOf } from '../endpoints/index.ts';
import { invalid, noAnswer, repointed } from '../refusal.ts';
import type { RowLook } from './endpoints/entry.ts';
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

/** A file, opened, with the day of each look, and the query with those days as its cutoffs. `settle` completes the query from the file. */
export function openLooks(
  spec: EndpointSpec,
  bytes: Uint8Array,
  given: RowQuery,
  settle?: (sheet: Sheet, query: RowQuery) => RowQuery,
): { sheet: Sheet; dates: number[]; query: RowQuery } {
  const oneArm = endpointOf(spec).arms === 1;
  const asked = given.cutoffEvents ? { ...given, cutoffs: given.cutoffs ?? [] } : given;
  const stated = readCutoffs(asked);
  const sheet = openSheet(bytes, asked, endpointRows(spec).columns, oneArm);
  const query = settle?.(sheet, asked) ?? asked;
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

/** `statisticsOf` reads the rows by the test of the design, or of another with the same looks and columns. */
type Analyser = (
  statisticsOf: (design: MonitoredDesign) => LookStatistic[],
  options: AnalysisOptions,
) => Analysis;

function analyseFile(
  design: MonitoredDesign,
  bytes: Uint8Array,
  given: RowQuery,
  analyse: Analyser,
): Analysis {
  const spec = design.spec.endpoint;
  if (given.dropped) throw invalid('/dropped', 'dropped applies to a multi-arm design. Leave it out.');
  const options = optionsOf(spec, given);
  const { sheet, dates, query } = openLooks(spec, bytes, given);
  const cohort = cohortOf(sheet, query, dates, endpointOf(spec).arms === 1);

  let curves: RowLook['curves'];
  const statisticsOf = ({ spec: { endpoint: tested } }: MonitoredDesign): LookStatistic[] => {
    const context = { spec: tested, endpoint: endpointOf(tested), fractionBy: options.fractionBy };
    const looks = endpointRows(tested).statistics(cohort, context, query, query.cutoffs ? dates : [Infinity]);
    curves = looks.at(-1)?.curves;
    return looks.map((look, k) => ({
      ...look,
      progress: { ...look.progress, spendingTime: query.spendingTimes?.[k] },
      shown: { ...look.shown, cutoff: query.cutoffs && isoDate(dates[k]) },
    }));
  };
  const { warnings, ...analysis } = analyse(statisticsOf, options);
  // Rows that two tests have read raise the same warnings twice.
  const ofRows = new Map(
    rowWarnings(cohort, design.issued?.length ?? design.looks.length, query).map((found) => [
      found.message,
      found,
    ]),
  );
  return {
    ...analysis,
    data: reportOf(cohort, endpointRows(spec).method(query), query, curves),
    warnings: [...ofRows.values(), ...warnings],
  };
}

/** A pointer into a JSON request, as the query parameter that stands for it. */
export function asParameter(pointer: string, query: RowQuery): string {
  if (pointer === '/prior/mean') return '/priorMean';
  const look = /^\/looks(\/\d+)?(\/spendingTime)?/.exec(pointer);
  if (!look) return pointer;
  if (look[2] && query.spendingTimes) return `/spendingTimes${look[1]}`;
  const byEvents = Number(look[1]?.slice(1) ?? Infinity) - (query.cutoffs?.length ?? 0);
  if (query.cutoffEvents && byEvents >= 0) return `/cutoffEvents${look[1] ? `/${byEvents}` : ''}`;
  return query.cutoffs ? `/cutoffs${look[1] ?? ''}` : '';
}

export function analyseRows(
  design: MonitoredDesign,
  bytes: Uint8Array,
  query: RowQuery,
  analyse: Analyser = (statisticsOf, options) => analyseStatistics(design, statisticsOf(design), options),
): Analysis {
  return repointed(
    (pointer) => asParameter(pointer, query),
    () => analyseFile(design, bytes, query, analyse),
  );
}
