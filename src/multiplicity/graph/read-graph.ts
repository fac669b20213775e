// A request's graph, checked, and what is doubtful about a valid one.
import type { Warning } from '../../../schemas/common.ts';
import type { GraphRequest, GraphState } from '../../../schemas/multiplicity/graph.ts';
import { runningSum, sum } from '../../numerics/arrays.ts';
import { invalid, quoted } from '../../refusal.ts';
import type { Graph } from './graph.ts';
import { presetTransitions, presetWeights } from './presets.ts';

export type GraphSpec = Pick<GraphRequest, 'transitions' | 'preset'> & {
  hypotheses: readonly { name: string; weight?: number }[];
};

/** A total this little above 1, such as an edge of 1 beside one of 1e-12, is scaled down to 1. */
const EXCESS_ALLOWED = 1e-9;

/** A total this little below 1, such as fifty times 0.02, is 1 but for rounding. */
const ROUNDING = 6e-15;

/** Shares that come to at most 1. `pointer` names entry i, and the refusal names the one that passes 1. */
function withinOne(shares: readonly number[], what: string, pointer: (i: number) => string): number[] {
  const total = sum(shares);
  const over = runningSum(shares).findIndex((sofar) => sofar > 1 + EXCESS_ALLOWED);
  if (over >= 0) {
    throw invalid(
      pointer(over),
      `${what} come to ${Number(total.toPrecision(12))}, and pass 1 at this entry. They are shares, and must come to at most 1.`,
    );
  }
  return shares.map((share) => (total > 1 + ROUNDING ? share / total : share));
}

function checkNames({ hypotheses }: GraphSpec): void {
  hypotheses.forEach(({ name }, i) => {
    const first = hypotheses.findIndex((other) => other.name === name);
    if (first === i) return;
    throw invalid(
      `/hypotheses/${i}/name`,
      `name is ${JSON.stringify(name)}, as for hypothesis ${first + 1}. Give each its own name.`,
    );
  });
}

function weightsOf({ hypotheses, preset }: GraphSpec): number[] {
  const pointer = (i: number): string => `/hypotheses/${i}/weight`;
  if (preset && hypotheses.every(({ weight }) => weight === undefined)) {
    return presetWeights(preset, hypotheses.length);
  }
  const weights = hypotheses.map(({ weight }, i) => {
    if (weight === undefined) {
      throw invalid(
        pointer(i),
        'weight is missing. Give every hypothesis a weight from 0 to 1, or give a preset and no weights.',
      );
    }
    if (preset === 'fixed-sequence' && i > 0 && weight > 0) {
      throw invalid(
        pointer(i),
        `weight is ${weight}, but in a fixed sequence the first hypothesis holds all of alpha. Leave the weights out, or use the fallback preset.`,
      );
    }
    return weight;
  });
  return withinOne(weights, 'The weights', pointer);
}

function transitionsOf({ transitions, preset }: GraphSpec, weights: readonly number[]): number[][] {
  const count = weights.length;
  if (preset && transitions)
    throw invalid('/transitions', 'Both preset and transitions were given. Give one.');
  if (preset) return presetTransitions(preset, weights);
  if (!transitions && count === 1) return [[0]];
  if (transitions?.length !== count) {
    throw invalid(
      '/transitions',
      `transitions ${transitions ? `has ${transitions.length} rows` : 'is missing'}. Give ${count} rows, one for each hypothesis, or a preset: bonferroni, holm, fixed-sequence or fallback.`,
    );
  }
  return transitions.map((row, i) => {
    if (row.length !== count) {
      throw invalid(
        `/transitions/${i}`,
        `Row ${i + 1} of transitions has ${row.length} entries, but needs ${count}: one for each hypothesis.`,
      );
    }
    if (row[i] !== 0) {
      throw invalid(
        `/transitions/${i}/${i}`,
        `Row ${i + 1} of transitions passes ${row[i]} to its own hypothesis. The diagonal must be 0.`,
      );
    }
    return withinOne(row, `The transitions in row ${i + 1}`, (j) => `/transitions/${i}/${j}`);
  });
}

export function readGraph(spec: GraphSpec): Graph {
  checkNames(spec);
  const weights = weightsOf(spec);
  const transitions = transitionsOf(spec, weights);
  const leaks = transitions.map((row) => 1 - sum(row)).map((leak) => (leak > ROUNDING ? leak : 0));
  return { weights, transitions, leaks };
}

export function stateOf({ weights, transitions }: Graph): GraphState {
  return { weights, transitions };
}

export function graphWarnings({ hypotheses }: GraphSpec, { weights, transitions }: Graph): Warning[] {
  const warnings: Warning[] = [];
  const total = sum(weights);
  if (total < 1 - EXCESS_ALLOWED) {
    warnings.push({
      code: 'alpha-unused',
      message: `The weights come to ${quoted(total)}, so part of alpha is never used. They are shares of alpha, not levels.`,
    });
  }
  // A set visits what is added to it on the way.
  const reached = new Set([...weights.keys()].filter((i) => weights[i] > 0));
  for (const i of reached) {
    for (const [j, edge] of transitions[i].entries()) if (edge > 0) reached.add(j);
  }
  const cutOff = hypotheses.filter((_, i) => !reached.has(i)).map(({ name }) => name);
  if (cutOff.length > 0) {
    warnings.push({
      code: 'unreachable-hypothesis',
      message: `No weight can reach ${cutOff.join(', ')}, so no p-value could reject there.`,
    });
  }
  return warnings;
}
