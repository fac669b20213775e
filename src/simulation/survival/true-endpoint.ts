// A survival design with a truth's figures in place of its own. Refusals point into the truth.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { CONTROL_FIELDS, normaliseSurvival, type StatedHazards } from '../../endpoints/survival/normalise.ts';
import { ratiosOf } from '../../endpoints/survival/population.ts';
import { survivalEndpoint } from '../../endpoints/survival/survival.ts';
import { type Timeline, timelineOf } from '../../endpoints/survival/timeline.ts';
import { invalid, Refusal, repointed } from '../../refusal.ts';

/** Fields that stand for each other: a truth that gives one replaces them all, in every stratum of the design. */
const GROUPS = [
  ['hazardRatio', 'hazardRatios'],
  CONTROL_FIELDS,
  ['cureRate'],
  ['dropoutHazard', 'dropout'],
  ['treatmentDropoutHazard', 'treatmentDropout'],
] as const;

const inTruth = <Result>(work: () => Result): Result =>
  repointed((pointer) => pointer.replace('/endpoint', ''), work);

/** Each stratum's hazard ratios under another `effect`, as operating characteristics take them. */
function withEffect(spec: SurvivalEndpoint, maxSize: number, effect: number): SurvivalEndpoint {
  const settled = survivalEndpoint(spec).settled?.(maxSize);
  if (!settled)
    return {
      ...spec,
      hazardRatio: effect,
      strata: spec.strata?.map((stratum) => ({ ...stratum, hazardRatio: undefined })),
    };
  const ratios = settled.populationAt(effect).strata.map((stratum) => ({
    hazardRatio: undefined,
    hazardRatios: stratum.ratios.map(({ from, rate }) => ({ from, ratio: rate })),
  }));
  return { ...spec, ...ratios[0], strata: spec.strata?.map((stratum, s) => ({ ...stratum, ...ratios[s] })) };
}

/** The hazard ratio, stated or the design's, begins after the delay. */
function withDelay(spec: SurvivalEndpoint, delay: number): SurvivalEndpoint {
  const ratios = ratiosOf(spec).map((pieces) => {
    if (pieces.length > 1) {
      throw invalid(
        '/effectDelay',
        'effectDelay needs one hazard ratio, and the design’s changes. Give hazardRatio too, or hazardRatios.',
      );
    }
    return {
      hazardRatio: undefined,
      hazardRatios: [
        { from: 0, ratio: 1 },
        { from: delay, ratio: pieces[0].rate },
      ],
    };
  });
  return { ...spec, ...ratios[0], strata: spec.strata?.map((stratum, s) => ({ ...stratum, ...ratios[s] })) };
}

export function trueEndpoint(
  design: SurvivalEndpoint,
  maxSize: number,
  truth: TwoArmTruth,
): SurvivalEndpoint {
  const { effect, effectDelay, strata, hazardRatios } = truth;
  if (hazardRatios && (truth.hazardRatio !== undefined || effectDelay !== undefined)) {
    throw invalid('/hazardRatios', 'hazardRatios replaces hazardRatio and effectDelay. Give it, or them.');
  }
  if (effect !== undefined && strata)
    throw invalid('/effect', 'effect scales the design’s strata. With strata, give their hazard ratios.');
  let spec = normaliseSurvival(design);
  if (effect !== undefined) spec = withEffect(spec, maxSize, effect);
  const fields = GROUPS.filter((group) => group.some((field) => truth[field] !== undefined)).flat();
  const replaced = (from: StatedHazards): StatedHazards =>
    Object.fromEntries(fields.map((field) => [field, from[field]]));
  const stated = {
    ...spec,
    ...replaced(truth),
    strata: strata ?? spec.strata?.map((stratum) => ({ ...stratum, ...replaced({}) })),
  };
  return inTruth(() => {
    const whole = normaliseSurvival({ ...stated, dropoutHazard: stated.dropoutHazard ?? 0 });
    return effectDelay ? withDelay(whole, effectDelay) : whole;
  });
}

/** Undefined where neither the design nor the truth has subjects and dates. */
export function trueTimeline(
  spec: SurvivalEndpoint,
  accrual: SurvivalEndpoint['accrual'],
  shares: Arms,
): Timeline | undefined {
  try {
    return inTruth(() => timelineOf({ ...spec, accrual, followUp: accrual && 0 }, shares));
  } catch (error) {
    if (!(error instanceof Refusal && error.faults[0].pointer.endsWith('/duration'))) throw error;
    throw invalid(
      error.faults[0].pointer,
      'duration is missing. Leave it out of the last period only, with a positive rate.',
    );
  }
}
