// An analysis as a plot of its path, and as the committee's page.
import type { Analysis } from '../../../schemas/analysis.ts';
import { monitor, withRemainingLooks } from '../../design/monitor.ts';
import type { MonitoredDesign } from '../../design/stored.ts';
import { last } from '../../numerics/arrays.ts';
import { Refusal } from '../../numerics/refusal.ts';
import type { ShownLook } from '../bound-tables.ts';
import { boundFacts, hypothesisFacts, identityLine } from '../design-parts.ts';
import type { DesignView } from '../designs/view.ts';
import type { Document, PageBlock } from '../document.ts';
import { boundaryChart } from '../plots/boundaries.ts';
import { toSvg } from '../render/chart.ts';
import type { Markup } from '../render/markup.ts';
import { CONFIDENTIAL, sentences } from '../words.ts';
import { analysisSections, analysisTitle } from './tables.ts';

/** The planned looks still to come, with the bounds that they would have after the looks so far. */
function looksToCome(design: MonitoredDesign, { looks, conditionalPower }: Analysis): ShownLook[] {
  const timing = {
    fractions: looks.map((look) => look.fraction),
    times: looks.map((look) => look.spendingTime),
  };
  const whole = conditionalPower && withRemainingLooks(design, timing, looks.length);
  if (!whole) return [];
  const sent = whole.fractions.map((fraction, k) => ({ fraction, spendingTime: whole.times[k] }));
  const latest = last(looks);
  try {
    // Sizes go on in proportion to information, which the data may have shown to differ from the plan.
    const grown = (size: number | undefined, fraction: number): number | undefined =>
      size && (size * fraction) / latest.fraction;
    return monitor(design, { looks: sent, final: false })
      .answer.looks.slice(looks.length)
      .map((look) => ({
        ...look,
        sampleSize: grown(latest.sampleSize, look.fraction),
        events: grown(latest.events, look.fraction),
      }));
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

/** On the z scale, where the decision is made: an estimate can pass a bound that assumed another variance. */
export function pathPlot(view: DesignView, design: MonitoredDesign, analysis: Analysis): Markup {
  const observed = analysis.looks;
  return toSvg(
    boundaryChart(view, 'z', { looks: [...observed, ...looksToCome(design, analysis)], observed }),
  );
}

export function committeePage(
  view: DesignView,
  design: MonitoredDesign,
  analysis: Analysis,
): Document<PageBlock> {
  const { standing, results, outlook, data, bounds } = analysisSections(view, analysis);
  const section = (heading: string, blocks: PageBlock[]): PageBlock[] =>
    blocks.length > 0 ? [{ heading }, ...blocks] : [];
  const caption = sentences(
    'The trial’s path between its bounds, which apply only at the looks.',
    analysis.conditionalPower && 'Hollow points are projected for the planned looks still to come.',
  );
  return {
    title: analysisTitle(analysis),
    subtitle: identityLine(view.design),
    blocks: [
      { notice: CONFIDENTIAL },
      ...section('Summary', [...standing, { drawing: pathPlot(view, design, analysis), caption }]),
      ...section('Results', results),
      ...section('If the trial goes on', outlook),
      ...section('Data', data),
      ...section('Design and bounds', [
        { facts: [...hypothesisFacts(view), ...boundFacts(view)] },
        ...bounds,
      ]),
    ],
  };
}
