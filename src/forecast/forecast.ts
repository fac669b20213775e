// When the looks of a running trial will fall, and the bounds expected there.
import type { Forecast, ForecastOptions, ForecastTarget } from '../../schemas/forecast/forecast.ts';
import { last } from '../numerics/arrays.ts';
import { Refusal } from '../refusal.ts';
import { type DesignToForecast, type ForecastPlan, targetsOf } from './plan.ts';
import { predict } from './predict.ts';
import type { TrialState } from './trial-state.ts';

type ExpectedBounds = Pick<ForecastTarget, 'look' | 'final' | 'efficacy' | 'futility'>;

/** The looks that the design's boundaries give for these counts, which follow any that were issued. */
export type BoundsAt = (counts: readonly number[], final: boolean) => readonly ExpectedBounds[];

const USUAL_LEVEL = 0.9;

/** The targets are taken as the looks to come, after the recorded looks or else the planned ones already passed. */
function expectedBounds(
  { issued }: DesignToForecast,
  plan: ForecastPlan,
  targets: readonly number[],
  reached: number,
  boundsAt: BoundsAt,
): Map<number, ExpectedBounds> {
  const ahead = targets.filter(
    (target, i) =>
      target > (last(issued ?? [])?.[plan.unit] ?? 0) && (targets[i - 1] ?? 0) < last(plan.counts),
  );
  const passed = issued ? [] : plan.counts.filter((count) => count <= reached && count < ahead[0]);
  const scales = (bound: ExpectedBounds['efficacy']): ExpectedBounds['efficacy'] =>
    bound && { z: bound.z, count: bound.count, p: bound.p, effect: bound.effect };
  try {
    const looks =
      ahead.length > 0
        ? boundsAt([...passed, ...ahead], last(ahead) >= last(plan.counts)).slice(-ahead.length)
        : [];
    return new Map(
      looks.map(({ look, final, efficacy, futility }, i) => [
        ahead[i],
        { look, final, efficacy: scales(efficacy), futility: scales(futility) },
      ]),
    );
  } catch (error) {
    // A target need not be a possible look; its date is still wanted.
    if (error instanceof Refusal) return new Map();
    throw error;
  }
}

export function forecastOf(
  design: DesignToForecast,
  plan: ForecastPlan,
  state: TrialState,
  options: ForecastOptions,
  boundsAt: BoundsAt,
): Forecast {
  const { soFar } = state;
  const reached = soFar.events ?? soFar.subjects;
  const targets = targetsOf(design, plan, options, reached);
  const { level = USUAL_LEVEL, responseDays = 0 } = options;
  const forecast = predict(state, plan.belief, {
    targets,
    subjects: plan.subjects ?? soFar.subjects,
    level,
    responseDays,
  });
  if (plan.subjects === undefined) {
    forecast.warnings.push({
      code: 'accrual-assumed-complete',
      message: `The design does not say how many subjects will enter, so the ${soFar.subjects} so far are taken as all. Send the planned total as subjects.`,
    });
  }
  const bounds = expectedBounds(design, plan, targets, reached, boundsAt);
  return {
    ...forecast,
    targets: forecast.targets.map((target, i) => ({ ...target, ...bounds.get(targets[i]) })),
  };
}
