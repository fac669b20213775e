// The decision regions of an enrichment rule.
import type { EnrichmentRule } from '../../../schemas/adaptive/enrichment-rule.ts';
import { extent, INK, PENS, runs } from '../plots/chart.ts';
import { toSvg } from '../render/chart.ts';
import type { Markup } from '../render/markup.ts';
import { estimate } from './parts.ts';

export function enrichmentPlot({
  regions,
  complementRange: [lowest, highest],
  overPrior,
  interim,
}: EnrichmentRule): Markup {
  const layers = Array.from({ length: Math.max(...regions.map(({ enrich }) => enrich.length)) }, (_, j) => j);
  const edges = layers.flatMap((j) =>
    (['from', 'to'] as const).flatMap((end) =>
      runs(
        regions.map(({ subgroup: x, enrich }) => {
          const y = enrich[j]?.[end];
          return y === null || y === undefined ? undefined : { x, y };
        }),
      ),
    ),
  );
  const shaded = layers.flatMap((j) =>
    runs(
      regions.map(
        ({ subgroup: x, enrich }) =>
          enrich[j] && { x, y: enrich[j].from ?? lowest, to: enrich[j].to ?? highest },
      ),
    ),
  );
  const { adaptive, fullPopulation, subgroupOnly } = overPrior;
  const dots = interim ? [{ x: interim.subgroup, y: interim.complement }] : [];
  return toSvg({
    title: 'Optimal enrichment rule',
    note: `Expected gain: ${estimate(adaptive.gain)} with this rule, ${estimate(fullPopulation.gain)} in the full population, ${estimate(subgroupOnly.gain)} in the subgroup only.`,
    x: {
      label: 'Estimate in the subgroup after stage 1',
      domain: extent([...regions.map(({ subgroup }) => subgroup), ...dots.map(({ x }) => x)]),
    },
    y: { label: 'Estimate in the complement', domain: extent([lowest, highest, ...dots.map(({ y }) => y)]) },
    series: [
      { name: 'Shaded: enrich. Elsewhere: recruit everyone', pen: PENS[0], lines: edges },
      ...(interim ? [{ name: 'This trial (confidential)', pen: INK, lines: [], dots }] : []),
    ],
    regions: shaded.map((spans) => ({ colour: PENS[0].colour, spans })),
  });
}
