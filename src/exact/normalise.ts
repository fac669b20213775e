// A validated request for an exact design in its one canonical form, from which the id is made.

import type { ExactRequest, ExactSpec } from '../../schemas/exact/request.ts';
import { normaliseBound } from '../design/bounds/check-families.ts';
import { spendingFamilyNames, spendingOf } from '../design/bounds/families.ts';
import { lookFractions } from '../design/looks.ts';
import { checkPower } from '../design/planning/normalise.ts';
import { last } from '../numerics/arrays.ts';
import { invalid } from '../refusal.ts';
import { MAX_SIMON_SIZE } from './limits.ts';
import { type BinomialModel, modelOf } from './model.ts';
import type { Side } from './rules.ts';

export const SIZE_FIELDS = { sampleSize: 'maxSampleSize', events: 'maxEvents' } as const;

function checkSearch(request: ExactRequest, sizeField: 'maxSampleSize' | 'maxEvents'): void {
  const stray = (['looks', 'efficacy', 'futility'] as const).find((field) => request[field] !== undefined);
  if (stray)
    throw invalid(`/${stray}`, `search chooses the looks and the bounds. Leave out ${stray}, or search.`);
  if ((request[sizeField] ?? 0) <= MAX_SIMON_SIZE) return;
  throw invalid(
    `/${sizeField}`,
    `${sizeField} is ${request[sizeField]}, but a search goes up to ${MAX_SIMON_SIZE}.`,
  );
}

/** Whole sizes stay as they are. A count or fractions become fractions. */
function normaliseLooks(looks: number | number[]): number[] {
  const fractions = lookFractions(looks);
  if (typeof looks === 'number' || last(looks) <= 1) return fractions;
  const broken = looks.findIndex((size) => !Number.isInteger(size));
  if (broken < 0) return looks;
  throw invalid(
    `/looks/${broken}`,
    `looks has ${looks[broken]}. Give whole numbers, or fractions that end at 1.`,
  );
}

function checkCounts(side: Side, counts: readonly (number | null)[], looks: readonly number[]): void {
  if (last(looks) === 1) {
    throw invalid(
      '/looks',
      `${side} is given as counts, so looks must list the size of each look, as in [20, 45].`,
    );
  }
  const wanted = side === 'efficacy' ? looks.length : looks.length - 1;
  if (counts.length !== wanted) {
    throw invalid(
      `/${side}/counts`,
      `counts has ${counts.length} entries, but needs ${wanted}: one for each ${side === 'efficacy' ? '' : 'interim '}look.`,
    );
  }
  const k = counts.findIndex((count, j) => (count ?? 0) > looks[j]);
  if (k >= 0) {
    throw invalid(
      `/${side}/counts/${k}`,
      `counts has ${counts[k]} at look ${k + 1}, where there are only ${looks[k]} in all.`,
    );
  }
  if (side === 'efficacy' && last(counts) === null) {
    throw invalid(
      `/efficacy/counts/${wanted - 1}`,
      'counts ends with null, but the last look needs an efficacy bound.',
    );
  }
}

/** Options of a futility bound that have a meaning only on the z scale. */
function forZAlone([field, value]: [string, unknown]): boolean {
  return field === 'under' ? value === 'null' : field === 'total' || (field === 'sides' && value === 2);
}

function normaliseSide<Bound extends NonNullable<ExactRequest[Side]>>(
  side: Side,
  bound: Bound,
  looks: readonly number[],
): Bound {
  const family: NonNullable<ExactRequest[Side]> = bound;
  if (family.family === 'counts') {
    checkCounts(side, family.counts, looks);
    return bound;
  }
  if (!spendingOf(family, [])) {
    throw invalid(
      `/${side}/family`,
      `family is ${family.family}, which is a bound on z. An exact design takes counts, or a spending family: ${spendingFamilyNames()}.`,
    );
  }
  const stray = Object.entries(family).find(forZAlone);
  if (stray) {
    throw invalid(
      `/${side}/${stray[0]}`,
      `${stray[0]} is ${stray[1]}, but in an exact design futility is one-sided and spends β under the design effect. Leave it out.`,
    );
  }
  return normaliseBound(family, looks.length, `/${side}`) as Bound;
}

function checkOrder(
  { efficacy, futility, looks = [] }: ExactSpec,
  { mirrored, rising }: BinomialModel,
): void {
  if (efficacy?.family !== 'counts' || futility?.family !== 'counts') return;
  const k = futility.counts.findIndex((count, j) => {
    const bound = efficacy.counts[j];
    return count !== null && bound !== null && mirrored(count, looks[j]) >= mirrored(bound, looks[j]);
  });
  if (k < 0) return;
  throw invalid(
    `/futility/counts/${k}`,
    `counts has ${futility.counts[k]} at look ${k + 1}. Here ${rising ? 'high' : 'low'} counts favour the treatment, so it must be ${rising ? 'below' : 'above'} the efficacy bound of ${efficacy.counts[k]}.`,
  );
}

export function normaliseExact(request: ExactRequest): ExactSpec {
  checkPower(request);
  const model = modelOf(request.endpoint);
  const sizeField = SIZE_FIELDS[model.unit];
  const other = Object.values(SIZE_FIELDS).find(
    (field) => field !== sizeField && request[field] !== undefined,
  );
  if (other) throw invalid(`/${other}`, `${other} does not apply to this endpoint. Give ${sizeField}.`);
  if (request.search) {
    checkSearch(request, sizeField);
    return { ...request, looks: undefined };
  }
  if (request.looks === undefined) {
    throw invalid(
      '/looks',
      'looks is missing. Give the size of each look, as in [20, 45]; or search: optimal for Simon’s design.',
    );
  }
  const looks = normaliseLooks(request.looks);
  const stated = request[sizeField];
  if (stated !== undefined && last(looks) > 1 && stated !== last(looks)) {
    throw invalid(
      `/${sizeField}`,
      `${sizeField} is ${stated}, but looks ends at ${last(looks)}. Leave it out.`,
    );
  }
  const spec = {
    ...request,
    looks,
    efficacy: normaliseSide('efficacy', request.efficacy ?? { family: 'lan-demets-obrien-fleming' }, looks),
    futility: request.futility && normaliseSide('futility', request.futility, looks),
    [sizeField]: last(looks) > 1 ? undefined : stated,
  };
  checkOrder(spec, model);
  return spec;
}
