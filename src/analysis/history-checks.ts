// What is wrong with a series of looks, and what a statistician should know about one that is not.

import type { AnalysedLook } from '../../schemas/analysis/analysis.ts';
import type { Warning } from '../../schemas/common.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { last } from '../numerics/arrays.ts';
import { noAnswer, quoted } from '../refusal.ts';
import { decide, rejects } from './decision.ts';
import type { AnalysisHistory } from './history.ts';
import { signWarnings } from './slips.ts';
import type { LookStatistic } from './statistics/look-statistic.ts';
import { balanceWarnings } from './statistics/summaries.ts';

/** Far enough against the treatment for a reversed sign or swapped arms to be worth ruling out. */
export const SUSPECT_Z = -2;

/** Variances this many times the design's, or as many times smaller, put its size in doubt. */
const SUSPECT_VARIANCE_RATIO = 2;

/** Refuses a look that has no more of the same measure than the one before it. */
export function checkGrowth(statistics: readonly LookStatistic[]): void {
  for (let k = 1; k < statistics.length; k++) {
    for (const measure of ['information', 'events', 'sampleSize', 'fraction'] as const) {
      const [before, now] = [statistics[k - 1].progress[measure], statistics[k].progress[measure]];
      if (typeof before !== 'number' || typeof now !== 'number' || now > before) continue;
      const estimated = measure === 'information' && statistics[k].information !== undefined;
      const advice = estimated
        ? 'If the estimated variance has grown, leave this look out, as it can spend no error; fractionBy: count avoids this where the protocol allows it.'
        : 'Send all data so far at each look, in order, and leave out a look that adds nothing.';
      throw noAnswer(
        `/looks/${k}`,
        `Information must grow, but ${measure} goes from ${quoted(before)} at look ${k} to ${quoted(now)} at look ${k + 1}. ${advice}`,
      );
    }
  }
}

/** Whether the trial must end at this look: a harm bound, or a non-binding futility bound, may be overruled. */
export function mustStop(
  { design }: AnalysisHistory,
  { decision, final, z, futility }: AnalysedLook,
): boolean {
  if (final || rejects(decision, design.spec.sides)) return true;
  const futile = decision === 'stop-harm' ? z <= (futility?.z ?? -Infinity) : decision === 'stop-futility';
  return futile && design.spec.futility?.binding === true;
}

export function checkNoLookAfterStop(history: AnalysisHistory): void {
  const stop = history.looks.slice(0, -1).find((look) => mustStop(history, look));
  if (!stop) return;
  const bound = rejects(stop.decision, history.design.spec.sides) ? 'efficacy' : 'binding futility';
  throw noAnswer(
    `/looks/${stop.look}`,
    `The trial stopped at look ${stop.look}, where z = ${quoted(stop.z)} crossed the ${bound} bound. End the looks there; or add one look with all the data that have come since, and set overrun to true.`,
  );
}

function countsFall(before: LookStatistic, now: LookStatistic): boolean {
  return (['control', 'treatment'] as const).some((arm) =>
    (['n', 'events'] as const).some(
      (count) => (now.shown[arm]?.[count] ?? Infinity) < (before.shown[arm]?.[count] ?? 0),
    ),
  );
}

/** What the data of look index k raise, as the ends of sentences. */
export function dataWarnings(statistics: readonly LookStatistic[], k: number): Warning[] {
  const warnings = [...statistics[k].warnings];
  if (k > 0 && countsFall(statistics[k - 1], statistics[k])) {
    const message = 'an arm has fewer subjects or events than before. Check that the counts are cumulative.';
    warnings.push({ code: 'counts-fall', message });
  }
  if (k > 0 && (statistics[k].information ?? Infinity) < (statistics[k - 1].information ?? 0)) {
    const message =
      'the estimated information is lower than before, though the count that sets the bounds is higher.';
    warnings.push({ code: 'information-falls', message });
  }
  return warnings;
}

function lookWarnings(history: AnalysisHistory, look: AnalysedLook, k: number): Warning[] {
  const warnings = dataWarnings(history.statistics, k);
  warnings.push(...balanceWarnings(history.monitoring.scales.endpoint, history.statistics[k]));
  if (look.decision === 'stop-futility' && k < history.looks.length - 1) {
    const message =
      'the non-binding futility bound was crossed and the trial went on. The type I error still holds.';
    warnings.push({ code: 'futility-overruled', message });
  }
  if (look.decision === 'stop-harm' && k < history.looks.length - 1) {
    const message = 'the harm bound was crossed and the trial went on. The type I error still holds.';
    warnings.push({ code: 'harm-overruled', message });
  }
  if (!look.efficacy) {
    const message = 'there is no efficacy bound, so the repeated interval has no limits.';
    warnings.push({ code: 'no-repeated-interval', message });
  }
  return warnings;
}

export function atLook(look: number, { code, message }: Warning): Warning {
  return { code, message: `At look ${look}, ${message}` };
}

/** What the latest look's estimate raises. */
export function estimateWarnings(
  { scale, smallSize, unit }: Endpoint,
  now: Pick<AnalysedLook, 'look' | 'z' | 'effect' | 'information' | 'events'>,
  statistic: LookStatistic,
): Warning[] {
  const warnings: Warning[] = [];
  if (now.z <= SUSPECT_Z) {
    warnings.push({
      code: 'effect-favours-control',
      message: `The ${scale.name} is estimated as ${quoted(now.effect)}, well on the wrong side of ${quoted(scale.nullEffect)}. If that is not what the data show, check the sign, the logarithm of a ratio, and which arm is control.`,
    });
  }
  const ratio = now.information / (statistic.information ?? now.information);
  if (Math.max(ratio, 1 / ratio) > SUSPECT_VARIANCE_RATIO) {
    warnings.push({
      code: 'variance-differs',
      message: `The variance of the estimate is ${quoted(ratio)} times what the design assumed at this size. Check the units, and the size that the maximum information now needs.`,
    });
  }
  if (unit === 'events' && (now.events ?? Infinity) < smallSize) {
    const message = `there are fewer than ${smallSize} events, so the normal approximation is doubtful.`;
    warnings.push(atLook(now.look, { code: 'few-events', message }));
  }
  return warnings;
}

function latestSignWarnings({ looks, statistics, monitoring }: AnalysisHistory): Warning[] {
  const { look, z, final } = last(looks);
  if (!last(statistics).bareZ) return [];
  return signWarnings(
    monitoring.scales.endpoint.scale,
    `At look ${look}, z = ${quoted(z)}`,
    (sign) => decide(monitoring.boundary, look - 1, sign * z, final) === 'stop-futility',
  );
}

export function historyWarnings(history: AnalysisHistory): Warning[] {
  const { looks, statistics, monitoring } = history;
  return [
    ...monitoring.answer.warnings,
    ...looks.flatMap((look, k) => lookWarnings(history, look, k).map((found) => atLook(k + 1, found))),
    ...estimateWarnings(monitoring.scales.endpoint, last(looks), last(statistics)),
    ...latestSignWarnings(history),
  ];
}
