// A request to POST /designs tests one null, or the two of equivalence.
import type { SequentialDesign } from '../../schemas/design/design.ts';
import type { DesignRequest, DesignSpec } from '../../schemas/design/design-request.ts';
import { ordinaryCurve, type PowerCurve } from '../design/assurance/assurance.ts';
import { planDesign } from '../design/planning/design.ts';
import { normaliseDesign } from '../design/planning/normalise.ts';
import { equivalenceCurve } from './operations.ts';
import { normaliseEquivalence, planEquivalence } from './plan.ts';
import { isEquivalence } from './tests.ts';

export function normaliseGroupSequential(request: DesignRequest): DesignSpec {
  return isEquivalence(request) ? normaliseEquivalence(request) : normaliseDesign(request);
}

export function planGroupSequential(spec: DesignSpec): SequentialDesign & { spec: DesignSpec } {
  return isEquivalence(spec) ? planEquivalence(spec) : planDesign(spec);
}

export function powerCurveOf(design: SequentialDesign): PowerCurve {
  return isEquivalence(design.spec) ? equivalenceCurve(design) : ordinaryCurve(design);
}
