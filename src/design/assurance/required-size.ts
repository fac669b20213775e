// The size that gives a stated assurance. Each size is planned afresh, since thresholds can depend on it.

import type { Assurance, AssuranceRequest } from '../../../schemas/design/assurance.ts';
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import { findRoot } from '../../numerics/roots.ts';
import { invalid, noAnswer, quoted, Refusal } from '../../refusal.ts';
import { usesDrift } from '../bounds/planner.ts';
import { LARGEST_DRIFT } from '../planning/sizing.ts';
import { roundUp } from '../planning/whole-arms.ts';
import { assuranceOf, type PowerCurve } from './assurance.ts';

type Planned = SequentialDesign & { spec: DesignSpec };

/** How a kind of design is planned from its spec, and what its power is. */
export interface Replanning {
  plan(spec: DesignSpec): SequentialDesign;
  curveOf(design: SequentialDesign): PowerCurve;
}

const SIZE_FIELDS = {
  information: 'maxInformation',
  sampleSize: 'maxSampleSize',
  events: 'maxEvents',
} as const;

/** The search stays between these drifts under the design effect. */
const DRIFTS = { lowest: 0.01, highest: 0.95 * LARGEST_DRIFT };

/** Sizes without a design that the search steps back from. */
const PASSED_OVER_LIMIT = 12;

function checkTarget(target: number, alpha: number, ceiling: number): void {
  if (target <= alpha) {
    throw invalid(
      '/target',
      `target is ${target}, no more than alpha (${alpha}), which needs no trial. Give more.`,
    );
  }
  if (target < ceiling) return;
  throw noAnswer(
    '/target',
    `target is ${target}, but the prior gives a real benefit a chance of only ${quoted(ceiling)}, which is the assurance of an endless trial. Lower the target.`,
  );
}

/**
 * A bound that spends β would rise with the size, and stop the very effects for which the trial is made larger.
 * It keeps its z values instead.
 */
function heldFutility({ spec: { futility }, looks }: Planned): DesignSpec['futility'] {
  if (!futility || futility.family === 'fixed' || !usesDrift(futility) || looks.length === 1) return futility;
  const values = looks.slice(0, -1).map((look) => look.futility?.z ?? null);
  return { family: 'fixed', values, scale: 'z', binding: futility.binding, sides: futility.sides };
}

function requiredSize(
  design: Planned,
  { prior }: AssuranceRequest,
  target: number,
  { plan, curveOf }: Replanning,
): Assurance['required'] {
  const { unit } = curveOf(design).tests[0];
  const planned = (design[unit] ?? design.information).max;
  const { maxInformation: _, maxSampleSize: __, maxEvents: ___, ...unsized } = design.spec;
  const specAt = (size: number): DesignSpec => ({
    ...unsized,
    futility: heldFutility(design),
    [SIZE_FIELDS[unit]]: size,
  });
  let found: SequentialDesign = design;
  let best = 0;
  const refusals: Refusal[] = [];
  const failure = (): Refusal =>
    noAnswer(
      '/target',
      `No size was found that gives an assurance of ${target}; the most reached was ${quoted(best)}. Lower the target.${refusals.length > 0 ? ` At another size: ${refusals[0].message}` : ''}`,
    );
  const excess = (logMultiple: number): number => {
    try {
      found = plan(specAt(planned * Math.exp(logMultiple)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      if (refusals.push(error) > PASSED_OVER_LIMIT) throw failure();
      return logMultiple > 0 ? Infinity : -Infinity;
    }
    const { assurance } = assuranceOf(curveOf(found), prior);
    best = Math.max(best, assurance);
    return assurance - target;
  };
  const [lower, upper] = [DRIFTS.lowest, DRIFTS.highest].map((drift) => 2 * Math.log(drift / design.drift));
  const search = { sought: 'the size', start: 0, slope: 0.15, lower, upper, tolerance: 1e-8, residual: 1e-7 };
  const size = planned * Math.exp(findRoot(excess, { ...search, failure }));
  return {
    information: found.information.max,
    sampleSize: found.sampleSize?.max,
    events: found.events?.max,
    power: found.power,
    request: specAt(unit === 'information' ? size : roundUp(size)),
  };
}

export function assuranceAndSize(
  design: Planned,
  request: AssuranceRequest,
  replanning: Replanning,
): Assurance {
  const answer = assuranceOf(replanning.curveOf(design), request.prior);
  const { target } = request;
  if (target === undefined) return answer;
  checkTarget(target, design.alpha, answer.priorChanceOfBenefit);
  return { ...answer, required: requiredSize(design, request, target, replanning) };
}

/** For a kind whose bounds were found for one size. */
export function assuranceAlone(curve: PowerCurve, { prior, target }: AssuranceRequest): Assurance {
  if (target === undefined) return assuranceOf(curve, prior);
  throw noAnswer(
    '/target',
    'target needs a design from POST /designs, whose bounds can be found again at any size. Leave it out, and try other sizes with this design’s own route.',
  );
}
