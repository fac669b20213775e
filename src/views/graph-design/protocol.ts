// A design with several hypotheses as a protocol states it.
import type { GraphPlan } from '../../../schemas/graph-design/design.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { last } from '../../numerics/arrays.ts';
import { sizesPhrase } from '../design-parts.ts';
import { endpointWords } from '../endpoints/index.ts';
import { amount, count, percent, powerPercent, pValue, significant, timeSpan, zValue } from '../figures.ts';
import { share } from '../graph/tables.ts';
import { effectName, isNonInferiority } from '../prose/endpoints.ts';
import { boundSentences } from '../prose/rules.ts';
import { counted, listed, sentences, withArticle } from '../words.ts';

function procedure({ spec: { alpha, hypotheses }, graph, analyses }: GraphPlan): string {
  const held = hypotheses
    .filter(({ weight }) => weight > 0)
    .map(({ name, weight }) => `${significant(alpha * weight)} for ${name}`);
  const passes = graph.transitions.flatMap((row, i) => {
    const shares = row.flatMap((edge, j) =>
      edge > 0
        ? [`${edge === 1 ? 'in full' : `with a share of ${share(edge)}`} to ${hypotheses[j].name}`]
        : [],
    );
    return shares.length > 0
      ? [`If ${hypotheses[i].name} is rejected, its level passes ${listed(shares)}.`]
      : [];
  });
  const back = hypotheses.filter(({ lookBack }) => lookBack).map(({ name }) => name);
  return sentences(
    `The trial tests ${counted(hypotheses.length, 'null hypothesis', 'null hypotheses')} at ${counted(analyses, 'analysis', 'analyses')}.`,
    `The graphical procedure of Maurer and Bretz (2013) controls the one-sided familywise type I error at ${significant(alpha)}.`,
    `At the start the level is ${listed(held)}.`,
    ...passes,
    passes.length > 0 &&
      'After each rejection the graph is updated, and the bounds of a hypothesis that gains α are recomputed for its whole new level.',
    passes.length > 0 &&
      back.length > 0 &&
      `The new bounds also apply to the earlier looks of ${listed(back)}.`,
    passes.length > 0 &&
      back.length < hypotheses.length &&
      `${back.length > 0 ? 'For the others they' : 'They'} apply from the current analysis on, and earlier looks are not tested again.`,
    'At each analysis the bounds will be recomputed for the information actually observed, and the final look of a hypothesis will spend all that is left of its level.',
  );
}

function hypothesisParagraph({ spec, hypotheses }: GraphPlan, i: number, timeUnit?: string): string {
  const { name, design, levels } = hypotheses[i];
  const { analyses } = spec.hypotheses[i];
  const { endpoint } = design.spec;
  const { scale, unit } = endpointOf(endpoint);
  const { test, assuming } = endpointWords(endpoint, timeUnit);
  const sizes = (design.rounded ?? design).looks.map((look, k) =>
    unit === 'information' ? amount(design.looks[k].information) : count(look[unit] ?? 0),
  );
  const units = { events: 'events', sampleSize: 'subjects', information: 'units of information' }[unit];
  const ends = [...new Set([levels[0], last(levels)])].map(
    ({ level, power }) =>
      `${level === design.alpha ? powerPercent(power) : percent(power)} at a level of ${significant(level, 4)}`,
  );
  const { time } = last<{ time?: number }>(
    design.rounded && !design.spec.lookTimes ? design.rounded.looks : design.looks,
  );
  const lowest = levels[0].looks.flatMap(({ analysis, efficacy }) =>
    efficacy ? [`z ≥ ${zValue(efficacy.z)} (nominal p ≤ ${pValue(efficacy.p)}) at analysis ${analysis}`] : [],
  );
  return sentences(
    `${name}: the null hypothesis that the ${effectName(endpoint, scale)} is ${scale.direction > 0 ? 'at most' : 'at least'} ${significant(scale.nullEffect)}${isNonInferiority(endpoint, scale) ? ', the non-inferiority margin,' : ''}`,
    `will be tested by ${test} at ${analyses.length > 1 ? 'analyses' : 'analysis'} ${listed(analyses)}, with ${sizesPhrase(sizes)} ${units}.`,
    analyses.length > 1 && boundSentences(design.spec),
    lowest.length > 0 &&
      `While it holds a level of ${significant(levels[0].level, 4)}, it is rejected if ${lowest.join(', or if ')}.`,
    levels.length > 1 && 'Its table gives the bounds at the other levels.',
    `${assuming.length > 0 ? `Assuming ${listed(assuming)}, the` : 'The'} power at ${withArticle(scale.name)} of ${significant(scale.designEffect, 4)} is ${listed(ends)}.`,
    time !== undefined && `Its final look is expected ${timeSpan(time, timeUnit, 3)} after the first entry.`,
  );
}

export function graphProtocol(design: GraphPlan, timeUnit?: string): string[] {
  return [procedure(design), ...design.hypotheses.map((_, i) => hypothesisParagraph(design, i, timeUnit))];
}
