// A design with several hypotheses: each is sized once, and planned at that size for every level that it can reach.

import type { Warning } from '../../../schemas/common.ts';
import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import type {
  GraphBound,
  GraphHypothesis,
  GraphPlan,
  GraphSpec,
  PlannedLevel,
} from '../../../schemas/graph-design/design.ts';
import { LOWEST_LEVEL } from '../../design/bounds/levels.ts';
import { planDesign } from '../../design/planning/design.ts';
import { runningSum } from '../../numerics/arrays.ts';
import { noAnswer, quoted, Refusal, under } from '../../refusal.ts';
import { type Reachable, reachableWeights } from '../graph/reachable.ts';
import { graphWarnings, readGraph, stateOf } from '../graph/read-graph.ts';
import { keptSize } from './normalise.ts';

/** Over all hypotheses. Each level costs a design, and a row of every look in a trial's record. */
const MOST_LEVELS = 500;

/** Looks of one analysis that are expected further apart than this share of the trial's length are not one analysis. */
const SAME_ANALYSIS = 0.1;

type Planned = GraphHypothesis['design'];

export function briefBound(bound: GraphBound | null | undefined): GraphBound | null {
  return bound ? { z: bound.z, p: bound.p, effect: bound.effect, spent: bound.spent } : null;
}

export function ofHypothesis(name: string, warnings: readonly Warning[]): Warning[] {
  return warnings.map(({ code, message }) => ({ code, message: `${name}: ${message}` }));
}

/** The same trial at another level. Its futility bound stays where it is, since the level is not known in advance. */
function atLevel(design: Planned, level: number): Planned {
  if (level === design.spec.alpha) return design;
  const values = design.looks.slice(0, -1).map((look) => look.futility?.z ?? null);
  const futility: DesignSpec['futility'] = values.some((z) => z !== null)
    ? { family: 'fixed', scale: 'z', values, binding: false }
    : undefined;
  try {
    return planDesign({ ...design.spec, ...keptSize(design), alpha: level, futility });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    throw noAnswer(
      '',
      `This hypothesis can reach the level ${quoted(level)}, at which it has no design. ${error.message}`,
    );
  }
}

function planHypothesis(
  { alpha, hypotheses }: GraphSpec,
  i: number,
  reachable: readonly Reachable[],
): GraphHypothesis {
  const { name, weight: first, analyses, design: own } = hypotheses[i];
  const level = alpha * (first || reachable[reachable.length - 1].weight);
  if (level < LOWEST_LEVEL) {
    throw noAnswer(
      '',
      `This hypothesis is first tested at the level ${quoted(level)}, and a design needs at least ${LOWEST_LEVEL}. Raise its weight, or alpha.`,
    );
  }
  const design = planDesign({ ...own, alpha: level });
  const levels = reachable.map(({ weight, after }): PlannedLevel => {
    const { power, drift, looks } = atLevel(design, alpha * weight);
    const powers = runningSum(looks.map((look) => look.efficacy?.stopAlternative ?? 0));
    return {
      level: alpha * weight,
      weight,
      after: after.map((j) => hypotheses[j].name),
      power,
      drift,
      looks: design.looks.map(({ look, fraction, information, sampleSize, events, time }, k) => ({
        ...{ look, analysis: analyses[k], fraction, information, sampleSize, events, time },
        efficacy: briefBound(looks[k].efficacy),
        power: Math.min(1, powers[k]),
      })),
    };
  });
  return { name, design, levels };
}

function timeWarnings(hypotheses: readonly GraphHypothesis[]): Warning[] {
  const dated = hypotheses.flatMap(({ name, levels }) =>
    levels[0].looks.flatMap(({ analysis, time }) => (time === undefined ? [] : [{ name, analysis, time }])),
  );
  const length = Math.max(...dated.map(({ time }) => time));
  for (const one of dated) {
    const other = dated.find(
      ({ analysis, time }) => analysis >= one.analysis && time < one.time - SAME_ANALYSIS * length,
    );
    if (!other) continue;
    const message = `${one.name} expects analysis ${one.analysis} at time ${quoted(one.time)}, but ${other.name} expects analysis ${other.analysis} at ${quoted(other.time)}. Check their looks, analyses and units of time.`;
    return [{ code: 'analysis-times-differ', message }];
  }
  return [];
}

export function planGraph(spec: GraphSpec): GraphPlan {
  const graph = readGraph(spec);
  const reachable = reachableWeights(graph, MOST_LEVELS);
  if (!reachable) {
    throw noAnswer(
      '/hypotheses',
      `The hypotheses can reach more than ${MOST_LEVELS} levels in all, which is the limit of a design. Use fewer hypotheses, fewer edges, or equal weights.`,
    );
  }
  const cutOff = reachable.findIndex((levels) => levels.length === 0);
  if (cutOff >= 0) {
    throw noAnswer(
      `/hypotheses/${cutOff}/weight`,
      `No weight can reach ${spec.hypotheses[cutOff].name}, so it could never be rejected. Give it a weight, or an edge that leads to it.`,
    );
  }
  const hypotheses = reachable.map((levels, i) =>
    under(`/hypotheses/${i}/design`, () => planHypothesis(spec, i, levels)),
  );
  return {
    spec,
    alpha: spec.alpha,
    graph: stateOf(graph),
    analyses: Math.max(...spec.hypotheses.flatMap(({ analyses }) => analyses)),
    hypotheses,
    warnings: [
      ...graphWarnings(spec, graph),
      ...hypotheses.flatMap(({ name, design }) => ofHypothesis(name, design.warnings)),
      ...timeWarnings(hypotheses),
    ],
  };
}
