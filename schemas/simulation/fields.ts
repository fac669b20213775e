// What every type of simulation has.
import type { TArray, TInteger, TOptional, TSchema } from 'typebox';
import { DesignRequest } from '../design/design-request.ts';
import { defaulted, either, integer, list, number, optional, text } from '../fields.ts';

export const MAX_REPLICATES = 100_000_000;
export const MAX_SCENARIOS = 100;

export const TYPE = 'What is simulated.';

export const SIGNED = { minimum: -1e9, maximum: 1e9 };
export const POSITIVE = { minimum: 1e-9, maximum: 1e9 };
export const RATIO = { minimum: 0.001, maximum: 1000 };

export const DesignId = text('A stored design’s id.', { minLength: 1, maxLength: 64 });

export const DesignOrId = either('The design, or the id of a stored one.', [DesignRequest, DesignId]);

export const Correlation = number('Between the two endpoints’ statistics.', { minimum: -1, maximum: 1 });

interface RunFields<Truth extends TSchema> {
  truth: TOptional<Truth>;
  scenarios: TOptional<TArray<Truth>>;
  replicates: TInteger;
  seed: TInteger;
}

export function runFields<Truth extends TSchema>(truth: Truth): RunFields<Truth> {
  return {
    truth: optional(truth),
    scenarios: optional(
      list('Several truths, in place of truth. Each gives what it would give alone.', truth, {
        minItems: 1,
        maxItems: MAX_SCENARIOS,
      }),
    ),
    replicates: defaulted(
      integer('Trials to simulate for each scenario.', { minimum: 2, maximum: MAX_REPLICATES }),
      10_000,
    ),
    seed: defaulted(
      integer('The same request and seed give the same result.', {
        minimum: 0,
        maximum: Number.MAX_SAFE_INTEGER,
      }),
      1,
    ),
  };
}
