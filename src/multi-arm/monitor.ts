// The bounds of a running multi-arm trial at the information observed.

import type { Warning } from '../../schemas/common.ts';
import type { MultiArmPlan } from '../../schemas/multi-arm/design.ts';
import type { MultiArmBoundaries, MultiArmBoundariesRequest } from '../../schemas/multi-arm/monitoring.ts';
import { boundWarnings, checkAlphaLeft } from '../design/bounds/health.ts';
import { observedBounds } from '../design/monitoring/observed-bounds.ts';
import { timingOf, timingWarnings } from '../design/monitoring/observed-timing.ts';
import { supersededWarnings } from '../design/monitoring/superseded.ts';
import { endsTrial } from '../design/monitoring/timing.ts';
import { type MonitoredDesign, scalesOf } from '../design/stored.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { sum } from '../numerics/arrays.ts';
import { quoted } from '../refusal.ts';
import { approximationWarnings, describeLooks } from './describe.ts';
import { problemOf } from './design.ts';
import { familywiseBounds, tailErrors } from './familywise-bounds.ts';
import { FINE } from './lattice.ts';
import { powerOf } from './power.ts';

/** A treatment arm this much smaller or larger than planned, beside the control, moves the error by 1% or 2% of itself. */
const ALLOCATION_DRIFT = 1.1;

/** The accuracy of the figures that only describe a trial with more looks than any plan has: about 1e-5. */
const EXTRA_LOOK_ACCURACY = 11;
const MAX_PLANNED_LOOKS = 5;

function allocationWarnings({ looks }: MultiArmBoundariesRequest, { shares }: Endpoint): Warning[] {
  const planned = shares.treatment / shares.control;
  const ratios = looks.map(({ sampleSize }) =>
    sampleSize ? sampleSize.treatment / sampleSize.control : planned,
  );
  const k = ratios.findIndex((ratio) => Math.max(ratio / planned, planned / ratio) > ALLOCATION_DRIFT);
  if (k < 0) return [];
  const message = `Look ${k + 1} has ${quoted(ratios[k])} subjects in a treatment arm for each on control, but the bounds use the correlation of the planned ${quoted(planned)}. With smaller treatment arms the familywise error is above alpha.`;
  return [{ code: 'allocation-differs', message }];
}

export function monitorMultiArm(
  design: MultiArmPlan & Pick<MonitoredDesign, 'issued'>,
  request: MultiArmBoundariesRequest,
): MultiArmBoundaries {
  const { spec } = design;
  const { endpoint, control, sizing } = problemOf(spec);
  const scales = scalesOf(design);
  const timing = timingOf(request, scales, design.issued);
  const { boundary } = observedBounds(design, timing, familywiseBounds(control));
  if (spec.futility?.binding) checkAlphaLeft(boundary, (k) => `/looks/${k}`);

  const describing = {
    ...control,
    accuracy: request.looks.length > MAX_PLANNED_LOOKS ? EXTRA_LOOK_ACCURACY : FINE,
  };
  const drifts = sizing.driftsAt(scales.maxSize, design.inflationFactor);
  const ends = endsTrial(timing);
  const { looks } = describeLooks(spec, describing, scales, { boundary, drifts, ends });
  return {
    looks: looks.map((look, k) => {
      const { sampleSize: arms } = request.looks[k];
      const counts = arms && { ...arms, sampleSize: arms.control + spec.treatments * arms.treatment };
      return { ...look, ...counts, spendingTime: timing.times[k], final: timing.times[k] === 1 };
    }),
    attainedAlpha: Math.min(spec.alpha, spec.sides * sum(tailErrors(describing, boundary))),
    attainedPower: powerOf(describing, boundary, drifts, spec.powerFor),
    warnings: [
      ...timingWarnings(spec, timing),
      ...supersededWarnings(design, timing, boundary),
      ...boundWarnings(spec, boundary, looks.length - (ends ? 1 : 0)),
      ...allocationWarnings(request, endpoint),
      ...approximationWarnings(spec),
    ],
  };
}
