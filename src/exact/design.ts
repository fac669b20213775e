// From a normalised spec to a finished exact design.

import type { Warning } from '../../schemas/common.ts';
import type { AdmissibleDesign, ExactPlan } from '../../schemas/exact/design.ts';
import type { ExactSpec } from '../../schemas/exact/request.ts';
import { lowPowerWarnings } from '../design/slips.ts';
import { last, sum } from '../numerics/arrays.ts';
import { noAnswer } from '../refusal.ts';
import { expectedAtStop } from '../sequential/crossing.ts';
import { solveCounts } from './bounds.ts';
import { describeCounts, excessWarnings, meetingWarnings } from './describe.ts';
import { MAX_SIMON_SIZE } from './limits.ts';
import { type BinomialModel, modelOf } from './model.ts';
import { SIZE_FIELDS } from './normalise.ts';
import { type CountLook, countCrossing, rejectionChance } from './paths.ts';
import { binds, plannedRules } from './rules.ts';
import { admissibleAmong, improvingDesigns } from './simon.ts';
import { looksAtSize, oneLookSize, smallestDesign } from './sizing.ts';

interface Found {
  looks: CountLook[];
  admissible?: AdmissibleDesign[];
  warnings: Warning[];
}

/** More equally spaced looks than this may be a size that was meant as the only look. */
const USUAL_LOOKS = 15;

function searched(spec: ExactSpec, model: BinomialModel): Found {
  const field = SIZE_FIELDS[model.unit];
  const limit = spec[field] ?? MAX_SIMON_SIZE;
  const { designs, complete } = improvingDesigns(model, spec, limit);
  if (designs.length === 0) {
    throw noAnswer(
      spec[field] ? `/${field}` : '/endpoint',
      `No two-stage design of up to ${limit} has a type I error within ${spec.alpha} and a power of ${spec.power}. ${limit < MAX_SIMON_SIZE ? `Raise ${field}.` : 'Give looks in place of search.'}`,
    );
  }
  const admissible = admissibleAmong(designs).map(({ looks, ...rest }) => ({
    sizes: looks.map(({ size }) => size),
    futilityCount: model.mirrored(looks[0].futility, looks[0].size),
    efficacyCount: model.mirrored(looks[1].efficacy, looks[1].size),
    earlyStopNull: countCrossing(looks, model.underNull).futility[0],
    attainedAlpha: rejectionChance(looks, model.underNull),
    power: rejectionChance(looks, model.underAlternative),
    ...rest,
  }));
  const message = `The search ended at a size of ${limit}. A larger design may have a smaller expected size.`;
  return {
    looks: (spec.search === 'minimax' ? designs[0] : last(designs)).looks,
    admissible,
    warnings:
      complete || spec[field] || spec.search === 'minimax' ? [] : [{ code: 'search-limited', message }],
  };
}

function found(spec: ExactSpec, model: BinomialModel): Found {
  const { looks: given } = spec;
  if (!given) return searched(spec, model);
  if (last(given) > 1)
    return { looks: solveCounts(model, plannedRules(spec, model, given), binds(spec)), warnings: [] };
  const field = SIZE_FIELDS[model.unit];
  const size = spec[field];
  if (size === undefined) {
    const { looks, warnings } = smallestDesign(spec, model, given);
    const message = `The design has ${given.length} looks. For one look with a size of ${given.length}, send looks: [${given.length}].`;
    return {
      looks,
      warnings: given.length > USUAL_LOOKS ? [{ code: 'many-looks', message }, ...warnings] : warnings,
    };
  }
  const looks = looksAtSize(spec, model, given, size);
  if (looks) return { looks, warnings: [] };
  throw noAnswer(`/${field}`, `${field} is ${size}, too few for each of ${given.length} looks to add one.`);
}

/** A test for more cases on treatment is a safety design, whose null is no more than 0. */
function reversalWarnings({ endpoint }: ExactSpec): Warning[] {
  if (endpoint.type !== 'case-split') return [];
  const { vaccineEfficacy, nullEffect } = endpoint;
  if (vaccineEfficacy > nullEffect || nullEffect <= 0) return [];
  const message = `vaccineEfficacy (${vaccineEfficacy}) is below nullEffect (${nullEffect}), so this design rejects when many of the cases are on treatment. To show that the efficacy is above a margin, give that margin as nullEffect.`;
  return [{ code: 'check-sign', message }];
}

export function planExact(spec: ExactSpec): ExactPlan {
  const model = modelOf(spec.endpoint);
  const { looks, admissible, warnings } = found(spec, model);
  const sizes = looks.map(({ size }) => size);
  if (looks.every(({ efficacy }) => efficacy === Infinity)) {
    throw noAnswer(
      '/looks',
      `With a size of ${last(sizes)} even the best outcome has a chance above alpha (${spec.alpha}) under the null. Make the trial larger.`,
    );
  }
  const described = describeCounts(model, looks, last(sizes), binds(spec));
  const attainedAlpha = Math.min(1, last(described.alphaSpent));
  warnings.push(...excessWarnings(model, attainedAlpha, spec.alpha));
  return {
    spec,
    alpha: spec.alpha,
    attainedAlpha,
    power: Math.min(1, sum(described.underAlternative.benefit)),
    highCountsFavourTreatment: model.rising,
    [model.unit]: {
      fixed: oneLookSize(model, spec),
      max: last(sizes),
      expectedNull: expectedAtStop(described.underNull, sizes),
      expectedAlternative: expectedAtStop(described.underAlternative, sizes),
    },
    looks: described.looks,
    admissible,
    warnings: [
      ...lowPowerWarnings(spec.power),
      ...reversalWarnings(spec),
      ...meetingWarnings(looks, looks.length - 1),
      ...warnings,
    ],
  };
}
