// One hypothesis of a sequential graph, checked: its test, and its z value at each analysis.
import type { GraphLook, SequentialHypothesis } from '../../../schemas/multiplicity/sequential-graph.ts';
import { normaliseEfficacy } from '../../design/bounds/check-families.ts';
import { efficacyShapeOf } from '../../design/bounds/families.ts';
import { lookFractions, SAME_FRACTION } from '../../design/looks.ts';
import { timingOf } from '../../design/monitoring/observed-timing.ts';
import { canonicalEndpoint } from '../../endpoints/canonical.ts';
import { last } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { invalid, Refusal } from '../../refusal.ts';
import type { LevelFreeTest } from './level-bounds.ts';

export interface ReadHypothesis {
  test: LevelFreeTest;
  /** The analysis, from 0, of each of its own looks. */
  analyses: number[];
  /** At each of its own looks; NaN where it is not tested. */
  z: number[];
}

/** Sizes are already fractions. */
const AS_FRACTIONS = { endpoint: canonicalEndpoint({ type: 'canonical', theta: 1 }), maxSize: 1 };

/** Runs a check that points into `/looks`, and points its refusal at `place(k)` instead. */
function checkedAt<Value>(place: (k: number) => string, check: () => Value): Value {
  try {
    return check();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const { pointer, detail } = error.faults[0];
    throw invalid(
      pointer.replace(/^\/looks\/(\d+)/, (_, k) => place(Number(k))),
      detail,
    );
  }
}

function zOf({ p, z }: GraphLook, at: string): number {
  if (p !== undefined && z !== undefined) throw invalid(`${at}/z`, 'Both p and z were given. Give one.');
  return z ?? (p === undefined ? Number.NaN : upperQuantile(p));
}

/** Undefined for a spending function, which needs no plan. */
function planOf(
  hypothesis: SequentialHypothesis,
  fractions: readonly number[],
  at: string,
): number[] | undefined {
  const { efficacy, plannedLooks } = hypothesis;
  if (plannedLooks !== undefined) {
    return checkedAt(
      (k) => `${at}/plannedLooks/${k}`,
      () => lookFractions(plannedLooks),
    );
  }
  if (!efficacyShapeOf(efficacy) && efficacy.family !== 'custom-spending') return undefined;
  if (Math.abs(last(fractions) - 1) <= SAME_FRACTION) return lookFractions(fractions);
  throw invalid(
    `${at}/plannedLooks`,
    `The ${efficacy.family} bound depends on every planned look, but looks ends at a fraction of ${last(fractions)}. Give plannedLooks, or add the looks still to come, without p, up to a fraction of 1.`,
  );
}

/** `at` is the hypothesis's pointer. */
export function readHypothesis(hypothesis: SequentialHypothesis, at: string): ReadHypothesis {
  const analyses = [...hypothesis.looks.keys()].filter((k) => hypothesis.looks[k] !== null);
  const looks = hypothesis.looks.filter((look) => look !== null);
  const place = (k: number): string => `${at}/looks/${analyses[k]}`;
  if (looks.length === 0)
    throw invalid(`${at}/looks`, 'Every look is null. Give at least one, with its fraction.');
  if (hypothesis.efficacy.skipLooks?.length && last(analyses) >= looks.length) {
    throw invalid(
      `${at}/efficacy/skipLooks`,
      'With null among the looks, the numbers in skipLooks could be read in two ways. Use null or skipLooks, not both.',
    );
  }
  const observed = looks.map(({ fraction, spendingTime, final }) => ({
    fraction,
    spendingTime: final ? 1 : spendingTime,
  }));
  const timing = checkedAt(place, () => timingOf({ looks: observed, final: false }, AS_FRACTIONS));
  const planned = planOf(hypothesis, timing.fractions, at);
  const plannedCount = planned?.length ?? (last(timing.times) === 1 ? looks.length : Infinity);
  const efficacy = normaliseEfficacy(hypothesis.efficacy, plannedCount, `${at}/efficacy`);
  return {
    test: { ...timing, efficacy, planned: planned ?? [1] },
    analyses,
    z: looks.map((look, k) => zOf(look, place(k))),
  };
}

/** Values at a hypothesis's own looks, spread over the trial's analyses. */
export function byAnalysis(
  { analyses }: ReadHypothesis,
  own: readonly number[],
  count: number,
  absent: number,
): number[] {
  return Array.from({ length: count }, (_, analysis) => own[analyses.indexOf(analysis)] ?? absent);
}
