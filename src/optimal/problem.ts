// What every search is asked, free of any endpoint, and the work that it may do.
import type { Criterion } from '../../schemas/optimal/optimal.ts';
import { sum } from '../numerics/arrays.ts';
import { upperQuantile } from '../numerics/normal.ts';
import { noAnswer, Refusal } from '../refusal.ts';
import type { Sides } from '../sequential/boundary.ts';
import type { bayesRule } from './bayes-rule.ts';
import { expectedSize, type Traced } from './criterion.ts';

export interface Terms {
  /** Fractions that end at 1. */
  looks: readonly number[];
  alpha: number;
  sides: Sides;
  beta: number;
  criterion: Criterion;
  maxSizeWeight: number;
  /** The Bayes rule at given costs, where stopping costs more than an immediate decision. */
  ruleAt?: typeof bayesRule;
}

export interface Problem extends Terms {
  /** z(α) + z(β). A design's drift is this times the root of its inflation factor. */
  fixedDrift: number;
  /** Counts passes over the looks, and refuses once they would outlast a request. */
  charge(passes: number): void;
}

/** In the units of `passCost`; some seconds of one core. */
const WORK_LIMIT = 2.5e6;

/** About what one expected size costs. */
const PASSES: Record<Criterion['type'], number> = { weighted: 1, 'normal-prior': 2, minimax: 8 };

/** A look's nodes grow as one over the standard deviation of its increment. */
function passCost(looks: readonly number[]): number {
  return sum(looks.map((fraction, k) => 1 / Math.sqrt(fraction - (looks[k - 1] ?? 0))));
}

export function problemOf(terms: Terms): Problem {
  const cost = passCost(terms.looks);
  let work = 0;
  return {
    ...terms,
    fixedDrift: upperQuantile(terms.alpha / terms.sides) + upperQuantile(terms.beta),
    charge(passes): void {
      work += passes * cost;
      if (work <= WORK_LIMIT) return;
      throw noAnswer(
        '/looks',
        `The search over these ${terms.looks.length} looks reached its limit of work. Take fewer looks, space them further apart, or give an inflation factor.`,
      );
    },
  };
}

/** A search's answer, or undefined where it has none. Running out of work still refuses. */
export function attempt<Answer>(problem: Problem, search: () => Answer): Answer | undefined {
  try {
    return search();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    problem.charge(0);
    return undefined;
  }
}

export function inflationAt({ fixedDrift }: Problem, drift: number): number {
  return (drift / fixedDrift) ** 2;
}

/** (1 − w) × expected + w × maximum, as a share of the fixed design's information. */
export function objectiveOf(problem: Problem, test: Traced): number {
  const { criterion, maxSizeWeight } = problem;
  problem.charge(PASSES[criterion.type] * (criterion.type === 'weighted' ? criterion.effects.length : 1));
  const size = (1 - maxSizeWeight) * expectedSize(test, criterion) + maxSizeWeight;
  return inflationAt(problem, test.drift) * size;
}
