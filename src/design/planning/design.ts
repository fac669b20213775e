// From a normalised spec to a finished design.

import type { SequentialDesign } from '../../../schemas/design/design.ts';
import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { spendingOf } from '../bounds/families.ts';
import { checkAlphaLeft, meetingLook } from '../bounds/health.ts';
import { keepScales } from '../stored.ts';
import { describeDesign } from './describe.ts';
import { solveWithDates } from './look-times.ts';
import { requestWarnings, skewWarnings } from './plausibility.ts';
import { givenSize } from './sizing.ts';
import { solveDesign } from './solve.ts';
import { solveBySize } from './solve-by-size.ts';

/** Bounds that meet early are a usable answer only where a stated size makes non-binding β spending run out. */
export function checkUsable(spec: DesignSpec, boundary: Boundary, sizeGiven: boolean): void {
  const { futility, looks } = spec;
  if (!futility) return;
  const met = meetingLook(boundary, looks.length - 1);
  const spends = spendingOf(futility, looks) !== undefined;
  if (futility.binding && (spends || met < 0 || boundary.efficacy[met] === -Infinity)) {
    checkAlphaLeft(boundary, () => '/futility');
  }
  if (met < 0 || (spends && sizeGiven)) return;
  throw noAnswer(
    futility.family === 'fixed' ? `/futility/values/${met}` : '/futility',
    `The futility bound reaches the efficacy bound (z = ${quoted(boundary.efficacy[met])}) at look ${met + 1}, so no trial would go on to look ${met + 2}. Lower the futility bound there, or end the design at that look.`,
  );
}

export function planDesign(stated: DesignSpec): SequentialDesign & { spec: DesignSpec } {
  const unsized = endpointOf(stated.endpoint);
  const { spec, solved } = solveWithDates(stated, unsized, unsized.sizedPlan ? solveBySize : solveDesign);
  checkUsable(spec, solved.boundary, givenSize(spec, unsized) !== undefined);
  const endpoint = unsized.sizedPlan?.settled(solved.maxSize) ?? unsized;
  const doubts = endpoint.sizedPlan?.review(spec.looks, solved.maxSize) ?? [];
  if (endpoint.sizedPlan) keepScales(spec.endpoint, { endpoint, maxSize: solved.maxSize });
  const result = describeDesign(spec, endpoint, solved);
  result.warnings.push(
    ...requestWarnings(spec, endpoint, result),
    ...doubts,
    ...skewWarnings(spec, endpoint, solved.fixedSize, result.power),
  );
  return { spec: { ...stated, looks: spec.looks }, ...result };
}
