// The decision of a trial with an exact design, from the count at every look so far.
import type { Warning } from '../../schemas/common.ts';
import type { ExactAnalysis, ExactAnalysisRequest } from '../../schemas/exact/monitoring.ts';
import { last } from '../numerics/arrays.ts';
import { invalid, noAnswer } from '../refusal.ts';
import { countInference } from './inference.ts';
import { type BinomialModel, effectOfSuccesses, modelOf } from './model.ts';
import { monitorCounts, observedCounts, plannedSizes, type RunningExact, timingAt } from './monitor.ts';
import {
  type CountLook,
  ignoringFutility,
  NO_FUTILITY,
  nominalTail,
  rejectionChance,
  startingFrom,
} from './paths.ts';
import { binds } from './rules.ts';

type Decision = ExactAnalysis['decision'];

function checkCounts({ looks: sent }: ExactAnalysisRequest, looks: readonly CountLook[]): void {
  sent.forEach(({ count }, k) => {
    const [before, added] = [sent[k - 1]?.count ?? 0, looks[k].size - (looks[k - 1]?.size ?? 0)];
    if (count >= before && count <= before + added) return;
    throw invalid(
      `/looks/${k}/count`,
      `count is ${count} at look ${k + 1}. It is cumulative, so with ${added} more in all it lies between ${before} and ${before + added}.`,
    );
  });
}

function decideCount({ efficacy, futility }: CountLook, successes: number): Decision {
  if (successes >= efficacy) return 'stop-efficacy';
  return successes <= futility ? 'stop-futility' : 'continue';
}

/** Over the planned looks that are numbered after those so far and lie beyond them, and always the final one. */
function powerAhead(
  design: RunningExact,
  model: BinomialModel,
  sofar: readonly CountLook[],
  successes: number,
  obeyFutility: boolean,
): ExactAnalysis['conditionalPower'] {
  const planned = plannedSizes(design);
  const { size } = last(sofar);
  const ahead = planned.filter((at, k) => at > size && (k >= sofar.length || k === planned.length - 1));
  const sizes = [...sofar.map((look) => look.size), ...ahead];
  const later = observedCounts(design, model, sizes, timingAt(sizes, last(planned), true)).slice(
    sofar.length,
  );
  const counted = obeyFutility || binds(design.spec) ? later : ignoringFutility(later);
  const powerAt = (rate: number): number => rejectionChance(counted, rate, startingFrom(size, successes));
  return {
    design: powerAt(model.underAlternative),
    trend: powerAt(successes / size),
    null: powerAt(model.underNull),
  };
}

function inferenceOf(
  design: RunningExact,
  model: BinomialModel,
  looks: readonly CountLook[],
  successes: readonly number[],
): NonNullable<ExactAnalysis['inference']> {
  const obeyed = looks.map((look, k) =>
    successes[k] <= look.futility ? { ...look, futility: NO_FUTILITY } : look,
  );
  const terms = { underNull: model.underNull, alpha: design.alpha, binding: binds(design.spec) };
  const { p, unbiased, ...found } = countInference(looks, obeyed, last(successes), terms);
  const mle = last(successes) / last(looks).size;
  const onScale = <Value>(
    value: (share: number) => Value,
    rises: boolean,
  ): Record<'mle' | 'lower' | 'upper' | 'medianUnbiased', Value> => ({
    mle: value(mle),
    lower: value(rises ? found.lower : found.upper),
    upper: value(rises ? found.upper : found.lower),
    medianUnbiased: value(found.medianUnbiased),
  });
  return {
    p,
    level: 1 - 2 * design.alpha,
    ...onScale((share) => effectOfSuccesses(model, share), model.scale.direction > 0),
    rate: {
      ...onScale((share) => model.mirrored(share, 1), model.rising),
      unbiased: model.mirrored(unbiased, 1),
    },
  };
}

export function analyseCounts(design: RunningExact, request: ExactAnalysisRequest): ExactAnalysis {
  const model = modelOf(design.spec.endpoint);
  const { answer, looks } = monitorCounts(design, request);
  checkCounts(request, looks);
  const successes = request.looks.map(({ count }, k) => model.mirrored(count, looks[k].size));
  const decisions = looks.map((look, k) => decideCount(look, successes[k]));
  const mustStop = (k: number): boolean =>
    answer.looks[k].final ||
    decisions[k] === 'stop-efficacy' ||
    (decisions[k] === 'stop-futility' && binds(design.spec));
  const warnings: Warning[] = [...answer.warnings];
  for (let k = 0; k < looks.length - 1; k++) {
    if (mustStop(k)) {
      const bound = decisions[k] === 'stop-efficacy' ? 'efficacy' : 'binding futility';
      throw noAnswer(
        `/looks/${k + 1}`,
        `The trial stopped at look ${k + 1}, where a count of ${request.looks[k].count} crossed the ${bound} bound. End the looks there.`,
      );
    }
    if (decisions[k] === 'continue') continue;
    const message = `At look ${k + 1}, the non-binding futility bound was crossed and the trial went on. The type I error still holds, but the estimates are unbiased only for a trial without that bound.`;
    warnings.push({ code: 'futility-overruled', message });
  }
  const decision = last(decisions);
  const inference = decision === 'continue' ? undefined : inferenceOf(design, model, looks, successes);
  if (inference && decision === 'stop-futility' && inference.p <= design.alpha) {
    const message =
      'The p-value is at most alpha, yet the null is not rejected: the design’s counts spend less than alpha allows.';
    warnings.push({ code: 'p-below-alpha', message });
  }
  return {
    decision,
    looks: answer.looks.map((look, k) => ({
      ...look,
      count: request.looks[k].count,
      p: nominalTail(looks[k].size, successes[k], model.underNull),
      effect: effectOfSuccesses(model, successes[k] / looks[k].size),
      decision: decisions[k],
    })),
    conditionalPower: mustStop(looks.length - 1)
      ? undefined
      : powerAhead(design, model, looks, last(successes), request.obeyFutility),
    inference,
    attainedAlpha: answer.attainedAlpha,
    attainedPower: answer.attainedPower,
    warnings,
  };
}
