// Data that arrive after the stop, by Whitehead's deletion method (Jennison 2022, 2.1): the look that
// stopped the trial is deleted, and treated as if it had fallen when all the data were in.
import type { AnalysedLook, Analysis } from '../../schemas/analysis/analysis.ts';
import type { AnalysisOptions } from '../../schemas/analysis/analysis-request.ts';
import { last } from '../numerics/arrays.ts';
import { noAnswer, quoted } from '../refusal.ts';
import { rejects } from './decision.ts';
import { type AnalysisHistory, historyOf } from './history.ts';
import { atLook, dataWarnings, historyWarnings } from './history-checks.ts';
import { intervalWarnings } from './inference/futility-warnings.ts';
import { inferenceOf } from './inference/inference.ts';
import type { LookStatistic } from './statistics/look-statistic.ts';

/** `stopped` is the trial up to its stop, and `late` is all its data, those that came afterwards included. */
export function analyseOverrun(
  stopped: AnalysisHistory,
  late: LookStatistic,
  options: AnalysisOptions,
): Analysis {
  const { design, statistics } = stopped;
  const stop = last(stopped.looks);
  const pointer = `/looks/${stop.look}`;
  if (stop.decision === 'continue') {
    throw noAnswer(
      '/overrun',
      `overrun says that the trial stopped at look ${stop.look}, but no bound was crossed there. Leave overrun out; or, if the trial was ended there for another reason, also set final to true.`,
    );
  }
  // In a trial with a record, the deleted look takes its issued bounds with it.
  const before = { ...design, issued: design.issued?.slice(0, stop.look - 1) };
  const deleted = historyOf(before, statistics.with(-1, late), stop.final);
  const replacement = last(deleted.looks);
  if (replacement.fraction <= stop.fraction) {
    throw noAnswer(
      pointer,
      `Information must grow, but the fraction goes from ${quoted(stop.fraction)} at the stop to ${quoted(replacement.fraction)} after it. Send all the data as the last look, not only those that came late.`,
    );
  }
  // The null is rejected only if the trial stopped by rejecting it, and all the data do so too.
  const decision = replacement.decision === stop.decision ? stop.decision : 'stop-futility';
  const look: AnalysedLook = { ...replacement, look: stop.look + 1, decision, overrun: true };

  const warnings = historyWarnings(stopped);
  warnings.push(...dataWarnings([last(statistics), late], 1).map((found) => atLook(look.look, found)));
  const inferenceAtStop = inferenceOf(stopped, { obeyFutility: options.obeyFutility }, warnings);
  const inference = inferenceOf(deleted, options, warnings);
  warnings.push(...intervalWarnings(deleted, inference));
  if (decision !== stop.decision && rejects(stop.decision, design.spec.sides)) {
    warnings.push({
      code: 'overrun-reverses',
      message: `The trial stopped by rejecting the null, but with all the data z = ${quoted(look.z)} no longer crosses the bound, so the null is not rejected.`,
    });
  }
  if (!rejects(decision, design.spec.sides) && inference.p <= design.spec.alpha) {
    warnings.push({
      code: 'overrun-not-rejected',
      message:
        'The deletion p-value is at most alpha, yet the null is not rejected: that needs the efficacy bound to be crossed both at the stop and with all the data.',
    });
  }
  const { attainedAlpha, attainedPower } = stopped.monitoring.answer;
  const looks = [...stopped.looks, look];
  return { decision, looks, inference, inferenceAtStop, attainedAlpha, attainedPower, warnings };
}
