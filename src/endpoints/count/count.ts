// Negative binomial counts, compared by the Wald test of the log rate ratio (Mütze and others 2019).
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { CountEndpoint } from '../../../schemas/design/endpoints.ts';
import { invalid } from '../../refusal.ts';
import { type Endpoint, effectScale, sharesOfArms } from '../endpoint.ts';
import { withSingleDrift } from '../single-drift.ts';
import { accrualTime, subjectsBy } from '../survival/expected-events.ts';
import { accrualOf } from '../survival/timeline.ts';
import { CountCalendar, type InformationCurve } from './calendar.ts';
import { type CountArm, fullInformation, informationBy, ratioInformation } from './exposure.ts';

/** A `cohort` has no dates: it is any number of subjects whose exposures are spread as in the planned calendar. */
type CountSpec = CountEndpoint & { cohort?: boolean };

/** With less information on an arm's log rate (10 events, if they are Poisson), or fewer subjects, Wald's test is doubtful. */
const SMALLEST_ARM = { information: 10, subjects: 15 };

/** Those who are all followed for `exposure` end the study when the last of them does. */
export function normaliseCount(spec: CountEndpoint): CountEndpoint {
  return spec.accrual ? { ...spec, followUp: spec.followUp ?? spec.exposure } : spec;
}

/** For looks at calendar times. A followUp that is stated too must give the same end. */
export function countEndingAt(spec: CountEndpoint, end: number): CountEndpoint {
  const followUp = end - accrualTime(accrualOf({ accrual: spec.accrual }));
  if (followUp >= 0 && Math.abs((spec.followUp ?? followUp) - followUp) <= 1e-9 * end)
    return { ...spec, followUp };
  throw invalid(
    followUp < 0 ? '/lookTimes' : '/endpoint/followUp',
    `The looks end the study at ${end}. For counts that must not be before accrual ends, and followUp must be left out or agree.`,
  );
}

function checkExposure({ exposure, accrual, followUp }: CountEndpoint): void {
  if (accrual) return;
  if (followUp !== undefined) {
    throw invalid('/endpoint/accrual', 'followUp needs accrual, such as [{"duration": 12, "rate": 20}].');
  }
  if (exposure !== undefined) return;
  throw invalid(
    '/endpoint/exposure',
    'exposure is missing. Give the time for which each subject is followed; or accrual and followUp, if all are followed to the study’s end.',
  );
}

function armOf(spec: CountEndpoint, arm: keyof Arms, effect = spec.rateRatio): CountArm {
  const { controlRate, dispersion, dropoutHazard, exposure = Infinity } = spec;
  return {
    rate: arm === 'control' ? controlRate : controlRate * effect,
    dispersion,
    dropoutHazard,
    exposure,
  };
}

export function countEndpoint(given: CountSpec): Endpoint {
  const spec = normaliseCount(given);
  checkExposure(spec);
  const scale = effectScale('rate ratio', true, spec.rateRatio, spec.nullEffect, 'rateRatio');
  const shares = sharesOfArms(spec);
  const accrual = spec.accrual && accrualOf(spec);
  const curve: InformationCurve = (periods, time, effect) =>
    ratioInformation(shares, (name) => {
      const arm = armOf(spec, name, effect);
      return time < Infinity
        ? informationBy(periods, arm, time)
        : subjectsBy(periods, time) * fullInformation(arm);
    });
  const calendar = accrual && new CountCalendar(accrual, spec.followUp, curve);

  /** From one subject of an arm by the study's end, where that does not depend on the trial's size. */
  const perSubject = (name: keyof Arms, effect?: number): number => {
    const [arm, end] = [armOf(spec, name, effect), calendar?.fixedEnd];
    return accrual && end
      ? informationBy(accrual, arm, end) / subjectsBy(accrual, end)
      : fullInformation(arm);
  };
  const common = {
    scale,
    arms: spec.arms,
    shares,
    varianceRatio:
      spec.allocationRatio *
      (spec.nullEffect === 1 ? 1 : perSubject('treatment', spec.nullEffect) / perSubject('control') || 1),
    correlationCaveat:
      spec.nullEffect === 1
        ? undefined
        : 'With a margin, the correlation between the arms rests on the rate and dispersion given.',
    effectRange: { lower: 0, upper: Infinity },
  };

  if (calendar && !given.cohort) {
    const driftAt = (information: number, effect: number): number =>
      scale.toTheta(effect) *
      Math.sqrt(
        information * (effect === spec.rateRatio ? 1 : calendar.relativeInformation(information, effect)),
      );
    const endpoint = withSingleDrift(1, {
      ...common,
      unit: 'information',
      stagewise: () => cohortOf(spec, calendar),
      fixedDrift: driftAt,
      smallSize: SMALLEST_ARM.information / spec.arms,
      fewSubjects: SMALLEST_ARM.subjects / Math.min(shares.control || 1, shares.treatment),
      calendar,
      dropoutHazard: spec.dropoutHazard,
    });
    endpoint.zDistribution = ({ maxSize }, effect) => ({ drift: driftAt(maxSize, effect) });
    return endpoint;
  }

  const planned = { control: perSubject('control'), treatment: perSubject('treatment') };
  const informationOfArms = (arms: Arms): number => ratioInformation(arms, (arm) => planned[arm]);
  const smallSizeOf = (arm: keyof Arms): number =>
    shares[arm] && Math.max(SMALLEST_ARM.subjects, SMALLEST_ARM.information / planned[arm]) / shares[arm];
  return withSingleDrift(informationOfArms(shares), {
    ...common,
    unit: 'sampleSize',
    stagewise: () => given,
    fixedDrift: (size, effect) =>
      scale.toTheta(effect) * Math.sqrt(size * ratioInformation(shares, (arm) => perSubject(arm, effect))),
    informationOfArms: spec.arms === 2 ? informationOfArms : undefined,
    smallSize: Math.max(smallSizeOf('control'), smallSizeOf('treatment')),
  });
}

function cohortOf(spec: CountEndpoint, { fixedEnd }: CountCalendar): CountSpec {
  if (fixedEnd !== undefined) return { ...spec, cohort: true };
  throw invalid(
    '/endpoint/accrual',
    'To size a stage of counts in subjects, their exposure must be known. Give followUp, and a duration for every accrual period.',
  );
}
