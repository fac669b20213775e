// The analysis of a trial with an exact design.
import type { ExactPlan } from '../../../schemas/exact/design.ts';
import type { ExactAnalysis } from '../../../schemas/exact/monitoring.ts';
import { type BinomialModel, modelOf } from '../../exact/model.ts';
import { last } from '../../numerics/arrays.ts';
import { type AnalysisView, decisionWords, lookTitle } from '../analysis/view.ts';
import { effectHeading } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import { column, type Fact, factBlocks, tableBlocks, wordColumn } from '../document.ts';
import { effectWriter, givenPercent, percent, pValue } from '../figures.ts';
import { closedWith } from '../render/csv.ts';
import { capitalised } from '../words.ts';
import { shownLook, zOfNominalP } from './design.ts';
import { countSizeColumns, countWords } from './tables.ts';

const CONCLUSIONS: Record<ExactAnalysis['decision'], (final: boolean) => string> = {
  continue: () => 'No bound has been crossed, so the rule is to continue.',
  'stop-efficacy': () => 'The efficacy bound has been crossed, so the null hypothesis is rejected.',
  'stop-futility': (final) =>
    final
      ? 'The null hypothesis is not rejected.'
      : 'The futility bound has been crossed, so the rule is to stop.',
};

function inferenceFacts({ inference }: ExactAnalysis, model: BinomialModel): Fact[] {
  if (!inference) return [];
  const { rate, level, p } = inference;
  const written = (effect: number | null): string =>
    effect === null ? '−∞' : effectWriter(model.scale)(effect);
  const interval = `${givenPercent(level)} exact interval`;
  const share = model.unit === 'events' ? 'Share of cases on treatment' : 'Rate';
  return [
    ['p-value', `${pValue(p)}, one-sided, allowing for the earlier looks`],
    [
      capitalised(model.scale.name),
      `${written(inference.mle)}; ${interval} ${written(inference.lower)} to ${written(inference.upper)}`,
    ],
    [share, `${percent(rate.mle)}; ${interval} ${percent(rate.lower)} to ${percent(rate.upper)}`],
    ['Unbiased estimate', `${percent(rate.unbiased)} for the ${share.toLowerCase()}`],
  ];
}

export function exactAnalysisView(
  design: DesignView,
  analysis: ExactAnalysis,
  { spec }: ExactPlan,
): AnalysisView {
  const {
    looks,
    decision,
    conditionalPower: ahead,
    warnings,
    inference,
    attainedAlpha,
    attainedPower,
  } = analysis;
  const model = modelOf(spec.endpoint);
  const { counted, size } = countWords(model);
  const now = last(looks);
  const shown = looks.map(shownLook);
  const tests = {
    caption: `The ${counted} at each look`,
    columns: [
      ...countSizeColumns(looks),
      ...column('Count', looks, (look) => look.count),
      ...column('Efficacy\nbound', looks, (look) => look.efficacy?.count),
      ...column('Futility\nbound', looks, (look) => look.futility?.count),
      ...column(effectHeading(model.scale), looks, (look) => look.effect, effectWriter(model.scale)),
      ...column('Nominal\np', looks, (look) => look.p, pValue),
      ...wordColumn('Decision', looks, (look) => decisionWords(look.decision, look.final)),
    ],
  };
  const summary = `At look ${now.look}, after ${now.sampleSize ?? now.events} ${size}, the ${counted} number ${now.count}. ${CONCLUSIONS[decision](now.final)}`;
  const powers =
    ahead &&
    `${percent(ahead.design)} under the design effect, ${percent(ahead.trend)} under the estimate so far, ${percent(ahead.null)} under H₀`;
  return {
    design,
    title: lookTitle(now),
    sections: {
      summary: [{ paragraph: summary }, { warnings }],
      results: [...tableBlocks([tests]), ...factBlocks(inferenceFacts(analysis, model))],
      powerAhead: factBlocks(powers ? [['Conditional power', powers]] : []),
      data: [],
      bounds: tableBlocks(design.boundTables(shown)),
    },
    records: () =>
      closedWith(looks, { conditionalPower: ahead, inference, attainedAlpha, attainedPower }, warnings),
    path: () => ({
      looks: shown,
      reached: looks.length,
      ends: now.final,
      tracks: [{ points: looks.map((look) => ({ ...look, z: zOfNominalP(look.p) })) }],
    }),
  };
}
