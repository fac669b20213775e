// A survival design and a truth as the population from which trials are drawn. Refusals point into the truth.

import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { finalArms } from '../../design/planning/whole-arms.ts';
import type { AccrualPeriod, Endpoint } from '../../endpoints/endpoint.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { accrualTime, subjectsBy } from '../../endpoints/survival/expected-events.ts';
import { checkPieces, multiplyPiecewise, type Piece } from '../../endpoints/survival/piecewise.ts';
import { type Timeline, timelineOf } from '../../endpoints/survival/timeline.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted, Refusal } from '../../refusal.ts';
import type { SimulatedDesign } from '../simulated-design.ts';
import { snapToNull } from '../simulator.ts';
import type { TrialData } from './data.ts';
import { LargeSampleData } from './large-sample-data.ts';
import { SurvivalData } from './survival-data.ts';

export const MAX_SUBJECTS = 200_000;

function hazardRatioPieces(
  { hazardRatio, effectDelay, hazardRatios }: TwoArmTruth,
  designRatio: number,
): Piece[] {
  if (!hazardRatios) {
    const effect = { from: effectDelay ?? 0, rate: hazardRatio ?? designRatio };
    return effectDelay ? [{ from: 0, rate: 1 }, effect] : [effect];
  }
  if (hazardRatio !== undefined || effectDelay !== undefined) {
    throw invalid('/hazardRatios', 'hazardRatios replaces hazardRatio and effectDelay. Give it, or them.');
  }
  checkPieces(hazardRatios, '/hazardRatios');
  return hazardRatios.map(({ from, ratio }) => ({ from, rate: ratio }));
}

/** The design's hazards and accrual with the truth's in their place, checked as a design's are. */
function trueTimeline(
  spec: SurvivalEndpoint,
  design: SimulatedDesign,
  truth: TwoArmTruth,
): Timeline | undefined {
  const { controlMedian, controlHazards } = (truth.controlMedian ?? truth.controlHazards) ? truth : spec;
  const { dropoutHazard = spec.dropoutHazard, accrual = design.accrual } = truth;
  try {
    return timelineOf({
      ...spec,
      controlMedian,
      controlHazards,
      dropoutHazard,
      accrual,
      followUp: accrual && 0,
    });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const [{ pointer, detail }] = error.faults;
    const open = 'duration is missing. Leave it out of the last period only, with a positive rate.';
    throw invalid(pointer.replace('/endpoint', ''), pointer.endsWith('/duration') ? open : detail);
  }
}

/** An open last period runs until the design's subjects are in. */
function closedAccrual(accrual: AccrualPeriod[], subjects: number | undefined): AccrualPeriod[] {
  const { duration, rate } = last(accrual);
  if (duration < Infinity) return accrual;
  const earlier = accrual.slice(0, -1);
  const left = (subjects ?? 0) - subjectsBy(earlier, accrualTime(earlier));
  if (left > 0) return [...earlier, { duration: left / rate, rate }];
  const reason = subjects
    ? `the design's ${quoted(subjects)} subjects are in before it`
    : 'the design has no number of subjects';
  throw invalid(`/accrual/${earlier.length}/duration`, `duration is missing, and ${reason}. Give it.`);
}

/** `plannedEvents` are those of the last planned look. */
export function survivalData(
  spec: SurvivalEndpoint,
  { scale, shares, informationAt }: Endpoint,
  design: SimulatedDesign,
  truth: TwoArmTruth,
  plannedEvents: number,
): TrialData {
  const ratios = hazardRatioPieces(truth, spec.hazardRatio);
  const thetas = ratios.map(({ rate }) => snapToNull(scale.toTheta(rate), 1));
  const timeline = trueTimeline(spec, design, truth);
  if (!timeline) {
    if (ratios.length === 1)
      return new LargeSampleData(endpointOf(spec).stagewise(), thetas[0], informationAt(1));
    throw invalid(
      truth.hazardRatios ? '/hazardRatios' : '/effectDelay',
      'A hazard ratio that changes needs subjects and dates. Give controlMedian or controlHazards, and accrual, here or in the design.',
    );
  }
  const accrual = closedAccrual(timeline.accrual, design.sampleSize?.max);
  const recruited = subjectsBy(accrual, accrualTime(accrual));
  const arms = finalArms(shares, recruited, truth.accrual ? { rounding: design.spec.rounding } : design.spec);
  const subjects = arms.control + arms.treatment;
  if (subjects > MAX_SUBJECTS || subjects < plannedEvents) {
    throw noAnswer(
      '/accrual',
      `The accrual brings ${subjects} subjects. It must bring at least the ${plannedEvents} that the events need, and a simulated trial holds at most ${MAX_SUBJECTS}.`,
    );
  }
  const { controlHazards, dropoutHazard } = timeline;
  const treatmentHazards = multiplyPiecewise(controlHazards, ratios);
  const population = { arms, accrual, controlHazards, treatmentHazards, dropoutHazard };
  return new SurvivalData(endpointOf(spec).stagewise(), scale, population, [
    Math.min(...thetas),
    Math.max(...thetas),
  ]);
}
