// Subject rows of a multi-arm trial: each treatment is compared with the control as in a trial of two arms.

import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { Warning } from '../../schemas/common.ts';
import type { MultiArmPlan } from '../../schemas/multi-arm/design.ts';
import type { MultiArmAnalysis, MultiArmAnalysisRequest } from '../../schemas/multi-arm/monitoring.ts';
import { checkStatistics } from '../analysis/analyse.ts';
import { SUSPECT_Z } from '../analysis/history-checks.ts';
import { nominalInterval } from '../analysis/statistics/look-statistic.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import { endpointOf } from '../endpoints/index.ts';
import { analyseMultiArm } from '../multi-arm/analyse.ts';
import { last, sum } from '../numerics/arrays.ts';
import { invalid, noAnswer, quoted, Refusal, repointed } from '../refusal.ts';
import { asParameter, openLooks } from './analyse-rows.ts';
import type { RowLook } from './endpoints/entry.ts';
import { endpointRows } from './endpoints/index.ts';
import { optionsOf } from './row-options.ts';
import { reportOf, rowWarnings } from './row-report.ts';
import { cohortOf } from './subjects/cohort.ts';
import { lookCountsOf, treatmentsOf } from './subjects/several-arms.ts';
import { unread } from './subjects/sheet.ts';
import { quote } from './values/column.ts';

/** They ask for conditional power or a deleted look, which a multi-arm analysis has not. */
const TWO_ARM_ONLY = ['overrun', 'effects', 'priorMean', 'priorSd', 'obeyFutility'] as const;

/** All arms share one bound, which goes by their mean size. Beyond this ratio that is too rough to pass unsaid. */
const UNEVEN = 1.25;

type Look = MultiArmAnalysisRequest['looks'][number];

const countOf = ({ shown }: RowLook, inEvents: boolean): number =>
  (inEvents ? shown.events : shown.treatment?.n) ?? 0;

/** The size of one comparison: the mean over the arms still in the trial. */
function progressOf(active: readonly RowLook[], inEvents: boolean): Omit<Look, 'z'> {
  const mean = (values: number[]): number => sum(values) / values.length;
  if (active[0].progress.information)
    return { information: mean(active.map(({ information = 0 }) => information)) };
  const count = Math.round(mean(active.map((look) => countOf(look, inEvents))));
  return inEvents
    ? { events: count }
    : { sampleSize: { control: active[0].shown.control?.n ?? 0, treatment: count } };
}

function sizeWarnings(
  arms: readonly RowLook[][],
  labels: readonly string[],
  inEvents: boolean,
  k: number,
): Warning[] {
  const stalled = arms.findIndex(
    (own) => k > 0 && own[k] && countOf(own[k], inEvents) === countOf(own[k - 1], inEvents),
  );
  if (stalled >= 0) {
    throw noAnswer(
      '/dropped',
      `Arm ${quote(labels[stalled])} has no more data at look ${k + 1} than at look ${k}. If it left the trial there, set dropped=${labels[stalled]}:${k}.`,
    );
  }
  const counts = arms.flatMap((own) => (own[k] ? [countOf(own[k], inEvents)] : []));
  const [fewest, most] = [Math.min(...counts), Math.max(...counts)];
  // A good treatment has fewer events, so only subjects are expected to be even.
  if (inEvents || most <= UNEVEN * fewest + Math.sqrt(most)) return [];
  const message = `At look ${k + 1} the treatment arms have from ${fewest} to ${most} subjects, and the bounds go by their mean. If an arm has left the trial, name it in dropped.`;
  return [{ code: 'arms-unbalanced', message }];
}

function directionWarnings({ z }: RowLook): Warning[] {
  const message = `z is ${quoted(z)}, well against the treatment. If that is not what the data show, check which arm is the control and how events are coded.`;
  return z <= SUSPECT_Z ? [{ code: 'effect-favours-control', message }] : [];
}

function analyseFile(design: MultiArmPlan, bytes: Uint8Array, given: RowQuery): MultiArmAnalysis {
  const spec = design.spec.endpoint;
  const stray = TWO_ARM_ONLY.find((name) => given[name] !== undefined);
  if (stray) throw invalid(`/${stray}`, `${stray} does not apply to a multi-arm design. Leave it out.`);
  const { final, fractionBy } = optionsOf(spec, given);
  const { sheet, dates, query } = openLooks(spec, bytes, given, (opened, asked) => ({
    ...asked,
    treatment: treatmentsOf(opened, asked, design.spec.treatments),
  }));
  const labels = [query.treatment ?? []].flat();
  const cutoffs = query.cutoffs ? dates : [Infinity];
  const context = { spec, endpoint: endpointOf(spec), fractionBy };
  const { statistics, method } = endpointRows(spec);

  const everyone = cohortOf(sheet, query, dates, false);
  const [{ curves }] = statistics(everyone, context, query, [last(cutoffs)]);
  const arms = lookCountsOf(query, labels, cutoffs.length).map((count, arm) => {
    const own = { ...query, treatment: labels[arm] };
    const looks = statistics(
      cohortOf(unread(sheet), own, dates, false),
      context,
      own,
      cutoffs.slice(0, count),
    );
    checkStatistics(looks);
    return looks;
  });
  const inEvents = context.endpoint.unit === 'events';
  const uneven = cutoffs.flatMap((_, k) => sizeWarnings(arms, labels, inEvents, k));
  const looks = cutoffs.map((_, k) => ({
    ...progressOf(
      arms.flatMap((own) => own[k] ?? []),
      inEvents,
    ),
    spendingTime: query.spendingTimes?.[k],
    z: arms.map((own) => own[k]?.z ?? null),
  }));
  const analysis = analyseMultiArm(design, { looks, final }, arms);
  const ofArms = arms.flatMap((own, arm) =>
    [...last(own).warnings, ...directionWarnings(last(own))].map(({ code, message }) => ({
      code,
      message: `For ${quote(labels[arm])} at look ${own.length}, ${message}`,
    })),
  );
  return {
    ...analysis,
    arms: analysis.arms.map((arm, i) => ({ ...arm, label: labels[i], survival: last(arms[i]).curves })),
    looks: analysis.looks.map((look, k) => ({
      ...look,
      cutoff: query.cutoffs?.[k],
      comparisons: arms.flatMap((own, i) => {
        if (!own[k]) return [];
        const { z, standardError, effectAt, shown } = own[k];
        const { control, treatment, cox } = shown;
        return {
          arm: i + 1,
          z,
          effect: effectAt(0),
          standardError,
          nominalInterval: nominalInterval(own[k]),
          cox,
          control,
          treatment,
        };
      }),
    })),
    data: reportOf(everyone, method(query), query, curves),
    warnings: [
      ...rowWarnings(everyone, (design as MonitoredDesign).issued?.length ?? design.looks.length, query),
      ...ofArms,
      ...uneven,
      ...analysis.warnings,
    ],
  };
}

export function analyseMultiArmRows(
  design: MultiArmPlan,
  bytes: Uint8Array,
  query: RowQuery,
): MultiArmAnalysis {
  return repointed(
    (pointer) => asParameter(pointer, query),
    () => {
      try {
        return analyseFile(design, bytes, query);
      } catch (error) {
        if (!(error instanceof Refusal && /\/z\/\d+$/.test(error.faults[0].pointer))) throw error;
        throw noAnswer(
          '/dropped',
          `${error.message} With subject rows, name the arm and its last look in dropped, as in dropped=Low dose:1.`,
        );
      }
    },
  );
}
