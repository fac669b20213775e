// The analysis of an equivalence trial. A null that has been rejected stays so, and the trial ends when both are.
import type {
  AnalysedLook,
  Analysis,
  ConditionalPower,
  MarginTest,
} from '../../schemas/analysis/analysis.ts';
import type { AnalysisOptions, AnalysisRequest } from '../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../schemas/common.ts';
import { checkStatistics } from '../analysis/analyse.ts';
import { type AnalysisHistory, historyOf } from '../analysis/history.ts';
import { checkGrowth, historyWarnings } from '../analysis/history-checks.ts';
import { repeatedPValues } from '../analysis/inference/repeated-p.ts';
import { lookStatisticOf } from '../analysis/statistics/forms.ts';
import type { LookStatistic } from '../analysis/statistics/look-statistic.ts';
import { nominalP } from '../design/bounds/scales.ts';
import { checkEffect } from '../design/planning/characteristics.ts';
import { type MonitoredDesign, scalesOf } from '../design/stored.ts';
import { last, sum } from '../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../refusal.ts';
import { showingChances } from './chances.ts';
import { forBothTests, type TwoTests, twoTestsOf } from './operations.ts';
import { both, marginOf, type Pair } from './tests.ts';

function checkOptions({ overrun, prior, secondary }: AnalysisOptions): void {
  const field = overrun ? 'overrun' : prior ? 'prior' : secondary?.length ? 'secondary' : undefined;
  if (!field) return;
  throw invalid(
    `/${field}`,
    `${field} needs a design with one test, and an equivalence design has two. Leave it out; the repeated interval holds however the trial stops.`,
  );
}

/** One test at every look, against the common bounds. */
function marginTests(history: AnalysisHistory, statistics: readonly LookStatistic[]): MarginTest[] {
  const { design, counted, monitoring } = history;
  const values = statistics.map(({ z }) => z);
  const repeated = repeatedPValues(design, counted, monitoring.timing, values);
  const first = values.findIndex((z, k) => z >= counted.efficacy[k]);
  return values.map((z, k) => ({
    z,
    p: nominalP(z, 1),
    repeatedP: Math.min(...repeated.slice(0, k + 1)),
    rejectedAt: first >= 0 && first <= k ? first + 1 : null,
  }));
}

function conditionalPowerOf(
  two: TwoTests,
  { later, looks, statistics }: AnalysisHistory,
  now: Pair<MarginTest>,
  effects: AnalysisOptions['effects'],
): ConditionalPower | undefined {
  if (!later) return undefined;
  const { fraction, information } = last(looks);
  const root = Math.sqrt(fraction);
  // The variance that the data show is taken to last.
  const precision = Math.sqrt((last(statistics).information ?? information) / information);
  const powerAt = (effect: number | 'trend'): number => {
    const states = both(now, ({ z, rejectedAt }, i) => ({
      drift: effect === 'trend' ? z / root : precision * two.driftsAt(effect)[i].drift,
      score: z * root,
      rejected: rejectedAt !== null,
    }));
    return Math.min(1, sum(showingChances(later, states, fraction).benefit));
  };
  const { designEffect, nullEffect } = two.tests[0].scale;
  return {
    design: powerAt(designEffect),
    trend: powerAt('trend'),
    null: Math.max(powerAt(nullEffect), powerAt(two.tests[1].scale.nullEffect)),
    effects: effects?.map((effect) => ({ effect, power: powerAt(effect) })),
  };
}

/** An earlier rejection stands, but a reader expects the last interval to lie between the margins. */
function lapsedMarginWarnings({ decision, margins, efficacy }: AnalysedLook): Warning[] {
  if (decision !== 'stop-efficacy' || !margins || !efficacy) return [];
  const name = (['lower', 'upper'] as const).find((margin) => margins[margin].z < efficacy.z);
  if (!name) return [];
  const { z, rejectedAt } = margins[name];
  const message = `Equivalence rests on the rejection of the ${name} margin at look ${rejectedAt}. Its z is now ${quoted(z)}, below the bound of ${quoted(efficacy.z)}, so this look’s repeated interval reaches beyond that margin. The type I error is kept, but a protocol that needs both margins rejected at one look has not shown equivalence.`;
  return [{ code: 'margin-rejected-earlier', message }];
}

/** `statistics` has every look as each test reads it. */
export function analyseBothTests(
  two: TwoTests,
  statistics: Pair<readonly LookStatistic[]>,
  options: AnalysisOptions,
): Analysis {
  checkOptions(options);
  for (const [i, effect] of (options.effects ?? []).entries())
    checkEffect(two.tests[0], effect, `/effects/${i}`);
  statistics.forEach(checkStatistics);
  checkGrowth(statistics[0]);
  const history = historyOf(two.designs[0], statistics[0], options.final);
  const tests = both(statistics, (own) => marginTests(history, own));
  const { looks: bounds, ...attained } = forBothTests(two, history.looks);
  const looks = bounds.map((look, k): AnalysedLook => {
    const now = both(tests, (own) => own[k]);
    const [lower, upper] = marginOf(two.tests[0]) === 'lower' ? now : [now[1], now[0]];
    const shown = lower.rejectedAt !== null && upper.rejectedAt !== null;
    /** The statistic that must cross now: the weaker of those whose null stood before this look. */
    const [first, second] = both(now, ({ z, rejectedAt }) => ((rejectedAt ?? Infinity) <= k ? Infinity : z));
    const deciding = Number(second < first);
    const { z, t, standardError } = statistics[deciding][k];
    return {
      ...look,
      ...{ z, p: now[deciding].p, t, standardError, margins: { lower, upper } },
      decision: shown ? 'stop-efficacy' : look.final ? 'stop-futility' : 'continue',
      repeatedP: Math.max(lower.repeatedP, upper.repeatedP),
    };
  });
  const stop = looks.slice(0, -1).find(({ decision }) => decision !== 'continue');
  if (stop) {
    throw noAnswer(
      `/looks/${stop.look}`,
      `Equivalence was shown at look ${stop.look}, which ended the trial. End the looks there.`,
    );
  }
  const { decision } = last(looks);
  const ahead =
    decision === 'continue'
      ? conditionalPowerOf(two, history, both(tests, last), options.effects)
      : undefined;
  const warnings = [...historyWarnings(history), ...lapsedMarginWarnings(last(looks))];
  return { decision, looks, conditionalPower: ahead, ...attained, warnings };
}

export function analyseEquivalence(design: MonitoredDesign, request: AnalysisRequest): Analysis {
  request.looks.forEach((look, k) => {
    const field = (['z', 'p'] as const).find((name) => look[name] !== undefined);
    if (!field) return;
    throw invalid(
      `/looks/${k}/${field}`,
      `${field} tests one null, and an equivalence design has two. Give the estimate with its standardError, the arms’ summaries, or hazardRatio with events.`,
    );
  });
  const two = twoTestsOf(design);
  const statistics = both(two.designs, (each) => {
    const scales = scalesOf(each);
    const context = { spec: each.spec.endpoint, endpoint: scales.endpoint, fractionBy: request.fractionBy };
    return request.looks.map((look, k) => lookStatisticOf(context, scales, look, `/looks/${k}`));
  });
  return analyseBothTests(two, statistics, request);
}
