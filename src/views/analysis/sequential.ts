// The analysis of a trial with ordinary bounds.

import type { AnalysedLook, Analysis } from '../../../schemas/analysis/analysis.ts';
import { monitor } from '../../design/monitoring/monitor.ts';
import { withRemainingLooks } from '../../design/monitoring/remaining-looks.ts';
import { type MonitoredDesign, scalesOf } from '../../design/stored.ts';
import { isEquivalence, oneSidedDesigns } from '../../equivalence/tests.ts';
import { last } from '../../numerics/arrays.ts';
import { Refusal } from '../../refusal.ts';
import { effectHeading, type ShownLook } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import { column, factBlocks, type Table, tableBlocks } from '../document.ts';
import { effectWriter, givenPercent, pValue, significant } from '../figures.ts';
import type { Path } from '../plots/boundaries.ts';
import { closedWith } from '../render/csv.ts';
import { capitalised, sentences } from '../words.ts';
import { armDataTable, armName, curveFigures, type ShownArm } from './arm-data.ts';
import { decisionSummary, inferenceBlocks, powerAheadFacts } from './decision-summary.ts';
import { armTables, coxTables, intervalText, testTable } from './look-tables.ts';
import { rowBlocks } from './row-facts.ts';
import { type AnalysisView, lookTitle } from './view.ts';

function estimateTable(looks: readonly AnalysedLook[], { design, display }: DesignView): Table {
  const { scale } = display.endpoint;
  const effect = effectWriter(scale);
  const besideCox = looks.some(({ cox }) => cox);
  const level = givenPercent(1 - (2 * design.alpha) / display.sides);
  return {
    caption: besideCox ? 'Estimates from the test itself' : 'Estimates',
    columns: [
      ...column('Look', looks, (look) => look.look),
      ...column(effectHeading(scale), looks, (look) => look.effect, effect),
      ...column('Ordinary 95%\ninterval', besideCox && scale.ratio ? [] : looks, (look) =>
        intervalText(look.nominalInterval, effect),
      ),
      ...column(`Standard error${scale.ratio ? '\nof its log' : ''}`, looks, (look) =>
        significant(look.standardError, 3),
      ),
      ...column(`Repeated ${level}\ninterval`, looks, (look) => intervalText(look.repeatedInterval, effect)),
      ...column('Repeated\np', looks, (look) => look.repeatedP, pValue),
    ],
    note: sentences(
      besideCox &&
        scale.ratio &&
        'The hazard ratio here is the one-step estimate from the test’s statistic, on which the bounds, conditional power and the inference on stopping rest.',
      'Only the repeated intervals allow for the interim looks: they hold at all looks together.',
    ),
  };
}

/** The planned looks still to come, with the bounds that they would have after the looks so far. */
function looksToCome(stored: MonitoredDesign, { looks, conditionalPower }: Analysis): ShownLook[] {
  const design = isEquivalence(stored.spec) ? oneSidedDesigns(stored)[0] : stored;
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
        events: scalesOf(design).endpoint.informationFromData
          ? look.events
          : grown(latest.events, look.fraction),
      }));
  } catch (error) {
    if (error instanceof Refusal) return [];
    throw error;
  }
}

export function sequentialAnalysisView(
  design: DesignView,
  analysis: Analysis,
  stored: MonitoredDesign,
): AnalysisView {
  const { looks, warnings, decision: _, data, ...whole } = analysis;
  const { display } = design;
  const latest = last(looks);
  const arms = (['control', 'treatment'] as const).flatMap((role): ShownArm[] => {
    const own = latest[role];
    return own
      ? [{ name: armName(capitalised(role), data?.[role]), data: own, curve: data?.survival?.[role] }]
      : [];
  });
  return {
    design,
    byArm: tableBlocks(
      arms.length > 0 ? [armDataTable('The data by arm', arms, display.endpoint, data?.survival)] : [],
    ),
    figures: curveFigures(arms, data?.survival, latest.cutoff),
    observed: { looks, arms: arms.map((arm) => arm.data), data, compared: looks },
    title: latest.overrun ? `Analysis after the stop at look ${latest.look - 1}` : lookTitle(latest),
    sections: {
      summary: [{ paragraph: decisionSummary(analysis, display) }, { warnings }],
      results: [
        ...tableBlocks([
          testTable(looks, display),
          ...coxTables(
            looks,
            column('Look', looks, (look) => look.look),
          ),
          estimateTable(looks, design),
        ]),
        ...inferenceBlocks(analysis, display),
      ],
      powerAhead: factBlocks(powerAheadFacts(analysis)),
      data: [
        ...tableBlocks(looks.length > 1 || latest.dispersion !== undefined ? armTables(looks) : []),
        ...(data ? rowBlocks(data) : []),
      ],
      bounds: tableBlocks(design.boundTables(looks)),
    },
    records: () => closedWith(looks, { ...whole, rows: data?.rows, rowsUsed: data?.used }, warnings),
    path(): Path {
      const later = looksToCome(stored, analysis);
      const ends = latest.final || later.length > 0;
      return { looks: [...looks, ...later], reached: looks.length, ends, tracks: [{ points: looks }] };
    },
  };
}
